package org.riskset.method.cox;

import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.model.ratiocurve.RatiosOverTime;
import org.riskset.method.penalty.Penalties;
import org.riskset.method.terms.Clustering;
import org.riskset.method.terms.Varying;

/** Chooses the script for changing effects or a frailty. */
final class CoxInR extends RCode {
  CoxInR() {
    super(CoxInR.class, "cox.R");
  }

  @Override
  public List<RCode> variants(Answer answer) {
    if (answer.used(Penalties.PENALTY).isPresent()) {
      return List.of(Penalties.IN_R);
    }
    if (answer.used(Clustering.FRAILTY).isPresent()) {
      return List.of(new RCode(CoxInR.class, "cox-frailty.R"));
    }
    return Varying.isIn(answer)
        ? List.of(Varying.IN_R, new RCode(CoxInR.class, "cox-varying.R"))
        : List.of();
  }

  @Override
  public List<Message> caveats(Answer answer) {
    if (answer.used(Clustering.FRAILTY).isPresent()) {
      return List.of(
          Message.of(
              "R holds a matrix of all pairs of clusters, and is slow beyond some hundreds of them."));
    }
    return Varying.isIn(answer) && answer.used(RatiosOverTime.BREAKS).isEmpty()
        ? List.of(
            Message.of(
                "R repeats each row at every event time, and may run out of memory on a large cohort."))
        : List.of();
  }
}
