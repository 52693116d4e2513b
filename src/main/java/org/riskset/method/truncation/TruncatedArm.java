package org.riskset.method.truncation;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.analysis.AnalysisContext;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.result.Table;
import org.riskset.result.Warning;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.RowSet;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.TruncatedTimes;

/** One group's truncated times. The arm's table has their events. */
public record TruncatedArm(RiskTally.Arm arm, TruncatedTimes times) {
  /** The request's groups that have patients, in order. */
  public static List<TruncatedArm> all(AnalysisContext context) {
    List<String> by = context.grouping();
    RowSet set = context.rows(Limits.besides(context, by));
    double[] limits = Limits.of(context, set);
    SurvivalRows rows = set.survival(by);
    Group.checkCount(rows.strata(), Group.MOST);
    Map<Integer, List<Integer>> members =
        IntStream.range(0, rows.size())
            .boxed()
            .collect(Collectors.groupingBy(rows::stratum, TreeMap::new, Collectors.toList()));
    if (by.isEmpty()) {
      members.putIfAbsent(0, List.of());
    }
    List<TruncatedArm> arms = new ArrayList<>();
    for (List<Integer> own : members.values()) {
      Group group =
          Group.of(
              by.stream().map(set::variable).toList(),
              by.stream().map(name -> (int) set.values(name)[own.get(0)]).toList());
      TruncatedTimes times =
          new TruncatedTimes(
              own.stream().mapToDouble(rows::stop).toArray(),
              own.stream().mapToDouble(row -> limits[row]).toArray(),
              own.stream().mapToInt(rows::count).toArray());
      arms.add(
          new TruncatedArm(
              new RiskTally.Arm(group, (int) times.events().totalEvents(), times.events()), times));
    }
    Table.checkSize(
        arms.stream()
            .mapToLong(
                own ->
                    context
                        .arguments()
                        .find(Curves.TIMES)
                        .map(List::size)
                        .orElse(own.arm().table().size()))
            .sum(),
        Message.of("Choose the times to report with times=."));
    warn(context, arms);
    return arms;
  }

  private static void warn(AnalysisContext context, List<TruncatedArm> arms) {
    context.warn(
        Warning.Code.INTERPRETATION,
        "Under truncation a curve is conditional on an event by its group's longest limit. It must fall to 0, and does not show the share of all patients who have the event.");
    for (TruncatedArm own : arms) {
      if (own.times().hasEmptyRiskSet()) {
        context.warn(
            Warning.Code.EMPTY_RISK_SET,
            "In group %s an event came after the limits of all the patients with earlier events, so the curve ignores those patients.",
            quote(own.arm().group().name()));
      }
    }
  }
}
