package org.riskset.method.model;

import static org.riskset.base.Message.quote;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Variable;
import org.riskset.result.Warning;
import org.riskset.rows.select.RowSet;
import org.riskset.stats.model.Design;

/** The patient for whom a prediction is made. */
public final class Profile {
  public static final Parameter<Map<String, String>> PROFILE =
      Parameter.of(
              "profile",
              Parameter.Form.TEXT,
              Settings::parse,
              Message.of("A value for each variable of the model, such as age=60,sex=F."))
          .orElse("");

  private final AnalysisContext context;
  private final RowSet rows;
  private final Map<String, Double> values = new HashMap<>();

  /** Reads the request's profile, which must give every variable of the model and no other. */
  public Profile(AnalysisContext context, RowSet rows) {
    this.rows = rows;
    this.context = context;
    Map<String, String> given = context.get(PROFILE);
    for (String name : given.keySet()) {
      if (!rows.variables().contains(name)) {
        throw Refusal.invalid(
            "profile: %s is not in the model. %s",
            quote(name), Words.remedy(name, rows.variables()));
      }
    }
    given.forEach((name, text) -> values.put(name, read(name, text)));
  }

  private double read(String name, String text) {
    Variable variable = rows.variable(name);
    Levels levels = variable.levels();
    if (levels != null && !variable.numeric()) {
      int code = levels.require(name, text);
      if (Arrays.stream(rows.values(name)).noneMatch(value -> value == code)) {
        throw new NoAnswer(
            Message.of(
                "No selected patient has %s=%s, so the model says nothing of them.", name, text));
      }
      context.restsOn(null, rows.rowsByLevel(name)[code]);
      return code;
    }
    double number =
        Numbers.parse(text)
            .orElseThrow(
                () ->
                    Refusal.invalid("profile: %s is a number, and %s is not.", name, quote(text)));
    var range = Arrays.stream(rows.values(name)).summaryStatistics();
    if (number < range.getMin() || number > range.getMax()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "The profile's %s lies outside the values of the patients, so this is an extrapolation.",
          name);
    }
    return number;
  }

  private double value(String name) {
    Double value = values.get(name);
    if (value == null) {
      throw Refusal.invalid("profile needs a value for %s, as in profile=%s=….", name, name);
    }
    return value;
  }

  /** The profile as a row of a design of these terms. */
  public double[] row(Design design, List<Term> terms) {
    return row(design, terms, this::value);
  }

  /** Some values of the variables, as a row of a design of these terms. */
  public static double[] row(Design design, List<Term> terms, ToDoubleFunction<String> values) {
    Map<String, Double> factors = new HashMap<>();
    for (Term.Part part : terms.stream().flatMap(term -> term.parts().stream()).toList()) {
      double value = values.applyAsDouble(part.variable());
      if (part.logarithm() && value <= 0) {
        throw Refusal.invalid("profile: %s must be above 0, to have a logarithm.", part.variable());
      }
      factors.put(part.toString(), part.logarithm() ? Math.log(value) : value);
    }
    return design.row(factors);
  }

  /** Finds the index of the profile's stratum. */
  public int stratum(List<String> strata) {
    int row =
        IntStream.range(0, rows.size())
            .filter(i -> strata.stream().allMatch(name -> rows.values(name)[i] == value(name)))
            .findFirst()
            .orElseThrow(
                () -> new NoAnswer(Message.of("No selected patient is in the profile's stratum.")));
    int[] numbers = rows.combinations(strata);
    if (!strata.isEmpty()) {
      context.restsOn(null, rows.mostAtRisk(i -> numbers[i] == numbers[row]));
    }
    return numbers[row];
  }
}
