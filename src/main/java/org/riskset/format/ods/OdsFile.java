package org.riskset.format.ods;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.riskset.format.file.UnpackedSize;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.WorkbookLimits;
import org.riskset.format.workbook.WorkbookSheet;
import org.riskset.format.workbook.XmlPart;
import org.riskset.format.zip.ZipArchive;

/** The first pass over a spreadsheet, whose sheets and most of whose styles are in one XML file. */
final class OdsFile {
  static final String CONTENT = "content.xml";
  private static final String STYLES = "styles.xml";
  private static final String MANIFEST = "META-INF/manifest.xml";

  private final Path path;
  private final OdsStyles styles = new OdsStyles();
  private final List<OdsSheet> sheets = new ArrayList<>();
  private LocalDate serialZero = StoredSheet.FROM_1900;
  private boolean isSpreadsheet;
  private long passedOver;
  private long mergedRanges;

  /** What the cells would take as text. One element may stand for millions of them. */
  private double cellBytes;

  private OdsFile(Path path) {
    this.path = path;
  }

  /** Returns the sheets. An {@link IOException} means that the file is damaged. */
  static List<OdsSheet> read(Path path) throws IOException {
    OdsFile file = new OdsFile(path);
    try (ZipArchive zip = ZipArchive.open(path)) {
      WorkbookLimits.checkZipped(zip, path);
      checkNoPassword(zip);
      if (zip.has(STYLES)) {
        try (XmlPart xml = new XmlPart(zip.read(STYLES))) {
          while (xml.next()) {
            file.styles.see(xml);
          }
        }
      }
      try (XmlPart xml = new XmlPart(zip.read(CONTENT))) {
        file.readContent(xml);
      }
    }
    if (!file.isSpreadsheet) {
      throw WorkbookSheet.otherDocument();
    }
    return file.sheets;
  }

  private static void checkNoPassword(ZipArchive zip) throws IOException {
    if (zip.has(MANIFEST)) {
      try (XmlPart xml = new XmlPart(zip.read(MANIFEST))) {
        while (xml.next()) {
          if (xml.is("encryption-data")) {
            throw WorkbookSheet.hasPassword();
          }
        }
      }
    }
  }

  private void readContent(XmlPart xml) throws IOException {
    while (xml.next()) {
      isSpreadsheet |= xml.is("spreadsheet");
      if (isSpreadsheet && OdsSheet.startsAt(xml)) {
        readSheet(xml);
      } else if (xml.is("null-date") && !xml.attribute("date-value").isEmpty()) {
        serialZero = day(xml.attribute("date-value"));
      } else {
        styles.see(xml);
      }
    }
  }

  private static LocalDate day(String stored) throws IOException {
    try {
      LocalDate day = LocalDate.parse(stored.replaceFirst("[TZ].*", ""));
      if (day.getYear() >= 1 && day.getYear() <= 9999) {
        return day;
      }
    } catch (DateTimeException malformed) {
      throw new IOException(malformed);
    }
    throw new IOException("Day zero is out of range");
  }

  private void readSheet(XmlPart xml) throws IOException {
    String name = xml.attribute("name");
    boolean visible = styles.isVisible(xml.attribute("style-name"));
    passedOver += xml.position();
    WorkbookLimits.check((double) passedOver, WorkbookLimits.MOST_PASSED_OVER);
    long limit = UnpackedSize.limitFor(path);
    List<CellRange> merged = new ArrayList<>();
    OdsRows rows = new OdsRows(xml, styles, serialZero);
    for (OdsRows.Run run = rows.next(); run != null; run = rows.next()) {
      cellBytes += (double) run.count() * (double) run.bytesInEach();
      WorkbookLimits.check(cellBytes, limit);
      mergedRanges += (long) run.count() * run.merged().size();
      WorkbookLimits.check((double) mergedRanges, WorkbookLimits.MOST_MERGED);
      merged.addAll(run.allMerged());
    }
    sheets.add(new OdsSheet(path, sheets.size(), name, visible, serialZero, merged, styles));
    WorkbookLimits.check(sheets.size(), WorkbookLimits.MOST_SHEETS);
  }
}
