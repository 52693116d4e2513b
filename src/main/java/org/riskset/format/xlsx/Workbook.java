package org.riskset.format.xlsx;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.RowSource;
import org.riskset.format.Spelling;
import org.riskset.format.Unreadable;

/** One sheet of an xlsx workbook. A formula gives the value that was saved with it. */
public record Workbook(XlsxSheet sheet, boolean from1904) implements RowSource {
  private static final int SECONDS_A_DAY = 86_400;
  private static final double LAST_SERIAL = 2_958_465;

  /** Every sheet, hidden ones included. */
  static List<Workbook> sheetsOf(Path file) {
    try {
      XlsxFile book = XlsxFile.read(file);
      return book.sheets().stream().map(sheet -> new Workbook(sheet, book.from1904())).toList();
    } catch (IOException | IllegalArgumentException failure) {
      throw damaged();
    }
  }

  private static Unreadable damaged() {
    return new Unreadable(
        0,
        Message.of(
            "This is not an xlsx workbook, or it is damaged. Save it again as xlsx or CSV; unpack a zip archive first."));
  }

  @Override
  public String name() {
    return sheet.name();
  }

  @Override
  public boolean isVisible() {
    return sheet.isVisible();
  }

  @Override
  public void read(Predicate<Line> action) {
    try {
      MergedCells merged = new MergedCells(sheet.merged());
      sheet.read(
          row -> {
            Line line = line(row, merged);
            return line.unmerged().filled() == 0 || action.test(line);
          });
    } catch (IOException failure) {
      throw damaged();
    }
  }

  private Line line(XlsxRow row, MergedCells merged) {
    List<String> cells = new ArrayList<>();
    List<CellType> types = new ArrayList<>();
    for (XlsxRow.Cell cell : row.cells()) {
      while (cells.size() < cell.column()) {
        cells.add("");
        types.add(CellType.TEXT);
      }
      CellType type = type(cell);
      types.add(type);
      cells.add(text(cell, type));
    }
    BitSet filled = merged.fill(row.number(), cells, types);
    return new Line(row.number(), cells, types, filled, row.hidden(), null);
  }

  private CellType type(XlsxRow.Cell cell) {
    CellStyle.Display display = cell.style().display();
    CellType date = display == CellStyle.Display.MONTH ? CellType.MONTH : CellType.DATE;
    return switch (cell.type()) {
      case TEXT -> CellType.TEXT;
      case ERROR -> CellType.ERROR;
      case UNCALCULATED -> CellType.UNCALCULATED;
      case ISO_DATE -> date;
      case NUMBER ->
          switch (display) {
            case NUMBER -> CellType.NUMBER;
            case PERCENTAGE -> CellType.PERCENTAGE;
            case DATE, MONTH -> isDate(number(cell)) ? date : CellType.TEXT;
          };
    };
  }

  /**
   * Spreadsheets disagree on January and February 1900. Of those serials only 0 to 2 are accepted,
   * since they stand for a zero date.
   */
  private boolean isDate(double serial) {
    return serial <= LAST_SERIAL
        && (from1904
            ? serial >= 1
            : serial >= RowSource.FIRST_SERIAL || serial == 0 || serial == 1 || serial == 2);
  }

  private static double number(XlsxRow.Cell cell) {
    return Numbers.parse(cell.value().strip()).orElseThrow(Workbook::damaged);
  }

  private String text(XlsxRow.Cell cell, CellType type) {
    if (cell.type() == XlsxRow.Type.ISO_DATE) {
      // Use the day that the cell shows, and ignore a time zone that its writer added.
      return cell.value().strip().replaceFirst("(T00:00:00(\\.0+)?)?Z?$", "");
    }
    if (cell.type() != XlsxRow.Type.NUMBER) {
      return Spelling.trim(cell.value());
    }
    double value = number(cell);
    if (type.isDate()) {
      LocalDateTime time =
          serialZero().atStartOfDay().plusSeconds(Math.round(value * SECONDS_A_DAY));
      LocalDate day = serialZero().plusDays((long) Math.floor(value + 1e-8));
      return time.toLocalTime().equals(LocalTime.MIDNIGHT) ? day.toString() : time.toString();
    }
    String text = Numbers.text(value);
    boolean padded = value >= 0 && Numbers.isWhole(value);
    return padded ? "0".repeat(Math.max(0, cell.style().digits() - text.length())) + text : text;
  }

  @Override
  public LocalDate serialZero() {
    return from1904 ? LocalDate.of(1904, 1, 1) : RowSource.super.serialZero();
  }

  @Override
  public boolean isRectangular() {
    return false;
  }

  @Override
  public @Nullable Character impliedDecimal() {
    return null;
  }

  @Override
  public Message description() {
    return Message.of("Read from the workbook's sheet %s.", quote(name()));
  }
}
