package org.riskset.method.states;

import java.util.List;
import java.util.Map;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.method.adjust.Adjustment;

/** Exports the rows with their states, and calls {@code survfit} where it takes them. */
final class StatesInR extends RCode {
  /** {@code survfit} keeps a number for each patient, time and state. */
  private static final int MOST_FOR_SURVFIT = 3000;

  StatesInR() {
    super(StatesInR.class, "states.R");
  }

  @Override
  public void adjustExport(Map<String, List<String>> query) {
    query.putIfAbsent(CommonParameters.STATES.name(), List.of(""));
  }

  @Override
  public Map<String, Object> settings(Answer answer) {
    List<String> names =
        ((StatesResult) answer.result())
            .groups().stream()
                .filter(group -> group.heading().shown())
                .limit(1)
                .flatMap(group -> group.states().stream())
                .map(StatesResult.State::state)
                .toList();
    return Map.of("stateNames", names);
  }

  @Override
  public List<RCode> variants(Answer answer) {
    boolean simple =
        answer.used(StatesAnalysis.HORIZON).isEmpty() && answer.used(Adjustment.ADJUST).isEmpty();
    return simple && suitsPackages(answer) && answer.totals().patients().value() <= MOST_FOR_SURVFIT
        ? List.of(new RCode(StatesInR.class, "survfit.R"))
        : List.of();
  }
}
