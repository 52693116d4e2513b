/**
 * Regression models. They share one design-matrix builder and one Newton solver. A fit ends with a
 * {@link CancellationException} if its thread is interrupted.
 */
@NullMarked
package org.riskset.stats.model;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.NullMarked;
