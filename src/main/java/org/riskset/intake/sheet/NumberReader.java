package org.riskset.intake.sheet;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;

/**
 * Reads a file's numbers, having first seen them all. A cell such as 1.234 follows the other cells
 * of its column, or else those of the file; if they do not say, it is not guessed.
 */
public final class NumberReader {
  private static final int POINT = 1;
  private static final int COMMA = 2;

  private final @Nullable Character given;
  private final boolean pointImplied;
  private final int[] marks;
  private int allMarks;

  public NumberReader(Sheet sheet, Format format) {
    given = format.decimal();
    pointImplied = sheet.source().impliedDecimal() != null;
    marks = new int[sheet.columns().size()];
  }

  public void survey(Line line, int column) {
    if (!line.typed().get(column)) {
      NumberText text = NumberText.of(line.cell(column));
      if (Double.isNaN(text.withPoint()) != Double.isNaN(text.withComma())) {
        marks[column] |= Double.isNaN(text.withComma()) ? POINT : COMMA;
        allMarks |= marks[column];
      }
    }
  }

  public double read(Line line, int column) {
    String cell = line.cell(column);
    if (line.typed().get(column)) {
      return Double.parseDouble(cell);
    }
    NumberText text = NumberText.of(cell);
    if (!text.isNumber()) {
      throw Refusal.invalid(
          "It is not a number. If it stands for a missing value, list it in format.missing.");
    }
    if (given == null && !text.isAmbiguous()) {
      return text.value();
    }
    double value = mark(column) == POINT ? text.withPoint() : text.withComma();
    if (Double.isNaN(value)) {
      throw Refusal.invalid("It is not a number with the decimal mark that format.decimal gives.");
    }
    return value;
  }

  private int mark(int column) {
    if (given != null) {
      return given == '.' ? POINT : COMMA;
    }
    int seen =
        marks[column] != 0 ? marks[column] : allMarks != 0 ? allMarks : pointImplied ? POINT : 0;
    if (seen != POINT && seen != COMMA) {
      throw Refusal.invalid(
          "Its mark may be a decimal mark or a thousands separator. Set format.decimal to \".\" or \",\".");
    }
    return seen;
  }

  public List<Message> notes() {
    return given == null && (allMarks & COMMA) != 0
        ? List.of(Message.of("Decimal commas were found."))
        : List.of();
  }
}
