/**
 * Regression models. They share one design-matrix builder and one Newton solver. A fit ends with a
 * {@link java.util.concurrent.CancellationException} if its thread is interrupted.
 */
@NullMarked
package org.riskset.stats.model;

import org.jspecify.annotations.NullMarked;
