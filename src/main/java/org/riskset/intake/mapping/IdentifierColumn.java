package org.riskset.intake.mapping;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.cell.SpreadsheetErrors;

/** Reads one identifier's values from cells, and refuses those that a spreadsheet has damaged. */
public record IdentifierColumn(Identifier identifier, int column, ReadOptions format) {
  /** A spreadsheet keeps this many digits of a number, and turns the rest into zeros. */
  private static final int DIGITS_KEPT = 15;

  /** How a program writes a long whole number that it has held as a decimal. */
  private static final Pattern WHOLE_AS_DECIMAL = Pattern.compile("\\d{5,}[.,]00?");

  /** Line breaks, tabs and no-break spaces, which come with wrapped cells and pasted text. */
  private static final Pattern ODD_SPACE = Pattern.compile(" *+(?:[\\t\\r\\n\\u00A0\\u202F] *+)++");

  public String name() {
    return identifier.name();
  }

  /** Returns the cell's value without checking it, or null if it is missing. */
  public @Nullable String text(Line line) {
    String cell = line.cell(column);
    if (format.isMissing(cell)) {
      return null;
    }
    if (isDecimal(cell)) {
      return cell.substring(0, Math.max(cell.indexOf('.'), cell.indexOf(',')));
    }
    return format.exported() || cell.length() > Text.LONGEST_LINE
        ? cell
        : ODD_SPACE.matcher(cell).replaceAll(" ");
  }

  private boolean isDecimal(String cell) {
    return !format.exported() && cell.endsWith("0") && WHOLE_AS_DECIMAL.matcher(cell).matches();
  }

  /** Returns the checked value, or null if it is missing. */
  public @Nullable String read(Line line) {
    String value = text(line);
    if (value == null) {
      return null;
    }
    if (!format.exported() || line.type(column) != CellType.TEXT) {
      SpreadsheetErrors.check(line, column);
    }
    if (line.type(column).isDate()) {
      throw Refusal.invalid(
          "A spreadsheet has turned this into a date. Format the column as text, and type it again.");
    }
    boolean cut =
        line.type(column).isNumber()
            && (value.length() > DIGITS_KEPT || !value.chars().allMatch(Character::isDigit));
    if (cut || Cells.isRounded(value)) {
      throw Refusal.invalid(
          "A spreadsheet has rounded this number. Format the column as text, and export it again from its source.");
    }
    identifier.check(value);
    return value;
  }

  /** Whether the cell was held as a number, and has no check digit that would show a lost zero. */
  public boolean mayHaveLostZeros(Line line) {
    String cell = line.cell(column);
    return (identifier.kind() == Identifier.Kind.PHONE || identifier.kind() == Identifier.Kind.TEXT)
        && !format.isMissing(cell)
        && !cell.startsWith("0")
        && (line.type(column).isNumber() || isDecimal(cell));
  }
}
