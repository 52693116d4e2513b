package org.riskset.format.workbook;

import java.io.IOException;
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

/** One sheet of a workbook, in any format. A formula gives the value that was saved with it. */
public record WorkbookSheet(StoredSheet sheet) implements RowSource {
  private static final int SECONDS_A_DAY = 86_400;
  private static final double LAST_SERIAL = 2_958_465;

  public static List<RowSource> of(List<? extends StoredSheet> sheets) {
    return sheets.stream().<RowSource>map(WorkbookSheet::new).toList();
  }

  public static Unreadable damaged() {
    return new Unreadable(
        0, Message.of("The workbook is damaged, or was cut short. Save it again as xlsx or CSV."));
  }

  public static Unreadable hasPassword() {
    return new Unreadable(
        0, Message.of("The workbook has a password. Save it without one, or as CSV."));
  }

  public static Unreadable otherDocument() {
    return new Unreadable(
        0,
        Message.of(
            "This is an office document, but not a workbook. Copy its table into a spreadsheet, and save that as xlsx or CSV."));
  }

  public static Unreadable wordDocument() {
    return new Unreadable(
        0,
        Message.of(
            "This is a Word document. Copy its table into a spreadsheet, and save that as xlsx or CSV."));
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

  private Line line(SheetRow row, MergedCells merged) {
    List<String> cells = new ArrayList<>();
    List<CellType> types = new ArrayList<>();
    for (SheetRow.Cell cell : row.cells()) {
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

  private CellType type(SheetRow.Cell cell) {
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
        && (!serialZero().equals(StoredSheet.FROM_1900)
            ? serial >= 1
            : serial >= RowSource.FIRST_SERIAL || serial == 0 || serial == 1 || serial == 2);
  }

  private static double number(SheetRow.Cell cell) {
    return Numbers.parse(cell.value().strip()).orElseThrow(WorkbookSheet::damaged);
  }

  private String text(SheetRow.Cell cell, CellType type) {
    if (cell.type() == SheetRow.Type.ISO_DATE) {
      // Use the day that the cell shows, and ignore a time zone that its writer added.
      return cell.value().strip().replaceFirst("(T00:00:00(\\.0+)?)?Z?$", "");
    }
    if (cell.type() != SheetRow.Type.NUMBER) {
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
    return sheet.serialZero();
  }

  @Override
  public boolean isRectangular() {
    return sheet.isRectangular();
  }

  @Override
  public @Nullable Character impliedDecimal() {
    return null;
  }

  @Override
  public Message description() {
    return sheet.description();
  }
}
