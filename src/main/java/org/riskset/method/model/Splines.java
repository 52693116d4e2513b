package org.riskset.method.model;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.TermPart;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.method.model.ratiocurve.Ratio;
import org.riskset.method.model.ratiocurve.SplineRatios;
import org.riskset.result.Warning;
import org.riskset.rows.select.RowSet;
import org.riskset.rows.tally.Frequencies;
import org.riskset.stats.Sorted;
import org.riskset.stats.model.Factor;
import org.riskset.stats.model.NaturalSpline;
import org.riskset.stats.model.Slopes;

/** Places the knots of a model's splines, and reads their ratios from a fit. */
public final class Splines {
  private static final int FEWEST_KNOTS = 3;
  private static final int MOST_KNOTS = 7;
  private static final double USUAL_KNOTS = 4;
  private static final int STEPS = 20;

  public static final Parameter<List<Double>> KNOTS =
      Parameter.of(
              "knots",
              Parameter.Form.NUMBERS,
              Splines::readKnots,
              Message.of(
                  "For a term such as spline(age): how many knots, from 3 to 7, or their places, such as 50,65,80. By default, 4."))
          .seldomUsed()
          .listedIfGiven();

  private record Placed(NaturalSpline spline, double reference) {}

  private final AnalysisContext context;
  private final RowSet rows;
  private final Map<String, String> references;
  private final boolean rowsArePatients;
  private final Map<String, Placed> placed = new HashMap<>();

  Splines(AnalysisContext context, List<Term> terms, RowSet rows, Map<String, String> references) {
    this.context = context;
    this.rows = rows;
    this.references = references;
    int splines = variables(terms).size();
    rowsArePatients = splines > 0 && rows.total() == context.totals().patients();
    int given = context.arguments().find(KNOTS).map(List::size).orElse(0);
    if (given > 0 && splines == 0) {
      throw Refusal.invalid("knots needs a term such as spline(age). Add one, or leave knots out.");
    }
    if (given > 1 && splines > 1) {
      throw Refusal.invalid(
          "Knots can be placed for one spline only. For several, give their number, as in knots=4.");
    }
  }

  private static List<Double> readKnots(String text) {
    List<Double> knots =
        Parameter.split(text).stream().map(item -> Numbers.parse(item).orElse(Double.NaN)).toList();
    double number = knots.size() == 1 ? knots.get(0) : (double) knots.stream().distinct().count();
    if (knots.contains(Double.NaN)
        || !Numbers.isWhole(number)
        || number < FEWEST_KNOTS
        || number > MOST_KNOTS) {
      throw Refusal.malformed(
          "%s is neither a number of knots from 3 to 7, nor that many different places.",
          quote(text));
    }
    return knots.stream().distinct().sorted().toList();
  }

  /** The variables that some terms take as splines. */
  static List<String> variables(List<Term> terms) {
    return terms.stream()
        .flatMap(term -> term.parts().stream())
        .filter(Term.Part::spline)
        .map(Term.Part::variable)
        .distinct()
        .toList();
  }

  /** Adds to the description of a model what its splines are, if it has any. */
  public static Message described(Presentation in, Message model) {
    boolean any =
        in.answer().analysis().own().stream()
            .filter(parameter -> parameter.form() == Parameter.Form.TERMS)
            .flatMap(parameter -> in.find(parameter).stream())
            .anyMatch(
                list ->
                    list instanceof List<?> terms && terms.stream().anyMatch(Splines::isSpline));
    return any ? Message.of("%s Non-linear effects are natural cubic splines.", model) : model;
  }

  private static boolean isSpline(Object item) {
    return item instanceof Term term && term.parts().get(0).spline();
  }

  Factor factor(Term.Part part) {
    String name = part.variable();
    if (!rows.variable(name).numeric()) {
      throw Refusal.invalid("%s is a category, and has no spline.", name);
    }
    Frequencies first =
        rowsArePatients ? Frequencies.of(rows, name) : context.firstValues(rows.variables(), name);
    Placed own = new Placed(spline(name, first), reference(name, first));
    placed.put(name, own);
    if (context.arguments().has(KNOTS) || references.containsKey(name)) {
      warnOfExtrapolation(name, own);
    }
    return Factor.spline(part.toString(), rows.values(name), own.spline());
  }

  private NaturalSpline spline(String name, Frequencies first) {
    List<Double> asked = context.arguments().find(KNOTS).orElse(List.of(USUAL_KNOTS));
    if (asked.size() > 1) {
      return NaturalSpline.of(asked.stream().mapToDouble(Double::doubleValue).toArray());
    }
    int number = asked.get(0).intValue();
    double edge = number == FEWEST_KNOTS ? 0.1 : 0.05;
    double[] knots =
        Sorted.distinct(evenly(edge, 1 - edge, number - 1).map(first::quantile).toArray());
    if (knots.length == 1) {
      throw new NoAnswer(
          Message.of(
              "Nearly all patients begin with the same %s, so its knots coincide. Place them, as in knots=50,65,80, or use the plain term.",
              name));
    }
    if (knots.length == 2) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "%s has so few distinct values that its spline is a straight line.",
          name);
    }
    return NaturalSpline.of(knots);
  }

  private static DoubleStream evenly(double first, double last, int steps) {
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(step -> step == steps ? last : first + step * ((last - first) / steps));
  }

  private double reference(String name, Frequencies first) {
    String given = references.get(name);
    return given == null
        ? first.quantile(0.5)
        : Numbers.parse(given)
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "reference: %s is a number, and %s is not.", name, quote(given)));
  }

  private void warnOfExtrapolation(String name, Placed own) {
    DoubleSummaryStatistics range = Arrays.stream(rows.values(name)).summaryStatistics();
    if (DoubleStream.concat(Arrays.stream(own.spline().knots()), DoubleStream.of(own.reference()))
        .anyMatch(value -> value < range.getMin() || value > range.getMax())) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "A knot or the reference of %s lies outside the values of the patients, so its ratios are in part an extrapolation.",
          name);
    }
  }

  /**
   * Reads the splines among some terms from their fit, whose design must have been built.
   *
   * @param part the part of the model that they are in, or nothing if it has only one
   */
  public List<SplineRatios> ratios(String part, List<Term> terms, Supplier<Slopes> fit) {
    return variables(terms).stream().map(name -> ratios(part, name, fit.get())).toList();
  }

  private SplineRatios ratios(String part, String name, Slopes slopes) {
    Placed own = requireNonNull(placed.get(name));
    NaturalSpline spline = own.spline();
    String term = TermPart.Shape.SPLINE.of(name);
    List<String> columns =
        IntStream.rangeClosed(1, spline.columns()).mapToObj(j -> term + j).toList();
    double[] knots = spline.knots();
    List<SplineRatios.Row> table = new ArrayList<>();
    for (double at : evenly(knots[0], knots[knots.length - 1], STEPS).toArray()) {
      double[] weights = new double[columns.size()];
      Arrays.setAll(weights, j -> spline.value(j, at) - spline.value(j, own.reference()));
      table.add(new SplineRatios.Row(at, Ratio.of(slopes.sum(columns, weights, context.level()))));
    }
    return new SplineRatios(
        part,
        term,
        Arrays.stream(knots).boxed().toList(),
        own.reference(),
        slopes.wald(columns),
        slopes.wald(columns.subList(1, columns.size())),
        table);
  }
}
