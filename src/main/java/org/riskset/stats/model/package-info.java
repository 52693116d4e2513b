/**
 * Regression models. They share one design-matrix builder and one Newton solver.
 *
 * <p>A fit that does not converge, or has an infinite coefficient, still returns a model. Check its
 * {@code isRegular()} before using predictions or diagnostics, because they do not check it. A fit
 * ends with a {@link CancellationException} if its thread is interrupted.
 */
@NullMarked
package org.riskset.stats.model;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.NullMarked;
