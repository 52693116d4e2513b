package org.riskset.format.column;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.BadCell;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.cell.Measurement;
import org.riskset.format.cell.NumberText;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.cell.SpreadsheetErrors;
import org.riskset.format.table.Sheet;

/**
 * Reads a file's numbers, after a first pass over them. An ambiguous cell such as 1.234 takes the
 * decimal mark of its column, or else of the file. If neither shows one, the cell is refused.
 */
public final class NumberReader {
  /**
   * Matches a number in the thousands, typed with a point, that an English spreadsheet stored as a
   * decimal.
   */
  private static final Pattern LIKE_A_THOUSAND = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

  /** The value to use for a result beyond a detection limit, such as {@code <0.5}. */
  public enum Limits {
    VALUE,
    /** Halves a lower limit, and keeps an upper one. */
    HALF,
    MISSING
  }

  /**
   * A mapping's settings for one column's numbers.
   *
   * @param unit the unit of every cell, whether or not it is written there
   */
  public record Options(@Nullable Limits limits, @Nullable String unit) {
    public static final Options NONE = new Options(null, null);
  }

  private final List<String> names;
  private final @Nullable Character given;
  private final boolean pointImplied;

  /** Whether the file declares its numeric columns, so that no spreadsheet has guessed at them. */
  private final boolean typed;

  private final NumberColumn[] columns;
  private int allMarks;

  public NumberReader(Sheet sheet, ReadOptions format) {
    names = sheet.columns();
    given = format.decimal();
    pointImplied = sheet.source().impliedDecimal() != null;
    typed = sheet.source().declaresHeader();
    columns = new NumberColumn[names.size()];
    Arrays.setAll(columns, column -> new NumberColumn());
  }

  public void survey(Line line, int column) {
    String cell = line.cell(column);
    if (line.type(column).isNumber()) {
      columns[column].seeStored(
          Double.parseDouble(cell),
          line.type(column) == CellType.PERCENTAGE,
          LIKE_A_THOUSAND.matcher(cell).matches());
      return;
    }
    Measurement measurement = cell.isEmpty() ? null : Measurement.of(cell);
    if (measurement != null) {
      columns[column].see(measurement);
      allMarks |= columns[column].marks;
    }
  }

  /** The unit that the column's cells are written with; blank if none is. */
  public String unit(int column) {
    return columns[column].usualUnit();
  }

  /** Reads a cell. Returns NaN for a value beyond a detection limit that is to count as missing. */
  public double read(Line line, int column, Options options) {
    NumberColumn seen = columns[column];
    if (line.type(column).isNumber()) {
      return stored(line, column, options);
    }
    Measurement cell = Measurement.of(line.cell(column));
    if (cell == null) {
      SpreadsheetErrors.check(line, column);
      throw BadCell.perhapsMissing(Message.of("It is not a number."));
    }
    double value = value(cell.number(), seen);
    checkUnit(cell.unit(), value, seen, options);
    if (cell.sign() == 0) {
      return value;
    }
    if (options.limits() == null) {
      throw new BadCell(
          Remedy.LIMITS,
          Message.of(
              "It is beyond a detection limit. Set the covariate's limits to value, half or missing."));
    }
    return switch (options.limits()) {
      case VALUE -> value;
      case HALF -> cell.sign() < 0 ? value / 2 : value;
      case MISSING -> Double.NaN;
    };
  }

  private double stored(Line line, int column, Options options) {
    NumberColumn seen = columns[column];
    String cell = line.cell(column);
    double value = Double.parseDouble(cell);
    boolean percentage = line.type(column) == CellType.PERCENTAGE;
    if (percentage && !seen.usualUnit().isEmpty()) {
      throw Refusal.invalid(
          "This cell shows a percentage and holds a fraction, while others of its column are text. Write them all in one way.");
    }
    if (!percentage
        && !typed
        && seen.isOtherwiseWhole()
        && seen.hasHundreds()
        && LIKE_A_THOUSAND.matcher(cell).matches()) {
      if (given == null) {
        throw ambiguousMark();
      }
      value = given == '.' ? value : Math.rint(1000 * value);
    }
    checkUnit("", value, seen, options);
    return value;
  }

  private double value(NumberText text, NumberColumn seen) {
    if (given != null) {
      double value = given == '.' ? text.withPoint() : text.withComma();
      if (Double.isNaN(value)) {
        throw Refusal.invalid(
            "It is not a number with the decimal mark that format.decimal gives.");
      }
      return value;
    }
    if (!text.isAmbiguous()) {
      return text.value();
    }
    int mark =
        seen.marks != 0
            ? seen.marks
            : allMarks != 0 ? allMarks : pointImplied ? NumberColumn.POINT : 0;
    double value = mark == NumberColumn.POINT ? text.withPoint() : text.withComma();
    double other = mark == NumberColumn.POINT ? text.withComma() : text.withPoint();
    boolean thousandAmongHundreds = Math.abs(value) > Math.abs(other) && seen.hasHundreds();
    if ((mark != NumberColumn.POINT && mark != NumberColumn.COMMA)
        || (seen.isOtherwiseWhole() && !thousandAmongHundreds)) {
      throw ambiguousMark();
    }
    return value;
  }

  private static BadCell ambiguousMark() {
    return new BadCell(
        Remedy.DECIMAL,
        Message.of(
            "Its mark may be a decimal mark or a thousands separator. Set format.decimal to \".\" or \",\"."));
  }

  private static void checkUnit(String unit, double value, NumberColumn seen, Options options) {
    String usual = requireNonNullElse(options.unit(), seen.usualUnit());
    if (!unit.isEmpty()
        && !unit.equals(usual)
        && !Measurement.key(unit).equals(Measurement.key(usual))) {
      throw Refusal.invalid(
          "Its unit is %s, and the column's is %s. Convert it, so that the column has one unit.",
          quote(unit), quote(usual));
    }
    if (options.unit() != null || usual.isEmpty()) {
      return;
    }
    boolean odd =
        unit.isEmpty()
            ? seen.isMostlyWithUnit() && !seen.isLikeThoseWithUnit(value)
            : !seen.isMostlyWithUnit();
    if (odd) {
      throw new BadCell(
          Remedy.UNIT,
          Message.of(
              "Only some cells of this column have the unit %s. If all are in that unit, give it as the covariate's unit.",
              quote(usual)));
    }
  }

  public List<Message> notes() {
    List<Message> notes = new ArrayList<>();
    if (given == null && (allMarks & NumberColumn.COMMA) != 0) {
      notes.add(Message.of("Decimal commas were found."));
    }
    for (int column = 0; column < columns.length; column++) {
      NumberColumn seen = columns[column];
      String name = quote(names.get(column));
      if (!seen.usualUnit().isEmpty()) {
        notes.add(
            seen.bare() == 0
                ? Message.of("The numbers of %s are in %s.", name, quote(seen.usualUnit()))
                : Message.of(
                    "The numbers of %s are taken to be in %s. Those written without it: %s.",
                    name, quote(seen.usualUnit()), seen.bare()));
      } else if (seen.percentages > 0) {
        notes.add(
            Message.of(
                "The percentages of %s were read as the workbook holds them: 0.35 for 35%%.",
                name));
      }
    }
    return notes;
  }
}
