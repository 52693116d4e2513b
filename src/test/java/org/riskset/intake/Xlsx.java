package org.riskset.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes a workbook's XML by hand, so that it can be as odd as those that people bring. A cell is a
 * date, a number, text, null for a blank, or {@link Raw}.
 */
public final class Xlsx {
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String LINKS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /** A cell's XML from its attributes on. Style 1 is a date, 2 a month and 3 a percentage. */
  public record Raw(String xml) {}

  private final Map<String, String> parts = new LinkedHashMap<>();
  private final List<String> names = new ArrayList<>();
  private UnaryOperator<String> edit = xml -> xml;

  public Xlsx() {
    parts.put(
        "xl/styles.xml",
        "<styleSheet xmlns='"
            + MAIN
            + "'><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='17'/><xf numFmtId='9'/></cellXfs></styleSheet>");
  }

  public static List<Object> row(Object... cells) {
    return Arrays.asList(cells);
  }

  public static long serial(LocalDate date) {
    return ChronoUnit.DAYS.between(LocalDate.of(1899, 12, 30), date);
  }

  @CanIgnoreReturnValue
  public Xlsx sheet(String name, List<List<Object>> rows, String... merged) {
    StringBuilder xml = new StringBuilder("<worksheet xmlns='" + MAIN + "'><sheetData>");
    for (int r = 1; r <= rows.size(); r++) {
      xml.append("<row r='").append(r).append("'>");
      for (int c = 0; c < rows.get(r - 1).size(); c++) {
        Object cell = rows.get(r - 1).get(c);
        xml.append(
            cell == null ? "" : "<c r='" + (char) ('A' + c) + r + "' " + cell(cell) + "</c>");
      }
      xml.append("</row>");
    }
    xml.append("</sheetData><mergeCells>");
    Stream.of(merged).forEach(range -> xml.append("<mergeCell ref='").append(range).append("'/>"));
    names.add(name);
    parts.put("xl/worksheets/sheet" + names.size() + ".xml", xml + "</mergeCells></worksheet>");
    return this;
  }

  private static String cell(Object value) {
    if (value instanceof Raw raw) {
      return raw.xml();
    }
    if (value instanceof LocalDate date) {
      return "s='1'><v>" + serial(date) + "</v>";
    }
    return value instanceof Number
        ? "><v>" + value + "</v>"
        : "t='inlineStr'><is><t>"
            + value.toString().replace("&", "&amp;").replace("<", "&lt;")
            + "</t></is>";
  }

  @CanIgnoreReturnValue
  public Xlsx without(String part) {
    parts.remove(part);
    return this;
  }

  /** Applies to every part. */
  @CanIgnoreReturnValue
  public Xlsx edited(UnaryOperator<String> change) {
    edit = change;
    return this;
  }

  public byte[] bytes() {
    StringBuilder sheets = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int n = 1; n <= names.size(); n++) {
      sheets.append("<sheet name='%s' sheetId='%s' r:id='r%s'/>".formatted(names.get(n - 1), n, n));
      links.append(
          "<Relationship Id='r%s' Type='%s/worksheet' Target='worksheets/sheet%s.xml'/>"
              .formatted(n, LINKS, n));
    }
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns='%s' xmlns:r='%s'><sheets>%s</sheets></workbook>"
            .formatted(MAIN, LINKS, sheets));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(edit.apply(part.getValue()).getBytes(UTF_8));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return out.toByteArray();
  }
}
