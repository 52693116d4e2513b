/** The analysis {@code life-table}. */
@NullMarked
package org.riskset.method.lifetable;

import org.jspecify.annotations.NullMarked;
