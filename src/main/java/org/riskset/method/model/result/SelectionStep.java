package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.riskset.result.TermRow;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.ChiSquareTest;

/**
 * A step of a stepwise selection.
 *
 * @param action {@code drop} or {@code add}
 * @param part the parameter that lists the term
 * @param aic of the model after the step
 */
public record SelectionStep(
    @Shown(as = Shown.Style.WORD) String action,
    @KeptWhenWithheld @Shown(as = Shown.Style.WORD) String part,
    @KeptWhenWithheld String term,
    double aic,
    @JsonUnwrapped ChiSquareTest test)
    implements TermRow {}
