package org.riskset.format.xls;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.RecalcIdRecord;
import org.apache.poi.hssf.record.RecordInputStream;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.WriteAccessRecord;
import org.apache.poi.hssf.record.common.UnicodeString;
import org.riskset.format.workbook.CellStyle;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.WorkbookLimits;

/**
 * A workbook's sheets, and the strings and styles that they share. An {@link IOException} means
 * that the file is damaged.
 */
final class XlsFile {
  /** What a string takes in memory besides its characters, in bytes. */
  private static final int STRING_OVERHEAD = 48;

  private static final int MOST_STYLES = 1 << 16;

  private final Path path;
  private final List<XlsSheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final Map<String, CellStyle> formats = new HashMap<>();
  private final List<String> formatOfStyle = new ArrayList<>();
  private long heldBytes;
  private boolean from1904;
  private boolean savedByExcel;
  private boolean savedByLibreOffice;

  private XlsFile(Path path) {
    this.path = path;
    CellStyle.BUILT_IN.forEach((id, code) -> formats.put(id, CellStyle.of(code)));
  }

  static XlsFile read(Path path) throws IOException {
    XlsFile file = new XlsFile(path);
    try (Records records = file.open()) {
      for (short type = records.next(); type != EOFRecord.sid; type = records.next()) {
        file.take(type, records);
      }
    }
    if (file.sheets.stream().map(XlsSheet::offset).distinct().count() < file.sheets.size()) {
      throw new IOException("Two sheets start at one place");
    }
    WorkbookLimits.check(
        file.sheets.stream().mapToDouble(XlsSheet::offset).sum(), WorkbookLimits.MOST_PASSED_OVER);
    return file;
  }

  private void take(short type, Records records) throws IOException {
    switch (type) {
      case BoundSheetRecord.sid -> {
        sheets.add(new XlsSheet(this, records.parse(BoundSheetRecord::new)));
        WorkbookLimits.check(sheets.size(), WorkbookLimits.MOST_SHEETS);
      }
      case FormatRecord.sid -> {
        FormatRecord format = records.parse(FormatRecord::new);
        formats.put("" + format.getIndexCode(), CellStyle.of(format.getFormatString()));
      }
      case ExtendedFormatRecord.sid -> {
        formatOfStyle.add("" + records.parse(ExtendedFormatRecord::new).getFormatIndex());
        WorkbookLimits.check(formatOfStyle.size(), MOST_STYLES);
      }
      case SSTRecord.sid -> readStrings(records);
      case DateWindow1904Record.sid -> from1904 = records.parse(RecordInputStream::readShort) != 0;
      case RecalcIdRecord.sid -> savedByExcel = true;
      case WriteAccessRecord.sid ->
          savedByLibreOffice =
              records.parse(WriteAccessRecord::new).getUsername().strip().equals("Calc");
      default -> {}
    }
  }

  /** Some programs count the strings wrongly, so a cell that lacks its string is the test. */
  private void readStrings(Records records) throws IOException {
    var unusedCounts = records.parse(RecordInputStream::readLong);
    while (records.hasMore()) {
      String string = records.parse(UnicodeString::new).getString();
      strings.add(string);
      heldBytes += STRING_OVERHEAD + string.length();
      WorkbookLimits.check((double) heldBytes, WorkbookLimits.MOST_HELD);
    }
  }

  Records open() throws IOException {
    return Records.open(path);
  }

  List<XlsSheet> sheets() {
    return sheets;
  }

  LocalDate serialZero() {
    return from1904 ? StoredSheet.FROM_1904 : StoredSheet.FROM_1900;
  }

  /**
   * Whether the formulas' saved values are known to be real results. A library that edits Excel's
   * file asks for a recalculation; LibreOffice always asks, and always calculates.
   */
  boolean wasCalculated(boolean asksForRecalculation) {
    return savedByLibreOffice || (savedByExcel && !asksForRecalculation);
  }

  boolean isFromLibreOffice() {
    return savedByLibreOffice;
  }

  CellStyle style(short index) {
    int position = Short.toUnsignedInt(index);
    return position < formatOfStyle.size()
        ? formats.getOrDefault(formatOfStyle.get(position), CellStyle.GENERAL)
        : CellStyle.GENERAL;
  }

  String sharedString(int index) throws IOException {
    if (index < 0 || index >= strings.size()) {
      throw new IOException("A shared string is missing");
    }
    return strings.get(index);
  }
}
