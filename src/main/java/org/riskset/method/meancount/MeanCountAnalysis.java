package org.riskset.method.meancount;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.method.adjust.Adjustment;
import org.riskset.method.adjust.WeightedArm;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.curve.Curves;
import org.riskset.method.meancount.MeanCountResult.Group;
import org.riskset.method.meancount.MeanCountResult.Row;
import org.riskset.result.GroupHeading;
import org.riskset.result.Warning;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.states.MeanCount;

/** {@code mean-count}. */
public final class MeanCountAnalysis {
  public static final Analysis ANALYSIS =
      Analysis.of(
              "mean-count",
              Message.of("Mean number of events"),
              MeanCountResult.class,
              MeanCountAnalysis::run,
              new InR())
          .taking(Curves.TIMES, Contrasts.CONTRAST, Adjustment.ADJUST)
          .showing(Curves.TABLE, Curves.GROUPS)
          .with(Analysis.Trait.RECURRENT)
          .describedAs(
              in -> {
                Message estimator =
                    Message.of(
                        "The mean number of events is estimated by Ghosh and Lin's method, in which nobody has events after a terminal outcome, with limits on the log scale.");
                Message plain =
                    Message.of("%s Errors are the infinitesimal jackknife's.", estimator);
                return Contrasts.described(in, Adjustment.described(in, plain, estimator));
              });

  /** The rows go on after each event, whatever the question says. */
  private static final class InR extends RCode {
    InR() {
      super(MeanCountAnalysis.class, "mean-count.R");
    }

    @Override
    public void adjustExport(Map<String, List<String>> query) {
      query.put(CommonParameters.RECURRENT.name(), List.of("true"));
    }
  }

  private final AnalysisContext context;
  private final List<WeightedArm> arms;
  private final List<StepCurve> curves;
  private final Contrasts contrasts;
  private final Curves.CountedTimes times;

  private MeanCountAnalysis(AnalysisContext context) {
    this.context = context;
    arms = WeightedArm.all(context, HistoryTally.Endings.COUNTS);
    contrasts = Contrasts.of(context, arms.size());
    Curves.warnOfMovingGroups(context, context.grouping());
    curves = arms.stream().map(arm -> MeanCount.of(arm.rows(), context.level())).toList();
    times = Curves.countedTimes(context, arms.stream().map(WeightedArm::counted).toList());
  }

  private static MeanCountResult run(AnalysisContext context) {
    check(context);
    context.redefine(context.selection().endpoint().recurring());
    context.keepRowsApart();
    MeanCountAnalysis analysis = new MeanCountAnalysis(context);
    analysis.warnOfIgnoredDeaths();
    return new MeanCountResult(
        IntStream.range(0, analysis.arms.size()).mapToObj(analysis::group).toList());
  }

  private static void check(AnalysisContext context) {
    if (context.selection().states() != null) {
      return; // redefine refuses it
    }
    Endpoint endpoint = context.selection().endpoint();
    if (context.arguments().has(CommonParameters.RECURRENT) && !endpoint.recurrent()) {
      throw Refusal.invalid(
          "recurrent: mean-count counts every event. For the first alone, use cumulative-incidence.");
    }
    if ((endpoint.events() & ~endpoint.terminal()) == 0) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "A terminal outcome cannot recur, so its mean number is its risk. Choose an outcome that may recur, or use cumulative-incidence.");
    }
    if ((endpoint.competing() & ~endpoint.terminal()) != 0) {
      throw Refusal.invalid(
          "competing: only a terminal outcome ends a patient's count, and %s is not one. Leave it out.",
          Endpoint.names(context.definition(), endpoint.competing() & ~endpoint.terminal()).get(0));
    }
  }

  private void warnOfIgnoredDeaths() {
    Endpoint endpoint = context.selection().endpoint();
    if ((endpoint.terminal() & ~endpoint.events() & ~endpoint.competing()) != 0) {
      context.warn(
          Warning.Code.COMPETING_RISKS,
          "A terminal outcome that is not in competing is censored, as if events could follow it, so the mean may be overstated.");
    }
  }

  private Group group(int index) {
    RiskTally.Arm arm = arms.get(index).counted();
    RiskTable table = arm.table();
    if (isExhaustedEarly(table)) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    long events = table.totalEvents() + withDeath(table).totalEvents();
    return new Group(
        GroupHeading.of(arm.group().name(), arm.group().levels(), arm.patients(), events),
        counts(Curves.times(context, table), table).stream()
            .map(
                counts -> {
                  IntFunction<Estimate> then = group -> curves.get(group).at(counts.time());
                  return new Row(counts, then.apply(index), contrasts.ofRow(index, then));
                })
            .toList(),
        counts(times.decimal(), table),
        counts(times.ticks(), table),
        arms.get(index).weights());
  }

  /** Whether everyone at risk died while others had still to enter. */
  private static boolean isExhaustedEarly(RiskTable table) {
    return IntStream.range(1, table.size() - 1)
        .anyMatch(i -> table.atRisk(i) > 0 && table.competing(i) == table.atRisk(i));
  }

  /** The table whose events are those that came with a death. */
  private static RiskTable withDeath(RiskTable table) {
    return table.ofCause(MeanCount.EVENT_AND_DEATH - 1);
  }

  /** An event with a death counts among the events, and among the competing outcomes too. */
  private List<Curves.Counts> counts(List<Double> at, RiskTable table) {
    List<Curves.Counts> alone = Curves.rows(context, at, table, Function.identity());
    List<Integer> tied = Curves.rows(context, at, withDeath(table), Curves.Counts::events);
    return IntStream.range(0, at.size())
        .mapToObj(
            i -> {
              Curves.Counts own = alone.get(i);
              return new Curves.Counts(
                  own.time(),
                  own.atRisk(),
                  own.events() + tied.get(i),
                  own.competing(),
                  own.censored());
            })
        .toList();
  }
}
