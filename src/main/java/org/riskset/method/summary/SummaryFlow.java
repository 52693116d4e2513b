package org.riskset.method.summary;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Chart;

/** Makes the flow diagram of a summary. A figure that is withheld stays so. */
record SummaryFlow(SummaryResult result, Presentation in) {
  Optional<Chart> chart() {
    List<Chart.Flow.Arm> groups = groups();
    if (groups.isEmpty()
        && (result.flow().isEmpty() || result.flow().get(0).patients().value() == 0)) {
      return Optional.empty();
    }
    double patients = in.answer().totals().patients().value();
    return Optional.of(
        new Chart.Flow(
            stages(),
            patients,
            result.outcomes().stream().filter(row -> patients != 0).map(this::outcome).toList(),
            groups));
  }

  /** A step that excludes nobody is passed over, and the last that remains is the analysis. */
  private List<Chart.Flow.Stage> stages() {
    List<SummaryResult.Stage> flow = result.flow();
    List<Chart.Flow.Stage> stages = new ArrayList<>();
    if (flow.isEmpty()) {
      return stages;
    }
    double enrolled = flow.get(0).patients().value();
    double analysed = flow.get(flow.size() - 1).patients().value();
    stages.add(stage(flow.get(0).step(), enrolled, Message.of("%s", ""), 0));
    if (Double.isNaN(enrolled) || enrolled == analysed) {
      stages.add(stage("analysed", analysed, Message.of("Excluded"), enrolled - analysed));
      return stages;
    }
    for (int index = 1; index < flow.size(); index++) {
      String step = flow.get(index).step();
      double left = flow.get(index).patients().value();
      double excluded = flow.get(index - 1).patients().value() - left;
      if (excluded != 0) {
        stages.add(stage(left == analysed ? "analysed" : step, left, reason(step), excluded));
      }
    }
    return stages;
  }

  private Chart.Flow.Stage stage(String step, double patients, Message reason, double excluded) {
    return new Chart.Flow.Stage(
        in.language().word(step), patients, in.language().say(reason), excluded);
  }

  private Message reason(String step) {
    return switch (step) {
      case "followed" ->
          in.reshaping().leavesOut()
              ? in.reshaping().withoutTime(Message.of("Excluded,"))
              : Message.of("Excluded, with no time at risk");
      case "selected" ->
          in.conditions().isEmpty()
              ? Message.of("Excluded, outside the conditions")
              : Message.of("Excluded, outside the conditions (%s)", in.conditions());
      case "complete" -> Message.of("Excluded, with a missing value");
      default -> Message.of("Excluded, with an inexact time");
    };
  }

  private Chart.Flow.Outcome outcome(SummaryResult.Outcome row) {
    return new Chart.Flow.Outcome(
        in.labels().outcome(row.outcome()), row.patients().value(), row.share());
  }

  private List<Chart.Flow.Arm> groups() {
    return result.inGroups().stream()
        .collect(
            Collectors.groupingBy(
                SummaryResult.InGroup::group, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            rows ->
                new Chart.Flow.Arm(
                    in.groupNamed(rows.get(0).group()),
                    rows.get(0).of().value(),
                    rows.stream().map(row -> outcome(row.outcome())).toList()))
        .toList();
  }
}
