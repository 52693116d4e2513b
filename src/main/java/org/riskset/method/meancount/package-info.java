/** The analysis {@code mean-count}. */
@NullMarked
package org.riskset.method.meancount;

import org.jspecify.annotations.NullMarked;
