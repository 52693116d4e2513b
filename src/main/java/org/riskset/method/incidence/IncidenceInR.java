package org.riskset.method.incidence;

import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.analysis.RCode;
import org.riskset.method.adjust.Adjustment;
import org.riskset.method.curve.GroupTest;

/** Calls cmprsk's {@code cuminc} where it takes the rows. */
final class IncidenceInR extends RCode {
  IncidenceInR() {
    super(IncidenceInR.class, "incidence.R");
  }

  @Override
  public List<RCode> variants(Answer answer) {
    if (answer.used(Adjustment.ADJUST).isPresent()) {
      return List.of(new RCode(IncidenceInR.class, "adjusted.R"));
    }
    boolean invertible = !(answer.result() instanceof GroupTest test) || test.hasFullRank();
    return suitsCmprsk(answer) && invertible
        ? List.of(new RCode(IncidenceInR.class, "cuminc.R"))
        : List.of();
  }
}
