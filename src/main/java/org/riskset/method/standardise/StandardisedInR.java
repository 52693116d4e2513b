package org.riskset.method.standardise;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.riskset.analysis.Answer;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;

/** Puts the standardised curves in place of the profile's, if they are asked for. */
final class StandardisedInR extends RCode {
  private final RCode prediction;

  StandardisedInR(RCode prediction) {
    super(StandardisedInR.class, "standardise.R");
    this.prediction = prediction;
  }

  @Override
  public List<RCode> variants(Answer answer) {
    List<RCode> variants = new ArrayList<>(prediction.variants(answer));
    if (answer.used(Standardisation.STANDARDISE).isPresent()) {
      variants.add(new RCode(StandardisedInR.class, "standardised-prediction.R"));
    }
    return variants;
  }

  @Override
  public List<Message> caveats(Answer answer) {
    return prediction.caveats(answer);
  }

  @Override
  public Map<String, Object> settings(Answer answer) {
    return prediction.settings(answer);
  }
}
