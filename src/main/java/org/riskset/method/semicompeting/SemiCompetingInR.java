package org.riskset.method.semicompeting;

import java.util.List;
import java.util.Map;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.resampling.Resampling;

/** Exports follow-up past the event, and says that R draws its own resamples. */
final class SemiCompetingInR extends RCode {
  SemiCompetingInR() {
    super(SemiCompetingInR.class, "semi-competing.R");
  }

  @Override
  public void adjustExport(Map<String, List<String>> query) {
    query.put(CommonParameters.RECURRENT.name(), List.of("true"));
  }

  @Override
  public List<Message> caveats(Answer answer) {
    return answer.used(Resampling.BOOTSTRAP).orElse(0L) > 0 ? List.of(Resampling.IN_R) : List.of();
  }
}
