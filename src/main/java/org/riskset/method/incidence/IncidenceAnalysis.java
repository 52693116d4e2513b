package org.riskset.method.incidence;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.base.Message;
import org.riskset.method.adjust.Adjustment;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.curve.Curves;
import org.riskset.method.incidence.IncidenceResult.Cause;
import org.riskset.method.incidence.IncidenceResult.Group;
import org.riskset.method.incidence.IncidenceResult.Row;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;

/** {@code cumulative-incidence}. */
public final class IncidenceAnalysis {
  public static final Analysis ANALYSIS =
      Analysis.of(
              "cumulative-incidence",
              Message.of("Cumulative incidence"),
              IncidenceResult.class,
              IncidenceAnalysis::run,
              new IncidenceInR())
          .taking(Curves.TIMES, Contrasts.CONTRAST, Adjustment.ADJUST)
          .showing(Curves.TABLE, Curves.GROUPS, IncidenceResult.COMPETING)
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .describedAs(
              in -> {
                Message estimator =
                    Message.of(
                        "Cumulative incidence is estimated by Aalen-Johansen, which allows for competing outcomes.");
                return Contrasts.described(in, Adjustment.described(in, estimator, estimator));
              });

  private final AnalysisContext context;
  private final List<GroupIncidence> fits;
  private final Contrasts contrasts;
  private final Curves.CountedTimes times;

  private IncidenceAnalysis(AnalysisContext context) {
    this.context = context;
    fits = GroupIncidence.all(context);
    contrasts = Contrasts.of(context, fits.size());
    times = Curves.countedTimes(context, fits.stream().map(GroupIncidence::arm).toList());
  }

  private static IncidenceResult run(AnalysisContext context) {
    Curves.refuseRecurrent(context);
    IncidenceAnalysis analysis = new IncidenceAnalysis(context);
    return new IncidenceResult(
        IntStream.range(0, analysis.fits.size()).mapToObj(analysis::group).toList());
  }

  private Group group(int index) {
    RiskTally.Arm arm = fits.get(index).arm();
    if (arm.table().isExhaustedEarly()) {
      Curves.warnOfEmptyRiskSet(context, arm);
    }
    List<String> outcomes = context.selection().competingNames(context.definition());
    return new Group(
        Curves.heading(arm),
        rows(index, 0),
        IntStream.range(0, outcomes.size())
            .mapToObj(i -> new Cause(outcomes.get(i), rows(index, i + 1)))
            .toList(),
        Curves.counts(context, times.decimal(), arm),
        Curves.counts(context, times.ticks(), arm),
        fits.get(index).weights());
  }

  private List<Row> rows(int index, int cause) {
    GroupIncidence.OfCause own = fits.get(index).causes().get(cause);
    return Curves.rows(
        context,
        fits.get(index).arm().table().ofCause(cause),
        counts -> {
          double time = counts.time();
          Estimate estimate = own.incidence().at(time);
          double naive = 1 - own.survival().before(Math.nextUp(time)).estimate();
          return new Row(
              counts,
              estimate,
              Double.isNaN(estimate.estimate()) ? Double.NaN : naive,
              contrasts.ofRow(
                  index, group -> fits.get(group).causes().get(cause).incidence().at(time)));
        });
  }
}
