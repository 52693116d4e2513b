/**
 * Non-parametric curves and tests. All but {@link org.riskset.stats.curve.Turnbull} read risk
 * tables rather than rows.
 *
 * <p>In the formulas, n is the number at risk at a time and d the number of events then.
 */
@NullMarked
package org.riskset.stats.curve;

import org.jspecify.annotations.NullMarked;
