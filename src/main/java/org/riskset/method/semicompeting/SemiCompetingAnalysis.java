package org.riskset.method.semicompeting;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.Models;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.resampling.Resampling;
import org.riskset.method.semicompeting.SemiCompetingResult.Association;
import org.riskset.method.semicompeting.SemiCompetingResult.Row;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.rows.select.Histories;
import org.riskset.rows.select.Selection;
import org.riskset.rows.select.SelectionCounts;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.KaplanMeier;
import org.riskset.stats.model.Bootstrap;
import org.riskset.stats.model.PairedTimes;
import org.riskset.stats.model.SemiCompeting;

/** {@code semi-competing}. */
public final class SemiCompetingAnalysis {
  /** The most values of the curve that the resamples may hold between them. */
  private static final long MOST_RESAMPLED = 10_000_000;

  private static final int FEWEST_EVENTS = 10;

  public static final Analysis ANALYSIS =
      Models.analysis(
              "semi-competing",
              Message.of("Semi-competing risks"),
              SemiCompetingResult.class,
              SemiCompetingAnalysis::run,
              new SemiCompetingInR(),
              TableSource.of(Message.of("Curve"), SemiCompetingResult::table),
              TableSource.of(Message.of("Association"), SemiCompetingResult::association))
          .taking(Curves.TIMES, Resampling.BOOTSTRAP, Resampling.SEED)
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .describedAs(
              in ->
                  Message.of(
                      "The times to the event and to a terminal outcome are joined by Clayton's copula, as estimated by Fine, Jiang and Chappell; errors are from %s bootstrap resamples.",
                      in.get(Resampling.BOOTSTRAP)));

  private SemiCompetingAnalysis() {}

  private static SemiCompetingResult run(AnalysisContext context) {
    PairedTimes data = pairs(context);
    double[] times =
        context
            .arguments()
            .find(Curves.TIMES)
            .map(chosen -> chosen.stream().mapToDouble(Double::doubleValue).toArray())
            .orElseGet(data::steps);
    Bootstrap bootstrap = Resampling.of(context);
    Table.checkSize(times.length, Message.of("Choose the times to report with times=."));
    if ((long) times.length * bootstrap.resamples() > MOST_RESAMPLED) {
      throw Refusal.invalid(
          "The curve's times multiplied by the resamples may be at most %s. Choose fewer of either, with times= or bootstrap=.",
          MOST_RESAMPLED);
    }
    SemiCompeting fit = SemiCompeting.fit(data, times, bootstrap);
    if (fit.discordant() == 0) {
      throw new NoAnswer(
          Message.of(
              "No pair of patients had the event and a terminal outcome in opposite orders, so the association has no estimate. Check event, or use cumulative-incidence."));
    }
    RiskTable first = data.firstOutcomes();
    StepCurve naive = KaplanMeier.of(first).curve();
    List<Row> table =
        IntStream.range(0, times.length)
            .mapToObj(
                i ->
                    new Row(
                        times[i],
                        first.atRiskAt(times[i]),
                        fit.survival(i, context.level()),
                        naive.at(times[i]).estimate()))
            .toList();
    warn(context, fit, bootstrap, table);
    return new SemiCompetingResult(Association.of(fit, context.level()), table, fit.refits());
  }

  /** Follow-up goes on past the event, but the answer's own counts are of first events. */
  private static PairedTimes pairs(AnalysisContext context) {
    Endpoint endpoint = context.selection().endpoint();
    context.redefine(endpoint.recurring()); // which refuses states
    check(context, endpoint);
    context.keepRowsApart();
    Histories histories = context.histories(context.grouping(), HistoryTally.Endings.COUNTS);
    SelectionCounts.Totals whole = context.totals();
    context.redefine(endpoint);
    context.count(context.grouping());
    if (whole.late() + whole.interrupted() > 0) {
      throw Refusal.invalid(
          "Some patients enter late, have a gap or change group, where semi-competing is not defined. Use scale=entry and fixed groups, or cumulative-incidence.");
    }
    if (whole.inexact() > 0 && context.totals().inexact() == 0) {
      context.warnOfInexactTimes();
    }
    if (context.totals().events() == 0) {
      throw new NoAnswer(
          Message.of(
              "The selected rows have no event, so no model can be fitted. Check event, where and cutoff."));
    }
    return histories.pairedTimes();
  }

  private static void check(AnalysisContext context, Endpoint endpoint) {
    if ((endpoint.events() & endpoint.terminal()) != 0) {
      throw Refusal.invalid(
          "semi-competing needs a non-terminal event, such as a relapse, after which follow-up goes on. Choose one with event, or use cumulative-incidence.");
    }
    if (endpoint.competing() == 0 || (endpoint.competing() & ~endpoint.terminal()) != 0) {
      throw Refusal.invalid(
          "semi-competing needs a terminal outcome to compete with the event, and takes no other kind. Check competing.");
    }
    Selection selection = context.selection();
    boolean fromZero =
        selection.scale() == Selection.Scale.ORIGIN || selection.scale() == Selection.Scale.ENTRY;
    if (!fromZero
        || Double.isFinite(selection.from())
        || endpoint.recurrent()
        || selection.inexact() == Selection.Inexact.EXCLUDE) {
      throw Refusal.invalid(
          "semi-competing follows every patient from their origin or entry to a first event. Leave out from, landmark, recurrent, inexact=exclude and other scales, or use cumulative-incidence.");
    }
    if (!context.get(CommonParameters.STRATA).isEmpty()) {
      throw Refusal.invalid("This method has no strata. Use by, to apply it to each group.");
    }
  }

  private static void warn(
      AnalysisContext context, SemiCompeting fit, Bootstrap bootstrap, List<Row> table) {
    if (context.totals().events() < FEWEST_EVENTS) {
      context.warn(
          Warning.Code.FEW_EVENTS,
          "There are fewer than ten events, so the association, the curve and their limits are unreliable.");
    }
    if (fit.refits() < bootstrap.resamples()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some resamples had no discordant pair. The errors come from the other %s, and are understated.",
          fit.refits());
    }
    if (table.stream().anyMatch(row -> row.atRisk() > 0 && Double.isNaN(row.value().estimate()))) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "At some times the formula gives no probability, as happens where few patients are left. The curve has no estimate there.");
    }
  }
}
