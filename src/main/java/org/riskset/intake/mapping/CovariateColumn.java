package org.riskset.intake.mapping;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.PlainNotation;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.format.BadCell;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.cell.MissingValues;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.cell.SpreadsheetErrors;
import org.riskset.format.column.NumberReader;

/** Reads one covariate's values from cells. */
public final class CovariateColumn {
  private final RecordedCovariate covariate;
  private final Mapping.Source source;
  private final int column;
  private final ReadOptions format;
  private final Notation<Line> cellNotation;
  private final Codes<Value> levels = new Codes<>();
  private final Codes<Value> labels = new Codes<>();
  private final Codes<Value> codes = new Codes<>();
  private final CodeLabels declared;
  private final @Nullable ChoiceList list;
  private final @Nullable TickColumns ticks;

  CovariateColumn(RecordedCovariate covariate, Mapping.Source source, Cells cells) {
    this.covariate = covariate;
    this.source = source;
    this.format = cells.format;
    this.column = cells.index(source.column());
    this.declared = cells.valueLabels(column);
    this.cellNotation = new CellNotation(cells);
    if (!isNumber() && !source.numbers().equals(NumberReader.Options.NONE)) {
      throw Refusal.invalid("limits and unit are for numbers, and %s is not one.", name());
    }
    ticks = source.ticks().isEmpty() ? null : new TickColumns(covariate, source, cells);
    if (covariate instanceof Covariate.Category category) {
      category.levels().names().forEach(level -> levels.put(level, new Value.Level(level)));
    }
    if (covariate instanceof Covariate.Choices choices) {
      choices.levels().names().forEach(level -> levels.put(level, valueOf(level)));
    }
    Map<String, String> labelled = cells.labels(name());
    labelled.forEach(
        (level, label) -> {
          if (Collections.frequency(labelled.values(), label) == 1) {
            labels.put(label, valueOf(level));
          }
        });
    if (ticks == null) {
      source
          .values()
          .forEach(
              (code, meaning) ->
                  declared.put(codes, code, meaning.isEmpty() ? Value.UNKNOWN : literal(meaning)));
    }
    list =
        covariate instanceof Covariate.Choices
            ? new ChoiceList(name(), codes, levels, labels)
            : null;
  }

  private Value valueOf(String level) {
    return covariate instanceof Covariate.Choices
        ? new Value.Choices(List.of(level))
        : new Value.Level(level);
  }

  boolean isDate() {
    return covariate.control() == Control.DATE;
  }

  public boolean isText() {
    return covariate.control() == Control.PROSE;
  }

  /** Returns the column to blame for a row that {@link #read} refuses. */
  public int columnAtFault(Line line) {
    return ticks == null ? column : ticks.columnAtFault(line);
  }

  public String name() {
    return covariate.name();
  }

  boolean isNumber() {
    return covariate instanceof Covariate.Quantity;
  }

  /** Reads a value that the mapping itself gives. */
  Value literal(String text) {
    Value value =
        covariate.parse(text, new PlainNotation(code -> Optional.ofNullable(levels.find(code))));
    covariate.check(value);
    return value;
  }

  public boolean listsMissing() {
    return !source.missing().isEmpty();
  }

  /** Whether a cell is missing only because this covariate's list, or the file's, says so. */
  public boolean isListedMissing(String cell, MissingValues ofFile) {
    return codes.find(cell) == null
        && (isOwnMissing(cell)
            || (!isText() && levels.findExactly(cell) == null && ofFile.contains(cell)));
  }

  /** Whether a cell of free text is R's way of writing a blank. Other codes are kept as text. */
  public boolean isBlankText(String cell) {
    return cell.equals("NA") && !format.exported() && codes.find(cell) == null;
  }

  /**
   * Reads this column's cell. Declared codes and levels override the file's missing values, so a
   * level may be NA.
   */
  public Value read(Line line) {
    if (ticks != null) {
      return ticks.read(line);
    }
    String cell = line.cell(column);
    Value coded = list == null ? codes.find(cell) : list.code(cell);
    if (coded != null) {
      return coded;
    }
    if (isOwnMissing(cell)) {
      return Value.UNKNOWN;
    }
    Value level =
        declared.has(cell) ? declared.find(cell, this::findLevel) : levels.findExactly(cell);
    if (level != null) {
      return level;
    }
    if (isText() ? cell.isEmpty() || isBlankText(cell) : format.isMissing(cell)) {
      return Value.UNKNOWN;
    }
    if (list != null) {
      return list.read(cellNotation.text(line));
    }
    Value value = covariate.parse(line, cellNotation);
    if (isText()) {
      covariate.check(value);
      return value;
    }
    return checked(value);
  }

  private boolean isOwnMissing(String cell) {
    String label = declared.labelOf(cell);
    return source.missing().contains(cell)
        || (!label.equals(cell) && !declared.has(label) && source.missing().contains(label));
  }

  private @Nullable Value findLevel(String text) {
    Value level = levels.find(text);
    return level != null ? level : labels.find(text);
  }

  private Value checked(Value value) {
    try {
      if (!(value instanceof Value.Unknown)) {
        covariate.check(value);
      }
      return value;
    } catch (Refusal outOfRange) {
      throw BadCell.perhapsMissing(outOfRange.detail());
    }
  }

  /** Reads this column's cell in a row, with the decimal mark and the unit that the column has. */
  private final class CellNotation implements Notation<Line> {
    private final Cells cells;

    CellNotation(Cells cells) {
      this.cells = cells;
    }

    @Override
    public String text(Line line) {
      if (!format.exported() || line.type(column) != CellType.TEXT) {
        SpreadsheetErrors.check(line, column);
      }
      return line.cell(column);
    }

    @Override
    public Value number(Line line) {
      double number = cells.numbers.read(line, column, source.numbers());
      return Double.isNaN(number) ? Value.UNKNOWN : new Value.Amount(number);
    }

    @Override
    public Value date(Line line) {
      return new Value.Level(cells.fieldDate(line, column).toString());
    }

    @Override
    public Value level(Line line) {
      Value value = findLevel(line.cell(column));
      if (value == null) {
        SpreadsheetErrors.check(line, column);
        throw new BadCell(
            Remedy.LEVEL,
            Message.of(
                "It is not a level of %s. %s To translate a code, list it under the covariate's values.",
                name(), levels.remedy(declared.labelOf(line.cell(column)))));
      }
      return value;
    }
  }
}
