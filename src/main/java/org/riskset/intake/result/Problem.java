package org.riskset.intake.result;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Text;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.column.DateDoubt;
import org.riskset.format.table.Sheet;

/**
 * A fault in a file, with its location.
 *
 * @param sheet the row's sheet, if several are read
 * @param row the row's number in a spreadsheet or the line's in FHIR, or null if the fault concerns
 *     the whole file
 * @param remedy the setting that would fix it, if there is one
 * @param origin present only for FHIR
 */
public record Problem(
    @Nullable String sheet,
    @Nullable Integer row,
    @Nullable String column,
    @Nullable String value,
    @Nullable String patient,
    Reason reason,
    Message message,
    @Nullable Remedy remedy,
    @Nullable Origin origin) {

  /** The file of a FHIR export that has a fault, and the resource if that could be read. */
  public record Origin(String file, @Nullable String resource) {
    /** Names a line, to follow the word "row" or "line" in a message. */
    public static Message place(int line, String file) {
      return Message.of("%s of %s", line, Message.quote(file));
    }
  }

  /** The reasons under which skipped patients are counted. These names are part of the API. */
  public enum Reason {
    /** The file as a whole cannot be used, so nothing can be skipped. */
    FILE,
    MISSHAPEN_ROW,
    BLANK_ID,
    REPEATED_ID,
    /** The id equals a known one but for leading zeros or letter case. */
    SIMILAR_ID,
    /** Another patient, in the file or in the cohort, has the same unique identifier. */
    REPEATED_IDENTIFIER,
    BAD_VALUE,
    MISSING_DATE,
    /** Rows of one patient disagree, or overlap. */
    INCONSISTENT_ROWS,
    /** Such as an outcome before the entry. */
    IMPOSSIBLE_HISTORY,
    /** The file only adds to known patients, and this is not one. */
    NOT_LINKED,
    /** The patient is not at one of the caller's sites. */
    OTHER_SITE,
    /** It contradicts what is recorded. */
    CONFLICT
  }

  public static Problem ofFile(Message message) {
    return ofFile(null, null, message, null);
  }

  public static Problem ofFile(
      @Nullable Integer row, @Nullable String column, Message message, @Nullable Remedy remedy) {
    return new Problem(null, row, column, null, null, Reason.FILE, message, remedy, null);
  }

  /** A fault in a line of FHIR that cannot be read as a resource. */
  public static Problem ofLine(String file, int line, Reason reason, Message message) {
    return new Problem(null, line, null, null, null, reason, message, null, new Origin(file, null));
  }

  /** Column −1 stands for the whole row. */
  public static Problem of(
      Sheet sheet,
      Line line,
      int column,
      @Nullable String patient,
      Reason reason,
      Message message) {
    return new Problem(
        line.sheet(),
        line.row(),
        column < 0 ? null : sheet.columns().get(column),
        column < 0 ? null : shortened(line.cell(column)),
        patient,
        reason,
        message,
        null,
        null);
  }

  /** Makes one problem for each example cell of the ambiguity. */
  public static List<Problem> of(Sheet sheet, DateDoubt doubt) {
    return doubt.cells().stream()
        .map(cell -> of(sheet, cell.line(), cell.column(), null, Reason.FILE, doubt.message()))
        .map(problem -> problem.with(doubt.remedy()))
        .toList();
  }

  /** A cell, cut short if it is too long to show. */
  public static String shortened(String cell) {
    return cell.length() <= Text.LONGEST_LINE
        ? cell
        : cell.substring(0, cell.offsetByCodePoints(0, Text.LONGEST_LINE / 2)) + "…";
  }

  public Problem with(@Nullable Remedy other) {
    return new Problem(sheet, row, column, value, patient, reason, message, other, origin);
  }

  public Problem ofPatient(@Nullable String id) {
    return new Problem(sheet, row, column, value, id, reason, message, remedy, origin);
  }

  /** Names its row, which it must have, with its sheet or its file. */
  public Message place() {
    int number = requireNonNull(row);
    return origin == null ? Line.place(number, sheet) : Origin.place(number, origin.file());
  }
}
