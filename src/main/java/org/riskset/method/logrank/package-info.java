/** The analysis {@code log-rank}. */
@NullMarked
package org.riskset.method.logrank;

import org.jspecify.annotations.NullMarked;
