package org.riskset.format.xlsx;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.format.TableOutput;

/** Tables as the sheets of an xlsx workbook, streamed. Text is always stored as text. */
public final class WorkbookOutput implements TableOutput {
  /** The most rows that a sheet holds below its header. */
  public static final int MOST_ROWS = 1_048_575;

  private static final int ROWS_HELD = 1000;
  private static final int LONGEST_NAME = 28;
  private static final Set<String> DATED = Set.of("at", "origin", "born", "after", "period");
  private static final Pattern DATE =
      Pattern.compile("(19(0[1-9]|[1-9]\\d)|2\\d{3})-\\d\\d-\\d\\d");

  private final org.dhatim.fastexcel.Workbook book;
  private @Nullable Worksheet sheet;
  private List<String> columns = List.of();
  private int row;

  public WorkbookOutput(OutputStream out) {
    book = new org.dhatim.fastexcel.Workbook(out, "Riskset", null);
  }

  public static void checkFits(long rows) {
    if (rows > MOST_ROWS) {
      throw Refusal.tooLarge(
          "That is %s rows, and a sheet holds %s. Ask for CSV, or for fewer rows.",
          rows, MOST_ROWS);
    }
  }

  /** Ends the last sheet and begins another. */
  public void sheet(String name, List<String> names) throws IOException {
    sheet(name, names, names);
  }

  /** Begins a sheet whose headings differ from the columns' names. */
  public void sheet(String name, List<String> names, List<String> headings) throws IOException {
    if (sheet != null) {
      sheet.finish();
    }
    String plain = name.replaceAll("[^\\p{L}\\p{N} .,()-]", " ").strip();
    sheet =
        book.newWorksheet(
            plain.isEmpty() ? "-" : plain.substring(0, Math.min(plain.length(), LONGEST_NAME)));
    columns = names;
    row = 0;
    sheet.freezePane(0, 1);
    for (int column = 0; column < names.size(); column++) {
      sheet.width(column, Math.max(13, headings.get(column).length() + 3));
      sheet.value(0, column, headings.get(column));
      sheet.style(0, column).bold().set();
    }
  }

  @Override
  public void row(List<JsonNode> cells) {
    row++;
    for (int column = 0; column < cells.size(); column++) {
      put(requireNonNull(sheet), column, cells.get(column));
    }
    try {
      if (row % ROWS_HELD == 0) {
        requireNonNull(sheet).flush();
      }
    } catch (IOException gone) {
      throw new UncheckedIOException(gone);
    }
  }

  private void put(Worksheet on, int column, JsonNode cell) {
    if (cell.isNumber()) {
      on.value(row, column, cell.numberValue());
    } else if (cell.isBoolean()) {
      on.value(row, column, cell.booleanValue());
    } else if (cell.isTextual()
        && DATED.contains(columns.get(column))
        && DATE.matcher(cell.textValue()).matches()) {
      on.value(row, column, LocalDate.parse(cell.textValue()));
      on.style(row, column).format("yyyy-mm-dd").set();
    } else if (cell.isTextual() && !cell.textValue().isEmpty()) {
      on.inlineString(row, column, cell.textValue());
    }
  }

  @Override
  public void close() throws IOException {
    book.finish();
  }
}
