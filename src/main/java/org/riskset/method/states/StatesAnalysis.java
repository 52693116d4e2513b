package org.riskset.method.states;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.adjust.Adjustment;
import org.riskset.method.contrast.Contrasted;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.curve.Curves;
import org.riskset.method.states.StatesResult.Group;
import org.riskset.method.states.StatesResult.Row;
import org.riskset.method.states.StatesResult.State;
import org.riskset.method.states.StatesResult.Transition;
import org.riskset.result.Table;
import org.riskset.result.Warning;
import org.riskset.rows.select.Histories;
import org.riskset.rows.select.States;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.states.AalenJohansen;
import org.riskset.stats.states.StateRows;

/** {@code states}. */
public final class StatesAnalysis {
  static final Parameter<Double> HORIZON =
      Curves.horizon(Message.of("Also give the mean time in each state, up to this time."));

  public static final Analysis ANALYSIS =
      Analysis.of(
              "states",
              Message.of("Patients in each state"),
              StatesResult.class,
              context -> new StatesAnalysis(context).result(),
              new StatesInR())
          .taking(Curves.TIMES, HORIZON, Contrasts.CONTRAST, Adjustment.ADJUST)
          .showing(StatesResult.SHARES, StatesResult.STATES, StatesResult.MOVES, Curves.GROUPS)
          .with(Analysis.Trait.EVERY_STATE)
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .describedAs(StatesAnalysis::described);

  /** One group's estimate, and its counts in each state and in all of them together. */
  private record Fit(
      StateRows rows, AalenJohansen shares, List<RiskTable> tables, RiskTally.Arm pooled) {}

  private final AnalysisContext context;
  private final States states;
  private final List<Fit> fits;
  private final Contrasts contrasts;
  private final List<Double> ticks;

  private StatesAnalysis(AnalysisContext context) {
    this.context = context;
    states = requireNonNull(context.selection().states());
    List<Histories.Arm> arms = Adjustment.arms(context, HistoryTally.Endings.STATES);
    contrasts = Contrasts.of(context, arms.size());
    Curves.warnOfMovingGroups(context, context.grouping());
    fits = arms.stream().map(this::fit).toList();
    Table.checkSize(
        states.names().size()
            * fits.stream()
                .mapToLong(fit -> Curves.times(context, fit.pooled().table()).size())
                .sum(),
        Message.of("Choose the times to report with times=."));
    ticks = Curves.countedTimes(context, fits.stream().map(Fit::pooled).toList()).ticks();
  }

  private static Message described(Presentation in) {
    Message estimator =
        Message.of(
            "The share of patients in each state is estimated by Aalen-Johansen, with log-log limits. A non-terminal outcome that is tied with a terminal one is placed half a day earlier.");
    Message plain = Message.of("%s Errors are the infinitesimal jackknife's.", estimator);
    return Contrasts.described(in, Adjustment.described(in, plain, estimator));
  }

  private Fit fit(Histories.Arm arm) {
    StateRows rows = arm.rows();
    List<RiskTable> tables = IntStream.range(0, rows.states()).mapToObj(rows::riskTable).toList();
    return new Fit(
        rows,
        AalenJohansen.of(rows, context.level()),
        tables,
        new RiskTally.Arm(
            arm.group(), (int) rows.patients(), RiskTable.pool(tables.subList(0, rows.living()))));
  }

  private StatesResult result() {
    if (context.totals().late() > 0 && states.living() > 1) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some patients enter late. A group's shares start from the states of those who enter first, and later entries count only in the moves. If those are few, start later, with from or landmark.");
    }
    return new StatesResult(IntStream.range(0, fits.size()).mapToObj(this::group).toList());
  }

  private Group group(int index) {
    Fit fit = fits.get(index);
    RiskTally.Arm arm = fit.pooled();
    check(fit);
    List<Double> times = Curves.times(context, arm.table());
    return new Group(
        Curves.heading(arm),
        fit.shares().firstTime(),
        IntStream.range(0, states.names().size())
            .mapToObj(state -> state(index, state, times))
            .toList(),
        transitions(fit.rows().moves()),
        Curves.counts(context, ticks, arm),
        Adjustment.summary(context, arm.group().name(), fit.rows()));
  }

  private void check(Fit fit) {
    String name = fit.pooled().group().name();
    // A state's curve follows the few who were in it as plainly as their own group's would.
    IntStream.range(0, states.living())
        .mapToLong(fit.rows()::patientsEverIn)
        .filter(patients -> patients > 0)
        .forEach(patients -> context.restsOn(name, patients));
    RiskTable all = fit.pooled().table();
    if (all.size() > 1
        && IntStream.range(0, states.living())
            .allMatch(state -> fit.shares().curve(state).before(all.lastTime()).estimate() == 0)) {
      Curves.warnOfEmptyRiskSet(context, fit.pooled());
    }
    if (context
        .arguments()
        .find(HORIZON)
        .filter(end -> end > fit.shares().curve(0).end())
        .isPresent()) {
      Curves.warnOfShortFollowUp(context, name);
    }
  }

  private State state(int group, int state, List<Double> times) {
    Fit fit = fits.get(group);
    RiskTable table = fit.tables().get(state);
    return new State(
        states.names().get(state),
        fit.rows().size() == 0 ? Double.NaN : fit.shares().curve(state).value(-1).estimate(),
        context.arguments().find(HORIZON).map(horizon -> mean(group, state, horizon)).orElse(null),
        Curves.rows(
            context,
            times,
            table,
            counts -> {
              IntFunction<Estimate> then =
                  any -> fits.get(any).shares().curve(state).at(counts.time());
              return new Row(counts.single(), then.apply(group), contrasts.ofRow(group, then));
            }),
        Curves.rows(context, ticks, table, Curves.Counts::single));
  }

  private Contrasted mean(int group, int state, double horizon) {
    context.selection().checkHorizon(horizon);
    return contrasts.ofMean(group, any -> fits.get(any).shares().restrictedMean(state, horizon));
  }

  private List<Transition> transitions(long[][] moves) {
    List<Transition> seen = new ArrayList<>();
    for (int from = 0; from < moves.length; from++) {
      for (int to = 0; to < moves.length; to++) {
        if (moves[from][to] > 0) {
          seen.add(
              new Transition(
                  states.names().get(from), states.names().get(to), (int) moves[from][to]));
        }
      }
    }
    return seen;
  }
}
