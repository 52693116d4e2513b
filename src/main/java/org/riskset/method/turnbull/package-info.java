/** The analysis {@code turnbull}. */
@NullMarked
package org.riskset.method.turnbull;

import org.jspecify.annotations.NullMarked;
