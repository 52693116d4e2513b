package org.riskset.format.xlsx;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.riskset.base.Refusal;

/**
 * A workbook's sheets, and the strings and styles that they share. An {@link IOException} means
 * that the file is not a workbook, or is damaged.
 */
public final class XlsxFile {
  private static final long MOST_UNPACKED = 2L << 30;

  /** Unlike the sheets, the strings and the styles are held in memory. */
  private static final long MOST_HELD = 128L << 20;

  private static final int MOST_PARTS = 1000;
  private static final int MOST_COMPRESSION = 200;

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

  public static XlsxFile read(Path path) throws IOException {
    XlsxFile file = new XlsxFile(path);
    try (ZipFile zip = file.open()) {
      checkSize(zip, Files.size(path));
      String book = linked(zip, links(zip, ""), "officeDocument").orElse("xl/workbook.xml");
      List<Link> links = links(zip, book);
      file.readSheets(zip, book, links);
      file.readShared(zip, links);
    }
    return file;
  }

  private void readSheets(ZipFile zip, String book, List<Link> links) throws IOException {
    try (XmlPart xml = heldPart(zip, book)) {
      while (xml.next() && sheets.size() <= MOST_PARTS) {
        from1904 |= xml.is("workbookPr") && xml.flag("date1904");
        asksForRecalculation |= xml.is("calcPr") && xml.flag("fullCalcOnLoad");
        if (xml.is("sheet")) {
          String name = XmlPart.unescape(xml.attribute("name"));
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

  private void readShared(ZipFile zip, List<Link> links) throws IOException {
    String stylesPart = linked(zip, links, "styles").orElse("xl/styles.xml");
    if (entry(zip, stylesPart).isPresent()) {
      try (XmlPart xml = heldPart(zip, stylesPart)) {
        styles = CellStyle.readAll(xml);
      }
    }
    String stringsPart = linked(zip, links, "sharedStrings").orElse("xl/sharedStrings.xml");
    if (entry(zip, stringsPart).isPresent()) {
      try (XmlPart xml = heldPart(zip, stringsPart)) {
        while (xml.next()) {
          if (xml.is("si")) {
            strings.add(xml.richText());
          }
        }
      }
    }
  }

  /**
   * Returns the parts that one part refers to, or those of the archive itself if {@code part} is
   * blank.
   */
  private static List<Link> links(ZipFile zip, String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    List<Link> links = new ArrayList<>();
    if (entry(zip, list).isPresent()) {
      try (XmlPart xml = heldPart(zip, list)) {
        while (xml.next() && links.size() <= MOST_PARTS) {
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

  private static Optional<String> linked(ZipFile zip, List<Link> links, String role) {
    return links.stream()
        .filter(link -> link.role().equals(role) && entry(zip, link.part()).isPresent())
        .map(Link::part)
        .findFirst();
  }

  private static Optional<? extends ZipEntry> entry(ZipFile zip, String name) {
    return zip.stream()
        .filter(entry -> entry.getName().replace('\\', '/').equalsIgnoreCase(name))
        .findFirst();
  }

  static XmlPart part(ZipFile zip, String name) throws IOException {
    return new XmlPart(
        zip.getInputStream(
            entry(zip, name).orElseThrow(() -> new IOException("A part is missing"))));
  }

  private static XmlPart heldPart(ZipFile zip, String name) throws IOException {
    if (entry(zip, name).filter(entry -> entry.getSize() > MOST_HELD).isPresent()) {
      throw tooLarge();
    }
    return part(zip, name);
  }

  /** Checks the sizes that the archive declares, and then that it unpacks to no more. */
  private static void checkSize(ZipFile zip, long packed) throws IOException {
    List<? extends ZipEntry> parts = zip.stream().limit(MOST_PARTS + 1).toList();
    double total = parts.stream().mapToDouble(ZipEntry::getSize).sum();
    if (parts.size() > MOST_PARTS
        || total > (double) Math.min(MOST_UNPACKED, (16 << 20) + MOST_COMPRESSION * packed)) {
      throw tooLarge();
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

  static Refusal tooLarge() {
    return Refusal.tooLarge(
        "The workbook unpacks to more than can be read. Save the sheet as CSV.");
  }

  ZipFile open() throws IOException {
    return new ZipFile(path.toFile());
  }

  public List<XlsxSheet> sheets() {
    return sheets;
  }

  /** Whether dates count from 1904, as on old Macs. */
  public boolean from1904() {
    return from1904;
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
