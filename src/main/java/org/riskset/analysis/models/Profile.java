package org.riskset.analysis.models;

import static org.riskset.cohort.Message.quote;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.analysis.Warning;
import org.riskset.analysis.rows.RowSet;
import org.riskset.cohort.Levels;
import org.riskset.cohort.Message;
import org.riskset.cohort.Numbers;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Variable;
import org.riskset.cohort.Words;
import org.riskset.stats.model.Design;

/** The patient for whom a prediction is made. */
final class Profile {
  static final Parameter<Map<String, String>> PROFILE =
      Parameter.of(
              "profile",
              Parameter.Form.TEXT,
              Settings::parse,
              Message.of("A value for each variable of the model, such as age=60,sex=F."))
          .orElse("");

  private final Study study;
  private final RowSet rows;
  private final Map<String, Double> values = new HashMap<>();

  /** It must give every variable of the rows, and no other. */
  Profile(Study study, RowSet rows) {
    this.rows = rows;
    this.study = study;
    Map<String, String> given = study.get(PROFILE);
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
      study.restsOn(null, rows.rowsByLevel(name)[code]);
      return code;
    }
    double number =
        Numbers.parse(text)
            .orElseThrow(
                () ->
                    Refusal.invalid("profile: %s is a number, and %s is not.", name, quote(text)));
    var range = Arrays.stream(rows.values(name)).summaryStatistics();
    if (number < range.getMin() || number > range.getMax()) {
      study.warn(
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
  double[] row(Design design, List<Term> terms) {
    Map<String, Double> factors = new HashMap<>();
    for (Term.Part part : terms.stream().flatMap(term -> term.parts().stream()).toList()) {
      double value = value(part.variable());
      if (part.logarithm() && value <= 0) {
        throw Refusal.invalid("profile: %s must be above 0, to have a logarithm.", part.variable());
      }
      factors.put(part.toString(), part.logarithm() ? Math.log(value) : value);
    }
    return design.row(factors);
  }

  /** The number of the profile's combination of these categories. */
  int stratum(List<String> strata) {
    int row =
        IntStream.range(0, rows.size())
            .filter(i -> strata.stream().allMatch(name -> rows.values(name)[i] == value(name)))
            .findFirst()
            .orElseThrow(
                () -> new NoAnswer(Message.of("No selected patient is in the profile's stratum.")));
    int[] numbers = rows.combinations(strata);
    if (!strata.isEmpty()) {
      study.restsOn(null, rows.mostAtRisk(i -> numbers[i] == numbers[row]));
    }
    return numbers[row];
  }
}
