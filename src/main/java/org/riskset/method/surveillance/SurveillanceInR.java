package org.riskset.method.surveillance;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.RCode;
import org.riskset.result.chart.PeriodCounts;
import org.riskset.result.shape.Count;

/**
 * Gives the script the last day, the last that is over, the populations and the levels, which the
 * file does not hold.
 */
final class SurveillanceInR extends RCode {
  SurveillanceInR() {
    super(SurveillanceInR.class, "surveillance.R");
  }

  @Override
  public Map<String, Object> settings(Answer answer) {
    SurveillanceResult result = (SurveillanceResult) answer.result();
    List<SurveillanceResult.Group> groups = result.groups();
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("until", Stream.ofNullable(result.until()).toList());
    boolean over =
        groups.stream().flatMap(group -> group.table().stream()).allMatch(PeriodCounts::isComplete);
    settings.put(
        "finished",
        Stream.ofNullable(result.until()).map(day -> over ? day : day.minusDays(1)).toList());
    settings.put("groups", groups.stream().map(group -> group.heading().group()).toList());
    settings.put("population", groups.stream().map(SurveillanceResult.Group::population).toList());
    settings.put("censusLevels", levels(groups, PeriodCounts::census));
    settings.put("tallyLevels", levels(groups, PeriodCounts::tally));
    return settings;
  }

  private static List<String> levels(
      List<SurveillanceResult.Group> groups, Function<PeriodCounts, Map<String, Count>> counts) {
    return groups.stream()
        .flatMap(group -> group.table().stream())
        .flatMap(row -> counts.apply(row).keySet().stream())
        .distinct()
        .toList();
  }
}
