package org.riskset.format.ods;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.base.Refusal;
import org.riskset.format.CellType;
import org.riskset.format.DamagedFiles;
import org.riskset.format.Line;
import org.riskset.format.SavedFile;
import org.riskset.format.zip.ZipArchive;

class OdsTest {
  private static final String HEADER = row("", text("id", "") + text("x", ""));

  @TempDir Path folder;

  private static byte[] content(String body) {
    return ("<o:document-content xmlns:o='office' xmlns:t='table' xmlns:x='text' xmlns:c='calc'><o:body>"
            + body
            + "</o:body></o:document-content>")
        .getBytes(UTF_8);
  }

  private static byte[] packed(byte[] content) {
    return SavedFile.zip("mimetype", "", "content.xml", content);
  }

  private SavedFile sheet(String rows) {
    String body =
        "<o:spreadsheet><t:table t:name='Ward'>" + HEADER + rows + "</t:table></o:spreadsheet>";
    return SavedFile.of(folder, packed(content(body)));
  }

  private static String row(String attributes, String cells) {
    return "<t:table-row " + attributes + ">" + cells + "</t:table-row>";
  }

  private static String text(String value, String attributes) {
    return "<t:table-cell " + attributes + "><x:p>" + value + "</x:p></t:table-cell>";
  }

  @Test
  void repeatedRowsAndCellsStandForEachOfThem() {
    Random random = new Random(26_300);
    for (int trial = 0; trial < 40; trial++) {
      StringBuilder xml = new StringBuilder();
      Map<Integer, List<String>> expected = new HashMap<>();
      for (int number = 2; number < 40; ) {
        List<String> cells = new ArrayList<>();
        StringBuilder run = new StringBuilder();
        for (int count = random.nextInt(4); count > 0; count--) {
          String value = random.nextBoolean() ? "" : "" + random.nextInt(100);
          int across = 1 + random.nextInt(3);
          run.append(text(value, "t:number-columns-repeated='" + across + "'"));
          cells.addAll(Collections.nCopies(across, value));
        }
        int down = 1 + random.nextInt(4);
        xml.append(row("t:number-rows-repeated='" + down + "'", run.toString()));
        Line line = Line.ofText(0, cells);
        for (; down > 0; down--, number++) {
          if (line.filled() > 0) {
            expected.put(number, cells.subList(0, line.filled()));
          }
        }
      }
      SavedFile file = sheet(xml.toString());
      Map<Integer, List<String>> found = new HashMap<>();
      file.sheet().source().read(line -> found.put(line.row(), line.cells()) == null);
      assertThat(found.remove(1)).containsExactly("id", "x");
      assertThat(found).isEqualTo(expected);
    }
  }

  @Test
  void blanksMayRepeatWithoutEndButValuesMayNot() {
    String many = "t:number-rows-repeated='4000000000'";
    String blanks = "<t:table-cell t:number-columns-repeated='2000000000'/>";
    assertThat(
            sheet(row("", text("p1", "") + blanks + blanks) + row(many, blanks).repeat(9)).rows())
        .containsExactly("p1");
    String wide = text("1", "t:number-columns-repeated='1000'");
    assertThat(sheet(row("t:number-rows-repeated='1000000'", wide)).isRefused("unpacks").kind())
        .isEqualTo(Refusal.Kind.TOO_LARGE);
    sheet(row("", blanks + text("1", ""))).isRefused("damaged");
  }

  @Test
  void aCoveredCellDrawingsAndGroupsChangeNoValue() {
    String hidden = "<t:covered-table-cell><x:p>9</x:p></t:covered-table-cell>";
    String drawn =
        "<t:table-cell><x:frame><t:table>"
            + row("", text("8", ""))
            + "</t:table></x:frame><x:p>a<x:tab/>b<x:line-break/>c</x:p></t:table-cell>";
    String rows =
        row("", text("p1", "") + text("5", "t:number-rows-spanned='2'"))
            + "<t:table-row-group>"
            + row("", text("p2", "") + hidden)
            + "</t:table-row-group>"
            + row("", text("p3", "") + drawn);
    assertThat(sheet(rows).rows()).containsExactly("p1|5", "p2|5", "p3|a\tb\nc");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          t:formula='of:=1+1'>                                                       | UNCALCULATED | =1+1
          t:formula='of:=1+1' o:value-type='float' o:value='0'>                      | UNCALCULATED | =1+1
          t:formula='of:=1+1' o:value-type='float' o:value='2'>                      | NUMBER       | 2
          t:formula='of:=1/0' o:value-type='float' o:value='0'><x:p>#DIV/0!</x:p>    | ERROR        | #DIV/0!
          c:value-type='error' o:value-type='string'><x:p>Erro:502</x:p>             | ERROR        | Erro:502
          o:value-type='currency' o:value='1234.5'><x:p>1.234,50 €</x:p>             | NUMBER       | 1234.5
          o:value-type='time' o:time-value='PT36H00M00S'><x:p>36:00</x:p>            | NUMBER       | 1.5
          o:value-type='date' o:date-value='2020-03-31T00:00:00'><x:p>31/03/20</x:p> | DATE         | 2020-03-31
          """)
  void aCellIsWhatItsAttributesSay(String xml, CellType type, String value) {
    Line line =
        sheet(row("", text("p1", "") + "<t:table-cell " + xml + "</t:table-cell>")).lines().get(0);
    assertThat(line.type(1)).isEqualTo(type);
    assertThat(line.cell(1)).isEqualTo(value);
  }

  @Test
  void aPasswordAndATextDocumentAreRefusedByName() {
    String manifest = "<manifest><file-entry><encryption-data/></file-entry></manifest>";
    SavedFile.of(folder, SavedFile.zip("META-INF/manifest.xml", manifest, "content.xml", "\u0001"))
        .isRefused("has a password");
    SavedFile.of(folder, packed(content("<o:text><t:table>" + HEADER + "</t:table></o:text>")))
        .isRefused("not a workbook");
  }

  /** The archive's checksum would catch all damage, so here it is done before packing. */
  @Test
  void damagedXmlIsReadOrRefused() throws IOException {
    try (ZipArchive zip = ZipArchive.open(Path.of("src/test/resources/formats/sheets/ward.ods"))) {
      byte[] xml = zip.read("content.xml").readAllBytes();
      DamagedFiles.checkInside(
          xml, OdsTest::packed, folder, 150, DamagedFiles.KeepsRows.IF_TRUNCATED);
    }
  }
}
