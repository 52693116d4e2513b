package org.riskset.method.causespecific;

import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.resampling.Resampling;

/** Says that R draws its own resamples. */
final class CauseSpecificInR extends RCode {
  CauseSpecificInR() {
    super(CauseSpecificInR.class, "cause-specific.R");
  }

  @Override
  public List<Message> caveats(Answer answer) {
    return answer.used(Resampling.BOOTSTRAP).orElse(0L) > 0 ? List.of(Resampling.IN_R) : List.of();
  }
}
