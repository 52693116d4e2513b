package org.riskset.method.rates;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.method.curve.Breaks;
import org.riskset.method.curve.CalendarBreaks;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.result.SmallCounts;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.RiskTable;
import org.riskset.stats.curve.Rate;

/** {@code rates}. */
public final class RatesEntry {
  private static final Parameter<Double> PER =
      Parameter.number(
              "per",
              Parameter.Range.POSITIVE,
              Message.of("The person-time that a rate is given for."))
          .orElse("1000");

  public static final Analysis ENTRY =
      new Analysis(
          "rates",
          Message.of("Person-time rates"),
          List.of(PER, Breaks.BREAKS, Breaks.WIDTH),
          List.of(Curves.TABLE, Curves.GROUPS),
          Set.of(),
          RatesEntry::run,
          RatesEntry::mask);

  record Figures(double personTime, @JsonUnwrapped Rate.Limits rate, Rate.@Nullable Limits ratio) {}

  record Row(double start, double end, long events, @JsonUnwrapped Figures figures) {}

  record Whole(
      @JsonUnwrapped GroupHeading heading,
      @JsonUnwrapped Figures figures,
      @Nullable List<Row> table) {}

  private RatesEntry() {}

  private static Curves.Groups<Whole> run(AnalysisContext context) {
    List<RiskTally.Arm> arms = context.groups(context.grouping());
    double[] breaks = Breaks.areGiven(context) ? Breaks.of(context, arms) : new double[0];
    List<Whole> groups = new ArrayList<>();
    for (RiskTally.Arm arm : arms) {
      RiskTable reference = groups.isEmpty() ? null : arms.get(0).table();
      List<Row> rows = new ArrayList<>();
      for (int i = 1; i < breaks.length; i++) {
        Rate rate = within(context, arm.table(), breaks[i - 1], breaks[i]);
        Rate against =
            reference == null ? null : within(context, reference, breaks[i - 1], breaks[i]);
        rows.add(new Row(breaks[i - 1], breaks[i], rate.events(), figures(context, rate, against)));
      }
      Figures whole =
          figures(context, Rate.of(arm.table()), reference == null ? null : Rate.of(reference));
      groups.add(new Whole(GroupHeading.of(arm), whole, rows.isEmpty() ? null : rows));
    }
    return new Curves.Groups<>(groups);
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

  /** A rate times its person-time is its count, and a ratio gives the first group's rate away. */
  private static void mask(ObjectNode fields, Answer answer, SmallCounts counts) {
    Function<JsonNode, SmallCounts.Cell> events =
        row -> SmallCounts.Cell.of(row, "events", "estimate", "lower", "upper", "ratio");
    JsonNode first = fields.path("groups").path(0);
    for (JsonNode group : fields.path("groups")) {
      counts.one(events.apply(group));
      counts.partsOf(events.apply(group), group.path("table").valueStream().map(events).toList());
      if (events.apply(first).isHidden()) {
        SmallCounts.Cell.of(group, "ratio").hide();
      }
      for (int row = 0; row < group.path("table").size(); row++) {
        if (!first.path("table").path(row).path("events").isNumber()) {
          SmallCounts.Cell.of(group.path("table").get(row), "ratio").hide();
        }
      }
    }
  }
}
