package org.riskset.format.cell;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.format.RowSource;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.json.Fields;

/**
 * A mapping's {@code format} settings. A null setting is detected, or else reported as a problem.
 *
 * @param sheets the sheets to read, by name or number; if empty, the one with the mapped columns
 * @param header whether the file has a row of column names
 * @param missing spellings of a missing value, besides a blank, {@code NA}, {@code N/A} and a full
 *     stop
 * @param exported whether Riskset wrote the file, in which case only a blank is missing
 * @param redcap for a REDCap export, the columns that its dictionary declares, if any
 */
public record ReadOptions(
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Character decimal,
    DateOptions dates,
    List<String> sheets,
    boolean header,
    MissingValues missing,
    boolean exported,
    @Nullable List<RedcapColumn> redcap) {

  /** The order of the parts of a numeric date. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** Which day to use when a date gives only a month or a year. */
  public enum PartialDates {
    /** The 15th, or 1 July. */
    MIDDLE,
    FIRST
  }

  /**
   * How the dates are written.
   *
   * @param swapped whether a spreadsheet swapped the day and month of the dates that it converted
   * @param epoch the day that a bare number 0 stands for
   */
  public record DateOptions(
      @Nullable DateOrder order,
      @Nullable Boolean swapped,
      @Nullable LocalDate epoch,
      @Nullable PartialDates partial) {}

  public static ReadOptions read(Fields fields) {
    fields.only(
        "encoding",
        "separator",
        "decimal",
        "dates",
        "swappedDates",
        "epoch",
        "partialDates",
        "sheet",
        "header",
        "missing",
        "redcap");
    return new ReadOptions(
        fields.optional("encoding", name -> charset(fields.text(name))).orElse(null),
        fields.optional("separator", name -> separator(fields.text(name))).orElse(null),
        fields.optional("decimal", name -> decimal(fields.text(name))).orElse(null),
        new DateOptions(
            fields.optional("dates", name -> fields.choice(name, DateOrder.class)).orElse(null),
            fields.optional("swappedDates", fields::flag).orElse(null),
            fields.optional("epoch", name -> epoch(fields.text(name))).orElse(null),
            fields
                .optional("partialDates", name -> fields.choice(name, PartialDates.class))
                .orElse(null)),
        fields.codes("sheet"),
        fields.optional("header", fields::flag).orElse(true),
        MissingValues.read(fields),
        false,
        RedcapColumn.readAll(fields));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw Refusal.malformed(
          "format.encoding cannot be %s. Give one such as UTF-8 or windows-1252.", quote(name));
    }
  }

  private static char separator(String text) {
    String mark = Map.of("tab", "\t", "space", " ").getOrDefault(text, text);
    if (mark.length() != 1 || "\"\r\n".contains(mark)) {
      throw Refusal.malformed("format.separator must be one character, tab or space.");
    }
    return mark.charAt(0);
  }

  private static char decimal(String text) {
    if (!text.equals(".") && !text.equals(",")) {
      throw Refusal.malformed("format.decimal must be \".\" or \",\".");
    }
    return text.charAt(0);
  }

  private static LocalDate epoch(String text) {
    try {
      return Ticks.toDate(Clock.DATE.parse(text));
    } catch (Refusal notADate) {
      throw Refusal.malformed("format.epoch must be a date, such as 1960-01-01.");
    }
  }

  /** An export has a decimal comma exactly when it has semicolons. */
  public ReadOptions ofExport(RowSource read) {
    char mark = read.isSeparatedBy(';') ? ',' : '.';
    return new ReadOptions(
        encoding,
        separator,
        requireNonNullElse(decimal, mark),
        dates,
        sheets,
        header,
        missing,
        true,
        redcap);
  }

  /** Accepts dates with no day. Profiling a file does not depend on which day is chosen. */
  public ReadOptions withAnyPartialDates() {
    DateOptions lenient =
        new DateOptions(
            dates.order(),
            dates.swapped(),
            dates.epoch(),
            requireNonNullElse(dates.partial(), PartialDates.MIDDLE));
    return new ReadOptions(
        encoding, separator, decimal, lenient, sheets, header, missing, exported, redcap);
  }

  public boolean isMissing(String cell) {
    return exported ? cell.isEmpty() : isAlwaysMissing(cell) || missing.contains(cell);
  }

  /** Whether the cell is missing even if the mapping does not list it. */
  public static boolean isAlwaysMissing(String cell) {
    return cell.isEmpty() || cell.equals("NA") || cell.equalsIgnoreCase("N/A") || cell.equals(".");
  }
}
