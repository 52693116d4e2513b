package org.riskset.method.model.ratiocurve;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.TermPart;
import org.riskset.base.Message;
import org.riskset.method.curve.Comparisons;
import org.riskset.result.Headline;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.shape.Shown;
import org.riskset.stats.ChiSquareTest;

/**
 * A spline's ratio to a reference value, from its first knot to its last.
 *
 * @param part the part of the model that it is in, or nothing if the model has only one
 * @param test Wald's test of all its columns
 * @param nonlinearity Wald's test of all but the first
 */
public record SplineRatios(
    @JsonInclude(JsonInclude.Include.NON_EMPTY) @Shown(as = Shown.Style.WORD, repeated = true)
        String part,
    @Shown(as = Shown.Style.TERM, repeated = true) String term,
    List<Double> knots,
    @Shown(headed = "reference value", repeated = true) double reference,
    @Shown(headed = "any effect") @Nullable ChiSquareTest test,
    @Nullable ChiSquareTest nonlinearity,
    List<Row> table) {

  /** The ratio at one value of the variable. */
  public record Row(@Shown(headed = "at value") double at, @JsonUnwrapped Ratio value) {}

  public boolean hasRatios() {
    return !table.isEmpty() && table.stream().allMatch(row -> row.value().exists());
  }

  private String variable() {
    return TermPart.typed(term).orElseThrow().variable();
  }

  /** Its variable, and the part of the model if there are several. */
  private Message label(Presentation in) {
    String variable = in.labels().variable(variable());
    return part.isEmpty()
        ? Message.of("%s", variable)
        : Message.of("%s (%s)", variable, in.language().word(part));
  }

  private String amount(Presentation in, double value) {
    return in.labels().value(variable(), value);
  }

  /**
   * The two ends, and any peak or trough away from the reference, so that a U is not read as a
   * slope.
   */
  private List<Row> quoted() {
    Comparator<Row> byRatio = Comparator.comparingDouble(row -> row.value().ratio());
    double step = table.get(1).at() - table.get(0).at();
    Stream<Row> turns =
        Stream.of(Collections.min(table, byRatio), Collections.max(table, byRatio))
            .filter(row -> Math.abs(row.at() - reference) > 2 * step);
    return Stream.concat(Stream.of(table.get(0), table.get(table.size() - 1)), turns)
        .filter(row -> row.at() != reference)
        .distinct()
        .sorted(Comparator.comparingDouble(Row::at))
        .toList();
  }

  /** Quotes its ratios, which it must have. The measure is the name of their kind. */
  public Message sentence(Presentation in, String measure) {
    List<Message> ratios =
        quoted().stream().map(row -> row.value().at(in, amount(in, row.at()))).toList();
    return Message.of(
        "%s, against %s: %s %s.",
        in.labels().variable(variable()),
        amount(in, reference),
        measure.toLowerCase(Locale.ROOT),
        Message.list(ratios, ratios.size()));
  }

  /** Says whether the curve bends, and whether the variable matters at all. */
  public Stream<Message> tests(Presentation in) {
    if (test == null || nonlinearity == null) {
      return Stream.empty();
    }
    Message label = label(in);
    String p = Comparisons.p(in, nonlinearity);
    return Stream.of(
        Message.of(
            "%s Test of any effect: %s. Knots: %s.",
            Comparisons.isSignificant(in, nonlinearity)
                ? Message.of("%s: the effect appears not to be linear (%s).", label, p)
                : Message.of(
                    "%s: the data neither show a departure from a linear effect nor rule one out (%s).",
                    label, p),
            Comparisons.p(in, test),
            knots.stream().map(in::number).collect(Collectors.joining("; "))));
  }

  /** The knots and the reference move between editions, so only the tests can be compared. */
  public void headlines(Headlines out) {
    Message label = label(out.presentation());
    if (test != null && nonlinearity != null) {
      out.add(
          part + " " + term,
          Message.of("%s, any effect: p", label),
          Headline.Kind.P,
          test,
          ChiSquareTest::p);
      out.add(
          part + " nonlinearity " + term,
          Message.of("%s, non-linearity: p", label),
          Headline.Kind.P,
          nonlinearity,
          ChiSquareTest::p);
    }
  }

  public Chart.Bands.Band panel(Presentation in, String measure) {
    return new Chart.Bands.Band(
        "",
        in.language()
            .say(
                Message.of(
                    "%s: %s, against %s",
                    measure, in.labels().variable(variable()), amount(in, reference))),
        in.labels().variableWithUnit(variable()),
        table.stream().map(row -> Curve.Point.at(row.at(), row.value().estimate(), 0)).toList(),
        reference,
        knots);
  }
}
