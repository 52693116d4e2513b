package org.riskset.intake.mapping;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.OptionalDouble;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.rules.EventRules;
import org.riskset.format.BadCell;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.cell.MissingValues;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.cell.SpreadsheetErrors;
import org.riskset.format.column.NumberReader;

/** Reads one covariate's values from cells. */
public final class CovariateColumn {
  private final Covariate covariate;
  private final Mapping.Source source;
  private final EventRules rules;
  private final Codes<Value> levels = new Codes<>();
  private final Codes<Value> codes = new Codes<>();

  CovariateColumn(String name, Mapping.Source source, Definition definition, EventRules rules) {
    rules.checkValue(name, Value.UNKNOWN);
    this.covariate = requireNonNull(definition.covariates().find(name));
    this.source = source;
    this.rules = rules;
    if (!isNumber() && !source.numbers().equals(NumberReader.Options.NONE)) {
      throw Refusal.invalid("limits and unit are for numbers, and %s is a category.", name);
    }
    if (covariate instanceof Covariate.Category category) {
      category.levels().names().forEach(level -> levels.put(level, new Value.Level(level)));
    }
    source
        .values()
        .forEach(
            (code, meaning) ->
                codes.put(code, meaning.isEmpty() ? Value.UNKNOWN : literal(meaning)));
  }

  public String name() {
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

  public boolean listsMissing() {
    return !source.missing().isEmpty();
  }

  /** Whether a cell is missing only because this covariate's list, or the file's, says so. */
  public boolean isListedMissing(String cell, MissingValues ofFile) {
    return codes.find(cell) == null
        && (source.missing().contains(cell) || (!levels.hasExactly(cell) && ofFile.contains(cell)));
  }

  /** A declared code or level comes before the file's missing values, so that a level may be NA. */
  public Value read(Line line, int column, ReadOptions format, NumberReader numbers) {
    String cell = line.cell(column);
    Value coded = codes.find(cell);
    if (coded != null) {
      return coded;
    }
    if (source.missing().contains(cell) || (!levels.hasExactly(cell) && format.isMissing(cell))) {
      return Value.UNKNOWN;
    }
    return isNumber() ? amount(numbers.read(line, column, source.numbers())) : level(line, column);
  }

  private Value amount(double number) {
    Value value = Double.isNaN(number) ? Value.UNKNOWN : new Value.Amount(number);
    try {
      rules.checkValue(name(), value);
      return value;
    } catch (Refusal outOfRange) {
      throw BadCell.perhapsMissing(outOfRange.detail());
    }
  }

  private Value level(Line line, int column) {
    Value value = levels.find(line.cell(column));
    if (value == null) {
      SpreadsheetErrors.check(line, column);
      throw new BadCell(
          Remedy.LEVEL,
          Message.of(
              "It is not a level of %s. %s To translate a code, list it under the covariate's values.",
              name(), levels.remedy(line.cell(column))));
    }
    return value;
  }
}
