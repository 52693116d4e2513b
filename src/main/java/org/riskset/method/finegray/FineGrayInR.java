package org.riskset.method.finegray;

import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.method.terms.Clustering;
import org.riskset.method.terms.Varying;
import org.riskset.result.Warning;

/** Calls cmprsk's {@code crr} where it takes the rows and the terms. */
final class FineGrayInR extends RCode {
  FineGrayInR() {
    super(FineGrayInR.class, "fine-gray.R");
  }

  @Override
  public List<RCode> variants(Answer answer) {
    if (Varying.isIn(answer)) {
      return List.of(Varying.IN_R, new RCode(FineGrayInR.class, "fine-gray-varying.R"));
    }
    return suitsCmprsk(answer)
            && answer.used(Clustering.CLUSTER).isEmpty()
            && answer.used(CommonParameters.STRATA).orElseThrow().isEmpty()
            && !answer.warnsOf(Warning.Code.TERM_DROPPED)
        ? List.of(new RCode(FineGrayInR.class, "crr.R"))
        : List.of();
  }
}
