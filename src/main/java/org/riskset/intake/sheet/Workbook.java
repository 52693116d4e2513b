package org.riskset.intake.sheet;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.cohort.Message.quote;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.cohort.Numbers;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;

/** One sheet of an xlsx workbook. A formula gives the value that was saved with it. */
record Workbook(Path file, String sheet, boolean from1904) implements Source {
  private static final long MOST_UNPACKED = 2L << 30;

  /** Unlike the sheets, the strings and the styles are held in memory. */
  private static final long MOST_HELD = 128L << 20;

  private static final int MOST_PARTS = 1000;
  private static final int MOST_COMPRESSION = 200;
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|\\\\.|(?i)general");
  private static final Pattern CALENDAR = Pattern.compile("(?i)[dy]|mmm");
  private static final Pattern ZEROS = Pattern.compile("0{2,}");
  private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);

  static boolean isOne(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = HexFormat.of().formatHex(in.readNBytes(4));
      if (start.equals("d0cf11e0")) {
        throw new Unreadable(
            0,
            Message.of(
                "This is an old xls workbook, or one with a password. Save it as xlsx without one, or as CSV."));
      }
      return start.equals("504b0304");
    }
  }

  /** The sheet that the mapping names, by name or by number, or else every visible one. */
  static List<Source> readings(Path file, Format format) {
    try {
      checkSize(file);
      try (ReadableWorkbook book = new ReadableWorkbook(file.toFile())) {
        List<String> names =
            format.sheet() == null
                ? book.getSheets()
                    .filter(s -> s.getVisibility() == SheetVisibility.VISIBLE)
                    .map(s -> s.getName())
                    .toList()
                : List.of(named(book.getSheets().map(s -> s.getName()).toList(), format.sheet()));
        return names.stream()
            .<Source>map(name -> new Workbook(file, name, book.isDate1904()))
            .toList();
      }
    } catch (IOException | RuntimeException failure) {
      throw damaged(failure);
    }
  }

  private static String named(List<String> names, String wanted) {
    return names.stream()
        .filter(name -> Spelling.fold(name).equals(Spelling.fold(wanted)))
        .findFirst()
        .or(
            () ->
                IntStream.range(0, names.size())
                    .filter(i -> wanted.equals("" + (i + 1)))
                    .mapToObj(names::get)
                    .findFirst())
        .orElseThrow(
            () ->
                new Unreadable(
                    0,
                    Message.of(
                        "The workbook has no sheet %s. %s",
                        quote(wanted), Words.remedy(wanted, names))));
  }

  /** By the sizes that the archive declares, which are then held against what it unpacks to. */
  private static void checkSize(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      List<? extends ZipEntry> parts = zip.stream().limit(MOST_PARTS + 1).toList();
      double total = parts.stream().mapToDouble(ZipEntry::getSize).sum();
      boolean heldTooMuch =
          parts.stream()
              .anyMatch(
                  part ->
                      !part.getName().matches(".*/(worksheets|media)/.*")
                          && part.getSize() > MOST_HELD);
      if (parts.size() > MOST_PARTS
          || heldTooMuch
          || total
              > (double)
                  Math.min(MOST_UNPACKED, (16 << 20) + MOST_COMPRESSION * Files.size(file))) {
        throw Refusal.tooLarge(
            "The workbook unpacks to more than can be read. Save the sheet as CSV.");
      }
      for (ZipEntry part : parts) {
        try (InputStream in = zip.getInputStream(part)) {
          in.skipNBytes(part.getSize());
          if (in.read() >= 0) {
            throw new ZipException("A part is longer than it says");
          }
        }
      }
    }
  }

  private static Refusal damaged(Exception failure) {
    return failure instanceof Refusal refusal
        ? refusal
        : new Unreadable(
            0,
            Message.of(
                "This is not an xlsx workbook, or it is damaged. Save it again as xlsx or CSV; unpack a zip archive first."));
  }

  @Override
  public void read(Predicate<Line> action) {
    try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), WITH_FORMATS);
        Stream<Row> stream = book.findSheet(sheet).orElseThrow().openStream()) {
      Iterator<Row> rows = stream.iterator();
      Map<String, Boolean> dated = new HashMap<>();
      for (Line line = next(rows, dated); line != null; line = next(rows, dated)) {
        if (line.filled() > 0 && !action.test(line)) {
          return;
        }
      }
    } catch (IOException | ExcelReaderException failure) {
      throw damaged(failure);
    }
  }

  private @Nullable Line next(Iterator<Row> rows, Map<String, Boolean> dated) {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      Row row = rows.next();
      BitSet typed = new BitSet();
      List<String> cells = new ArrayList<>();
      for (Cell cell : row) {
        boolean number = cell != null && cell.getValue() instanceof BigDecimal;
        boolean date = number && isDate(cell, dated);
        typed.set(cells.size(), number && !date);
        cells.add(cell == null ? "" : number ? number(cell, date) : text(cell));
      }
      return new Line(row.getRowNum(), cells, typed);
    } catch (RuntimeException failure) {
      throw damaged(failure);
    }
  }

  private static boolean isDate(Cell cell, Map<String, Boolean> dated) {
    int id = requireNonNullElse(cell.getDataFormatId(), 0);
    boolean builtIn = (id >= 14 && id <= 17) || id == 22;
    return builtIn
        || dated.computeIfAbsent(
            requireNonNullElse(cell.getDataFormatString(), ""),
            format -> CALENDAR.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }

  private String number(Cell cell, boolean date) {
    double value = ((BigDecimal) cell.getValue()).doubleValue();
    // An empty cell that a formula has copied shows as day 0, and is better refused than read.
    if (date && value >= (from1904 ? 1 : DateReader.FIRST_SERIAL) && value < 3e6) {
      return serialZero().plusDays((long) Math.floor(value + 1e-8)).toString();
    }
    String text = Numbers.text(value);
    String format = requireNonNullElse(cell.getDataFormatString(), "");
    boolean padded = value >= 0 && Numbers.isWhole(value) && ZEROS.matcher(format).matches();
    return padded ? "0".repeat(Math.max(0, format.length() - text.length())) + text : text;
  }

  private static String text(Cell cell) {
    if (cell.getValue() instanceof Boolean flag) {
      return flag ? "TRUE" : "FALSE";
    }
    boolean unsaved = cell.getFormula() != null && cell.getRawValue() == null;
    return unsaved
        ? "=" + cell.getFormula()
        : Spelling.trim(
            Objects.toString(cell.getValue(), Objects.toString(cell.getRawValue(), "")));
  }

  @Override
  public LocalDate serialZero() {
    return from1904 ? LocalDate.of(1904, 1, 1) : Source.super.serialZero();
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
    return Message.of("Read from the workbook's sheet %s.", quote(sheet));
  }
}
