package org.riskset.method.summary;

import java.util.List;
import java.util.Map;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;

/** Exports the rows that a summary follows, which go on past a non-terminal outcome. */
final class SummaryInR extends RCode {
  SummaryInR() {
    super(SummaryInR.class, "summary.R");
  }

  @Override
  public List<Message> caveats(Answer answer) {
    return List.of(
        Message.of(
            "It leaves out the flow of patients, since those who were excluded have no rows."));
  }

  @Override
  public void adjustExport(Map<String, List<String>> query) {
    if (!query.containsKey(CommonParameters.EVENT.name())
        && !query.containsKey(CommonParameters.TRANSITION.name())) {
      query.put(CommonParameters.RECURRENT.name(), List.of("true"));
    }
  }
}
