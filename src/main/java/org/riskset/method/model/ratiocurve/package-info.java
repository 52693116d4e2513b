/** Ratios that are curves: along a spline's variable, or over time. */
@NullMarked
package org.riskset.method.model.ratiocurve;

import org.jspecify.annotations.NullMarked;
