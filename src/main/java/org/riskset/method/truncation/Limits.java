package org.riskset.method.truncation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.language.Rounded;
import org.riskset.method.curve.GroupFigures;
import org.riskset.result.GroupHeading;
import org.riskset.result.Warning;
import org.riskset.rows.select.RowSet;
import org.riskset.rows.select.Truncation;
import org.riskset.stats.SurvivalRows;

/** The limits of a request with {@code truncation}, and what is said of them. */
public final class Limits {
  public static final RCode IN_R = new RCode(Limits.class, "truncation.R");

  private static final Message AT_RISK =
      Message.of(
          "The numbers at risk count backwards: patients who had had the event by then, and whose limit had not passed.");

  private Limits() {}

  public static boolean areAsked(AnalysisContext context) {
    return context.selection().truncation() != null;
  }

  /** Adds the parameter to an analysis, and its sentence to the analysis's methods. */
  public static Analysis offeredBy(Analysis analysis, Function<Presentation, Message> methods) {
    return analysis
        .taking(CommonParameters.TRUNCATION)
        .describedAs(
            in ->
                (in.find(CommonParameters.TRUNCATION).isPresent() ? methods : analysis.methods())
                    .apply(in));
  }

  /** Some columns, and the limit's too if the request has one. */
  public static List<String> besides(AnalysisContext context, List<String> columns) {
    return areAsked(context)
        ? Stream.concat(columns.stream(), Stream.of(Truncation.LIMIT)).toList()
        : columns;
  }

  /**
   * Gives each row's limit, raised to the time of its event. It refuses the rows, which must be the
   * last that were asked for, unless each is a whole patient from time 0.
   */
  public static double[] of(AnalysisContext context, RowSet set) {
    SurvivalRows rows = set.survival(List.of());
    if (set.total() != context.totals().patients()
        || IntStream.range(0, rows.size()).anyMatch(row -> rows.start(row) != 0)) {
      throw Refusal.invalid(
          "truncation needs each patient followed from their origin, with no gap and with fixed groups and terms. Use baseline covariates, and leave out those who enter late.");
    }
    double[] given = set.values(Truncation.LIMIT);
    int raised =
        IntStream.range(0, rows.size())
            .filter(row -> given[row] < rows.stop(row))
            .map(rows::count)
            .sum();
    if (raised > 0) {
      warnOfRaised(context, raised);
    }
    return IntStream.range(0, rows.size())
        .mapToDouble(row -> Math.max(given[row], rows.stop(row)))
        .toArray();
  }

  /** Says what the groups' curves are conditional on, given the longest limit of each. */
  public static Stream<Message> sentences(Presentation in, Map<GroupHeading, Double> longest) {
    if (longest.isEmpty()) {
      return Stream.empty();
    }
    List<GroupFigures.Figure> figures = new ArrayList<>();
    longest.forEach(
        (group, limit) ->
            figures.add(
                new GroupFigures.Figure(
                    group.levels(),
                    limit,
                    Rounded.number(in.language(), limit, Double.NaN, Double.NaN))));
    Message limits =
        GroupFigures.sentence(
            in,
            Message.of(
                "These figures are for patients whose event comes by the longest limit. That limit, in %s",
                in.unit()),
            figures);

    return Set.copyOf(longest.values()).size() == 1
        ? Stream.of(limits, AT_RISK)
        : Stream.of(
            limits,
            Message.of(
                "The longest limits differ, so the groups' curves cannot be compared directly."),
            AT_RISK);
  }

  /** What stands under a truncated curve's chart. */
  public static Stream<Message> provisos(Presentation in) {
    return in.find(CommonParameters.TRUNCATION).stream()
        .flatMap(
            source ->
                Stream.of(
                    Message.of(
                        "Each curve is conditional on an event by its longest limit, and so must fall to 0."),
                    AT_RISK));
  }

  /** Says why a parametric fit lacks some estimates. */
  public static void warnOfNoMaximum(AnalysisContext context, boolean converged) {
    context.warn(
        converged ? Warning.Code.INFINITE_COEFFICIENT : Warning.Code.NOT_CONVERGED,
        "The likelihood has no maximum, as happens under truncation when the limits are too short to show where the events level off. Some estimates, and the test, are missing. Use kaplan-meier.");
  }

  /** Refuses any of these parameters that the request gives. */
  public static void refuse(AnalysisContext context, Parameter<?>... undefined) {
    for (Parameter<?> parameter : undefined) {
      if (context.arguments().has(parameter) && !Boolean.FALSE.equals(context.get(parameter))) {
        throw Refusal.invalid(
            "%s is not defined under truncation. Leave out one of them.", parameter.name());
      }
    }
  }

  /** Within a group it gives no count, because masking takes a warning's first value for that. */
  private static void warnOfRaised(AnalysisContext context, int count) {
    if (context.isWithinGroup()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some events came after their limit, which was raised to the time of the event.");
    } else {
      context.warn(
          Warning.Code.RAISED_LIMITS,
          "Patients whose event came after their limit, which was raised to the time of the event: %s.",
          count);
    }
  }
}
