package org.riskset.method.parametric;

import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.method.truncation.Limits;

/** Calls {@code survreg} where it takes the rows. */
public final class ParametricInR extends RCode {
  public ParametricInR() {
    super(ParametricInR.class, "parametric.R");
  }

  @Override
  public List<RCode> variants(Answer answer) {
    if (answer.used(CommonParameters.TRUNCATION).isPresent()) {
      return List.of(Limits.IN_R);
    }
    return suitsPackages(answer) ? List.of(new RCode(ParametricInR.class, "survreg.R")) : List.of();
  }
}
