package org.riskset.format.ods;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.XmlPart;
import org.riskset.format.zip.ZipArchive;

/**
 * One sheet.
 *
 * @param index how many sheets precede it
 */
record OdsSheet(
    Path file,
    int index,
    String name,
    boolean isVisible,
    LocalDate serialZero,
    List<CellRange> merged,
    OdsStyles styles)
    implements StoredSheet {
  /** Below the root, the body and the spreadsheet. Charts and links have deeper tables. */
  private static final int DEPTH = 4;

  static boolean startsAt(XmlPart xml) {
    return xml.depth() == DEPTH && xml.is("table");
  }

  @Override
  public void read(Predicate<SheetRow> action) throws IOException {
    try (ZipArchive zip = ZipArchive.open(file);
        XmlPart xml = new XmlPart(zip.read(OdsFile.CONTENT))) {
      for (int found = 0; found <= index; found += startsAt(xml) ? 1 : 0) {
        if (!xml.next()) {
          throw new IOException("A sheet is missing");
        }
      }
      OdsRows rows = new OdsRows(xml, styles, serialZero);
      for (OdsRows.Run run = rows.next(); run != null; run = rows.next()) {
        for (int repeat = 0; repeat < run.count(); repeat++) {
          if (!action.test(run.row(repeat))) {
            return;
          }
        }
      }
    }
  }
}
