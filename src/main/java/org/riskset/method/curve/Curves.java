package org.riskset.method.curve;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.result.chart.Curve;
import org.riskset.result.chart.Grid;
import org.riskset.result.chart.TimeTicks;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.RiskTable;

/** What the analyses that estimate a curve for each group share. */
public final class Curves {
  public static final Parameter<List<Double>> TIMES =
      Parameter.numbers(
              "times",
              Parameter.Range.ANY,
              Message.of("The times to report. By default, every time of an event or a censoring."))
          .seldomUsed();

  private static final String HORIZON = "horizon";

  public static final TableSource TABLE =
      TableSource.of(Message.of("Curve"), CurveGroup::table).inEach(AnalysisResult::groups);
  public static final TableSource GROUPS =
      TableSource.of(Message.of("Groups"), AnalysisResult::groups);

  /** Why a viewer sees the counts along the curve of a group that is large enough to show. */
  public static final String STEPS_SHOW_THEM = "The curve's steps give these counts.";

  /** The warning on which a page offers a landmark. */
  public static final String MOVING_GROUPS =
      "Patients move between the groups of %s, so a curve describes no fixed set of patients.";

  /** Those at risk at a time, and how many have left since the row before. */
  public record Counts(
      @Shown(as = Shown.Style.TIME) double time,
      @Unmasked(STEPS_SHOW_THEM) int atRisk,
      @Unmasked(STEPS_SHOW_THEM) int events,
      @Unmasked(STEPS_SHOW_THEM) int competing,
      @Unmasked(STEPS_SHOW_THEM) int censored)
      implements CurveRow.RiskCounts {
    /** Counts the competing outcomes as censored. */
    public Single single() {
      return new Single(time, atRisk, events, censored + competing);
    }

    /** The counts under a chart's axis, with the competing outcomes apart. */
    public Curve.AtRisk withCompeting() {
      return new Curve.AtRisk(time, atRisk, events, competing, censored);
    }
  }

  /** The counts of a method of one event. */
  public record Single(
      @Shown(as = Shown.Style.TIME) double time,
      @Unmasked(STEPS_SHOW_THEM) int atRisk,
      @Unmasked(STEPS_SHOW_THEM) int events,
      @Unmasked(STEPS_SHOW_THEM) int censored)
      implements CurveRow.RiskCounts {}

  private Curves() {}

  /** Declares the time up to which a restricted mean is taken. */
  public static Parameter<Double> horizon(Message help) {
    return Parameter.number(HORIZON, Parameter.Range.POSITIVE, help).seldomUsed();
  }

  public static boolean hasHorizon(AnalysisContext context) {
    return context.arguments().without().containsKey(HORIZON);
  }

  public static void warnOfShortFollowUp(AnalysisContext context, String group) {
    context.warn(
        Warning.Code.INTERPRETATION,
        "Group %s was not followed as far as the horizon, so it has no restricted mean. Choose an earlier horizon.",
        quote(group));
  }

  public static List<RiskTally.Arm> arms(AnalysisContext context) {
    List<RiskTally.Arm> arms = context.groups(context.grouping());
    warnOfMovingGroups(context, context.grouping());
    return arms;
  }

  public static void warnOfMovingGroups(AnalysisContext context, List<String> categories) {
    List<String> moving = context.totals().varying().stream().filter(categories::contains).toList();
    if (!moving.isEmpty()) {
      context.warn(Warning.Code.INTERPRETATION, MOVING_GROUPS, String.join(", ", moving));
    }
  }

  /** Returns the groups, and refuses the request if their tables would be too long. */
  public static List<RiskTally.Arm> armsWithTables(AnalysisContext context) {
    List<RiskTally.Arm> arms = arms(context);
    checkSize(context, arms);
    return arms;
  }

  public static void checkSize(AnalysisContext context, List<RiskTally.Arm> arms) {
    Table.checkSize(
        arms.stream().mapToLong(arm -> times(context, arm.table()).size()).sum(),
        Message.of("Choose the times to report with times=."));
  }

  /** The times of a curve's rows. */
  public static List<Double> times(AnalysisContext context, RiskTable table) {
    return context
        .arguments()
        .find(TIMES)
        .orElseGet(
            () ->
                IntStream.range(0, table.size())
                    .filter(i -> table.leaving(i) > 0)
                    .mapToObj(table::time)
                    .toList());
  }

  public static <R> List<R> rows(
      AnalysisContext context, RiskTable table, Function<Counts, R> row) {
    return rows(context, times(context, table), table, row);
  }

  public static <R> List<R> rows(
      AnalysisContext context, List<Double> times, RiskTable table, Function<Counts, R> row) {
    List<R> rows = new ArrayList<>();
    int next = 0;
    for (double time : times) {
      int events = 0;
      int competing = 0;
      int censored = 0;
      for (; next < table.size() && table.time(next) <= time; next++) {
        events += table.events(next);
        competing += table.competing(next);
        censored += table.censored(next);
      }
      rows.add(
          row.apply(
              new Counts(
                  time,
                  table.atRiskAt(time, context.selection().from()),
                  events,
                  competing,
                  censored)));
    }
    return rows;
  }

  public static void warnOfEmptyRiskSet(AnalysisContext context, RiskTally.Arm arm) {
    context.warn(
        Warning.Code.EMPTY_RISK_SET,
        "In group %s everyone at risk failed before others had entered, so the curve says nothing of later times. Start later, with from=.",
        quote(arm.group().name()));
  }

  public static void warnOfCompeting(AnalysisContext context) {
    if (context.totals().competing() > 0) {
      context.warn(
          Warning.Code.COMPETING_RISKS,
          "Competing outcomes are censored, so 1 minus this curve overstates risk. cumulative-incidence allows for them.");
    }
  }

  public static void refuseRecurrent(AnalysisContext context) {
    if (context.selection().endpoint().recurrent()) {
      throw Refusal.invalid(
          "This method is about a patient's first event. For recurrent events use nelson-aalen, rates or cox.");
    }
  }

  public static GroupHeading heading(RiskTally.Arm arm) {
    return GroupHeading.of(
        arm.group().name(), arm.group().levels(), arm.patients(), arm.table().totalEvents());
  }

  /**
   * The times at which the groups' patients are counted.
   *
   * @param decimal multiples of 1, 2 or 5 times a power of ten
   * @param ticks those under the chart's axis, which are round in their unit
   */
  public record CountedTimes(List<Double> decimal, List<Double> ticks) {}

  public static CountedTimes countedTimes(AnalysisContext context, List<RiskTally.Arm> arms) {
    List<RiskTable> tables =
        arms.stream().map(RiskTally.Arm::table).filter(table -> table.size() > 0).toList();
    double first = tables.stream().mapToDouble(table -> table.time(0)).min().orElse(0);
    double last = tables.stream().mapToDouble(RiskTable::lastTime).max().orElse(0);
    return new CountedTimes(
        Grid.covering(first, last, Grid.roundStep(last - first, 8)).stream()
            .filter(tick -> tick <= last)
            .toList(),
        TimeTicks.upTo(first, last, Words.of(context.selection().unit())));
  }

  public static List<Counts> counts(
      AnalysisContext context, List<Double> times, RiskTally.Arm arm) {
    return rows(context, times, arm.table(), Function.identity());
  }
}
