package org.riskset.format.xlsx;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.format.Unreadable;
import org.riskset.format.workbook.CellStyle;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.WorkbookLimits;
import org.riskset.format.workbook.WorkbookSheet;
import org.riskset.format.workbook.XmlPart;
import org.riskset.format.zip.ZipArchive;

/**
 * A workbook's sheets, and the strings and styles that they share. An {@link IOException} means
 * that the file is not a workbook, or is damaged.
 */
final class XlsxFile {

  private record Link(String id, String role, String part) {}

  private final Path path;
  private final List<XlsxSheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private List<CellStyle> styles = List.of();
  private boolean from1904;
  private boolean asksForRecalculation;

  private XlsxFile(Path path) {
    this.path = path;
  }

  static XlsxFile read(Path path) throws IOException {
    XlsxFile file = new XlsxFile(path);
    try (ZipArchive zip = file.open()) {
      WorkbookLimits.checkZipped(zip, path);
      String book = linked(zip, links(zip, ""), "officeDocument").orElse("xl/workbook.xml");
      checkKind(book);
      List<Link> links = links(zip, book);
      file.readSheets(zip, book, links);
      file.readShared(zip, links);
    }
    return file;
  }

  /** Refuses the other documents that Office packs in the same way, by their main part. */
  private static void checkKind(String main) {
    if (main.endsWith(".bin")) {
      throw new Unreadable(
          0, Message.of("This is a binary workbook (xlsb). Save it as xlsx or CSV."));
    }
    if (main.startsWith("word/")) {
      throw WorkbookSheet.wordDocument();
    }
    if (main.startsWith("ppt/")) {
      throw WorkbookSheet.otherDocument();
    }
  }

  private void readSheets(ZipArchive zip, String book, List<Link> links) throws IOException {
    try (XmlPart xml = heldPart(zip, book)) {
      while (xml.next() && sheets.size() <= WorkbookLimits.MOST_SHEETS) {
        from1904 |= xml.is("workbookPr") && xml.flag("date1904");
        asksForRecalculation |= xml.is("calcPr") && xml.flag("fullCalcOnLoad");
        if (xml.is("sheet")) {
          String name = XlsxText.unescape(xml.attribute("name"));
          boolean visible = List.of("", "visible").contains(xml.attribute("state"));
          links.stream()
              .filter(link -> link.id().equals(xml.attribute("id")))
              .filter(link -> link.role().equals("worksheet"))
              .findFirst()
              .ifPresent(link -> sheets.add(new XlsxSheet(this, name, link.part(), visible)));
        }
      }
    }
    if (sheets.stream().map(XlsxSheet::part).distinct().count() < sheets.size()) {
      throw new IOException("Two sheets are the same part");
    }
  }

  private void readShared(ZipArchive zip, List<Link> links) throws IOException {
    String stylesPart = linked(zip, links, "styles").orElse("xl/styles.xml");
    if (zip.has(stylesPart)) {
      try (XmlPart xml = heldPart(zip, stylesPart)) {
        styles = readStyles(xml);
      }
    }
    String stringsPart = linked(zip, links, "sharedStrings").orElse("xl/sharedStrings.xml");
    if (zip.has(stringsPart)) {
      try (XmlPart xml = heldPart(zip, stringsPart)) {
        while (xml.next()) {
          if (xml.is("si")) {
            strings.add(XlsxText.rich(xml));
          }
        }
      }
    }
  }

  /** The styles that cells refer to, in order. */
  private static List<CellStyle> readStyles(XmlPart xml) throws IOException {
    Map<String, String> codes = new HashMap<>(CellStyle.BUILT_IN);
    List<CellStyle> styles = new ArrayList<>();
    while (xml.next()) {
      if (xml.is("numFmts")) {
        while (xml.nextWithin("numFmts")) {
          codes.put(xml.attribute("numFmtId"), xml.attribute("formatCode"));
        }
      } else if (xml.is("cellXfs")) {
        while (xml.nextWithin("cellXfs")) {
          if (xml.is("xf")) {
            styles.add(CellStyle.of(codes.getOrDefault(xml.attribute("numFmtId"), "")));
          }
        }
      }
    }
    return styles;
  }

  /**
   * Returns the parts that one part refers to, or those of the archive itself if {@code part} is
   * blank.
   */
  private static List<Link> links(ZipArchive zip, String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    List<Link> links = new ArrayList<>();
    if (zip.has(list)) {
      try (XmlPart xml = heldPart(zip, list)) {
        while (xml.next() && links.size() <= WorkbookLimits.MOST_SHEETS) {
          String target = xml.attribute("Target").replace('\\', '/');
          String type = xml.attribute("Type");
          links.add(
              new Link(
                  xml.attribute("Id"),
                  type.substring(type.lastIndexOf('/') + 1),
                  target.startsWith("/")
                      ? target.substring(1)
                      : (folder + target).replaceFirst("^[^/]+/\\.\\./", "").replace("./", "")));
        }
      }
    }
    return links;
  }

  private static Optional<String> linked(ZipArchive zip, List<Link> links, String role) {
    return links.stream()
        .filter(link -> link.role().equals(role) && zip.has(link.part()))
        .map(Link::part)
        .findFirst();
  }

  private static XmlPart heldPart(ZipArchive zip, String name) throws IOException {
    WorkbookLimits.check((double) zip.size(name), WorkbookLimits.MOST_HELD);
    return new XmlPart(zip.read(name));
  }

  ZipArchive open() throws IOException {
    return ZipArchive.open(path);
  }

  List<XlsxSheet> sheets() {
    return sheets;
  }

  LocalDate serialZero() {
    return from1904 ? StoredSheet.FROM_1904 : StoredSheet.FROM_1900;
  }

  boolean asksForRecalculation() {
    return asksForRecalculation;
  }

  CellStyle style(int index) {
    return index >= 0 && index < styles.size() ? styles.get(index) : CellStyle.GENERAL;
  }

  String sharedString(int index) throws IOException {
    if (index < 0 || index >= strings.size()) {
      throw new IOException("A shared string is missing");
    }
    return strings.get(index);
  }
}
