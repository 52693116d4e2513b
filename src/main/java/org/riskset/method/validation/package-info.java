/**
 * How well a model's predicted risks agree with what happened: AUC, Brier score and calibration.
 */
@NullMarked
package org.riskset.method.validation;

import org.jspecify.annotations.NullMarked;
