package org.riskset.method.cure;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.parametric.ParametricInR;
import org.riskset.method.penalty.Penalties;
import org.riskset.method.resampling.Resampling;

/** Chooses the cure model's form in R, and says where R draws its own resamples. */
final class CureInR extends RCode {
  CureInR(String file) {
    super(CureInR.class, file);
  }

  private static boolean isSemiparametric(Answer answer) {
    return answer.used(CureAnalyses.MODEL).equals(Optional.of(CureAnalyses.Model.SEMIPARAMETRIC));
  }

  /** The test for immunes fits a parametric model. */
  @Override
  public List<RCode> variants(Answer answer) {
    if (answer.used(Penalties.PENALTY).isPresent()) {
      return List.of(new RCode(CureInR.class, "cure-semiparametric.R"), Penalties.IN_R);
    }
    return isSemiparametric(answer)
        ? List.of(new RCode(CureInR.class, "cure-semiparametric.R"))
        : new ParametricInR().variants(answer);
  }

  @Override
  public List<Message> caveats(Answer answer) {
    boolean resampled =
        isSemiparametric(answer)
            || answer.used(CureAnalyses.CURED).isPresent()
            || answer.used(CureChecks.COVARIATE).isPresent();
    return resampled
            && answer.used(Penalties.PENALTY).isEmpty()
            && answer.used(Resampling.BOOTSTRAP).orElse(0L) > 0
        ? List.of(Resampling.IN_R)
        : List.of();
  }

  /** The outcome that shows a cure is the only one that competes. */
  @Override
  public void adjustExport(Map<String, List<String>> query) {
    List<String> cured = query.get(CureAnalyses.CURED.name());
    if (cured != null) {
      query.put(CommonParameters.COMPETING.name(), cured);
    }
  }
}
