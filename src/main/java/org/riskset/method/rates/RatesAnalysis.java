package org.riskset.method.rates;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.curve.Breaks;
import org.riskset.method.curve.CalendarBreaks;
import org.riskset.method.curve.Curves;
import org.riskset.method.rates.RatesResult.Figures;
import org.riskset.method.rates.RatesResult.Group;
import org.riskset.method.rates.RatesResult.Row;
import org.riskset.result.TableSource;
import org.riskset.result.shape.Count;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.RiskTable;
import org.riskset.stats.curve.Rate;

/** {@code rates}. */
public final class RatesAnalysis {
  static final Parameter<Double> PER =
      Parameter.number(
              "per",
              Parameter.Range.POSITIVE,
              Message.of("The person-time that a rate is given for."))
          .orElse("1000");

  public static final Analysis ANALYSIS =
      Analysis.of(
              "rates",
              Message.of("Person-time rates"),
              RatesResult.class,
              RatesAnalysis::run,
              new RCode(RatesAnalysis.class, "rates.R"))
          .taking(PER, Breaks.BREAKS, Breaks.WIDTH)
          .showing(
              TableSource.of(Message.of("Curve"), Group::table).inEach(RatesResult::groups),
              Curves.GROUPS)
          .describedAs(
              in -> Message.of("Rates are events over person-time, with exact Poisson limits."));

  private RatesAnalysis() {}

  private static RatesResult run(AnalysisContext context) {
    List<RiskTally.Arm> arms = context.groups(context.grouping());
    double[] breaks = Breaks.areGiven(context) ? Breaks.of(context, arms) : new double[0];
    List<Group> groups = new ArrayList<>();
    for (RiskTally.Arm arm : arms) {
      RiskTable reference = groups.isEmpty() ? null : arms.get(0).table();
      List<Row> rows = new ArrayList<>();
      for (int i = 1; i < breaks.length; i++) {
        Rate rate = within(context, arm.table(), breaks[i - 1], breaks[i]);
        Rate against =
            reference == null ? null : within(context, reference, breaks[i - 1], breaks[i]);
        rows.add(
            new Row(
                breaks[i - 1],
                breaks[i],
                Count.of(rate.events()),
                figures(context, rate, against)));
      }
      Figures whole =
          figures(context, Rate.of(arm.table()), reference == null ? null : Rate.of(reference));
      groups.add(new Group(Curves.heading(arm), whole, rows.isEmpty() ? null : rows));
    }
    return new RatesResult(groups);
  }

  /**
   * A calendar year is (31 December, 31 December]. An outcome at an entry on its last day is placed
   * half a day later, and is still that year's.
   */
  private static Rate within(AnalysisContext context, RiskTable table, double start, double end) {
    CalendarBreaks calendar = new CalendarBreaks(context);
    return new Rate(
        Rate.of(table, calendar.time(start, -0.25), calendar.time(end, -0.25)).events(),
        Rate.of(table, calendar.time(start, -1), calendar.time(end, -1)).personTime());
  }

  private static Figures figures(AnalysisContext context, Rate rate, @Nullable Rate reference) {
    return new Figures(
        rate.personTime(),
        rate.per(context.get(PER), context.level()),
        reference == null ? null : rate.ratioTo(reference, context.level()));
  }
}
