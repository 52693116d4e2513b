package org.riskset.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.OptionalDouble;
import org.riskset.cohort.Covariate;
import org.riskset.cohort.Definition;
import org.riskset.cohort.EventRules;
import org.riskset.cohort.Numbers;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Value;
import org.riskset.intake.sheet.Format;
import org.riskset.intake.sheet.Line;
import org.riskset.intake.sheet.NumberReader;

/** Reads one covariate's values from cells. */
final class CovariateColumn {
  private final Covariate covariate;
  private final EventRules rules;
  private final Codes<Value> levels = new Codes<>();
  private final Codes<Value> codes = new Codes<>();

  CovariateColumn(
      String name, Map<String, String> meanings, Definition definition, EventRules rules) {
    rules.checkValue(name, Value.UNKNOWN);
    this.covariate = requireNonNull(definition.covariates().find(name));
    this.rules = rules;
    if (covariate instanceof Covariate.Category category) {
      category.levels().names().forEach(level -> levels.put(level, new Value.Level(level)));
    }
    meanings.forEach(
        (code, meaning) -> codes.put(code, meaning.isEmpty() ? Value.UNKNOWN : literal(meaning)));
  }

  String name() {
    return covariate.name();
  }

  boolean isNumber() {
    return covariate instanceof Covariate.Quantity;
  }

  /** A value that the mapping itself gives. */
  Value literal(String text) {
    OptionalDouble number = isNumber() ? Numbers.parse(text) : OptionalDouble.empty();
    Value value =
        number.isPresent()
            ? new Value.Amount(number.getAsDouble())
            : requireNonNullElse(levels.find(text), new Value.Level(text));
    rules.checkValue(name(), value);
    return value;
  }

  /** A declared code or level comes first, so that a level may be called NA. */
  Value read(Line line, int column, Format format, NumberReader numbers) {
    String cell = line.cell(column);
    Value coded = codes.find(cell);
    if (coded != null) {
      return coded;
    }
    if (!levels.hasExactly(cell) && format.isMissing(cell)) {
      return Value.UNKNOWN;
    }
    Value value = isNumber() ? new Value.Amount(numbers.read(line, column)) : levels.find(cell);
    if (value == null) {
      throw Refusal.invalid(
          "It is not a level of %s. %s To translate a code, list it under the covariate's values.",
          name(), levels.remedy(cell));
    }
    rules.checkValue(name(), value);
    return value;
  }
}
