package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.riskset.result.TermRow;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.ChiSquareTest;

/** A test of all of one term's coefficients. */
public record TermTest(
    @KeptWhenWithheld @Shown(as = Shown.Style.TERM) String term, @JsonUnwrapped ChiSquareTest test)
    implements TermRow {}
