package org.riskset.format.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.format.CellType;
import org.riskset.format.Line;
import org.riskset.format.SavedFile;

class HtmlTest {
  private static final String HEADER = "<tr><th>id<th>x";

  @TempDir Path folder;

  private SavedFile page(String html) {
    return SavedFile.of(folder, html.getBytes(UTF_8));
  }

  private static String table(String rows) {
    return "<table>" + HEADER + rows + "</table>";
  }

  private static String any(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Lays random rectangles on a grid, and writes each at its top left corner, in untidy markup. */
  @Test
  void aCellHoldsInEveryPlaceThatItSpans() {
    Random random = new Random(4);
    for (int trial = 0; trial < 150; trial++) {
      String[][] grid = new String[2 + random.nextInt(8)][2 + random.nextInt(4)];
      StringBuilder html = new StringBuilder("<TABLE border=1><tr><th>id");
      IntStream.range(0, grid[0].length).forEach(column -> html.append("<th>x").append(column));
      List<String> expected = new ArrayList<>();
      for (int row = 0; row < grid.length; row++) {
        html.append(
            any(
                random,
                "<tr>",
                "</tr>\n<TR>",
                "</tr><br><!-- <tr> --><tr>",
                "</tr><form></form><tr>"));
        html.append("<td>p").append(row);
        for (int column = 0; column < grid[0].length; column++) {
          html.append(grid[row][column] == null ? rectangle(grid, row, column, random) : "");
        }
        expected.add("p" + row + "|" + String.join("|", grid[row]));
      }
      String around =
          any(
              random,
              "%s",
              "<html><body><font><p>Ward, 2020%s</font></body></html>",
              "<!DOCTYPE html><table><tr><td><b>Menu<td><div>%s</div></table>",
              "<div><table><tr><td><table><tr><td>Logo</table><tr><td><a>%s</table>");
      String whole = around.formatted(html + "</table>");
      assertThat(page(whole).rows()).as(whole).isEqualTo(expected);
    }
  }

  private static String rectangle(String[][] grid, int top, int left, Random random) {
    int across = 1;
    while (left + across < grid[0].length
        && grid[top][left + across] == null
        && random.nextInt(3) == 0) {
      across++;
    }
    int down = 1 + random.nextInt(Math.min(3, grid.length - top));
    String value = "" + random.nextInt(1000);
    for (int row = top; row < top + down; row++) {
      Arrays.fill(grid[row], left, left + across, value);
    }
    return "<td colspan=%s rowspan='%s'>".formatted(across, down)
        + any(random, "%s", "<b>%s", "\n <font><i>%s</font></i></td>\n", "<p>%s</p>&nbsp;</TD>")
            .formatted(value);
  }

  @Test
  void aCellWithMisnestedTagsIsNotKeptOnceItHasBeenRead() throws IOException {
    SavedFile file =
        page(table("<tr><td><b><p>p1</b>a</p><td><a><font><div>5</a></font></div>".repeat(600)));
    assertThat(file.rows()).hasSize(600).containsOnly("p1a|5");
    try (Page page = new Page(file.path(), UTF_8)) {
      List<WeakReference<Object>> early = new ArrayList<>();
      for (int part = 0; part < 1500; part++) {
        if (part < 30) {
          early.add(new WeakReference<>(page.next()));
        } else {
          assertThat(page.next()).isNotNull();
        }
      }
      System.gc();
      assertThat(early).allMatch(part -> part.get() == null);
    }
  }

  @Test
  void aSpanEndsWithItsGroupOfRows() {
    String rows =
        "<tbody><tr><td>p1<td rowspan=0>5<tr><td>p2<tbody><tr><td>p3<td rowspan=9>6<tbody><tr><td>p4<td>7";
    assertThat(page(table(rows)).rows()).containsExactly("p1|5", "p2|5", "p3|6", "p4|7");
  }

  @Test
  void textThatOverflowsInExcelIsNotMerged() {
    assertThat(
            page(table("<tr><td colspan=2 style='mso-ignore:colspan'>p1")).lines().get(0).cells())
        .containsExactly("p1", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          >&Eacute;vora &amp;  <b> Bel&#233;m</b>    | TEXT       | Évora & Belém
          >a <br> b<script>c</script>                | TEXT       | a¶b
          ><0,5                                      | TEXT       | <0,5
          >10<sup>3</sup>                            | TEXT       | 10^3
          >="007"                                    | TEXT       | 007
          ><input type=checkbox checked disabled>    | TEXT       | TRUE
          ><img src='tick.png' alt=Sim>              | TEXT       | Sim
          x:num>61,5                                 | TEXT       | 61,5
          x:num='1234.56'>1.235                      | NUMBER     | 1234.56
          x:num='0.35'>35%                           | PERCENTAGE | 0.35
          x:num='43832'>1/2/2020                     | DATE       | 2020-01-02
          x:num='43862'>1/2/2020                     | DATE       | 2020-02-01
          x:num='0.5'>12:00                          | TEXT       | 12:00
          ><table><tr><td>5</table>                  | ERROR      | <table>
          """)
  void aCellGivesWhatItShowsOrTheNumberBehindIt(String html, CellType type, String value) {
    Line line = page(table("<tr><td>p1<td " + html)).lines().get(0);
    assertThat(line.cell(1)).isEqualTo(value.replace('¶', '\n'));
    assertThat(line.type(1)).isEqualTo(type);
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, '', Belém",
    "UTF-8, '', Belém",
    "UTF-16, '', Belém",
    "UTF-16LE, '', Belém",
    "windows-1252, iso-8859-1, 5 €",
    "windows-1251, windows-1251, Москва",
    "UTF-8, windows-1252, Belém",
    "windows-1252, utf-8, Belém"
  })
  void theEncodingIsFoundEvenIfThePageMisstatesIt(String real, String declared, String text) {
    String meta = declared.isEmpty() ? "" : "<meta content='text/html; charset=" + declared + "'>";
    byte[] page = (meta + table("<tr><td>p1<td>" + text)).getBytes(Charset.forName(real));
    assertThat(SavedFile.of(folder, page).rows()).containsExactly("p1|" + text);
  }

  @Test
  void anUnknownEncodingIsAskedFor() {
    SavedFile file =
        SavedFile.of(folder, table("<tr><td>p1<td>Conceição").getBytes(Charset.forName("IBM850")));
    file.isRefused("format.encoding");
    assertThat(file.with("{'encoding': 'IBM850'}").rows()).containsExactly("p1|Conceição");
    file.with("{'encoding': 'UTF-8'}").isRefused("not UTF-8");
  }

  @Test
  void eachTableIsASheetUnlessItContinuesAnother() {
    SavedFile two = page(table("<tr><td>p1<td>5") + table("<tr><td>p2<td>6"));
    assertThat(two.sheet().sheets()).containsExactly("1", "2");
    assertThat(two.with("{'sheet': [1, 2]}").rows()).containsExactly("p1|5", "p2|6");

    SavedFile parts =
        page(
            table("")
                + "<table><tr><td>p1<td rowspan=2>5<tr><td>p2</table><table><tr><td>Page 2</table>"
                + "<table><tr><td>p3<td>6</table>");
    assertThat(parts.rows()).containsExactly("p1|5", "p2|5", "p3|6");
    assertThat(parts.notes()).contains("in 3 parts");
  }

  @Test
  void aLetterheadIsNotTakenForTheTable() {
    String letterhead = "<table><tr><td>Hospital<td>Ward<tr><td>Report<td>Draft</table>";
    assertThat(page(letterhead + table("<tr><td>p1<td>5<tr><td>End")).rows()).startsWith("p1|5");
  }

  @Test
  void aRowThatLacksACellIsAProblem() {
    SavedFile file = page(table("<tr><td>p1<td>5<tr><td>6<tr><td>p3<td>"));
    assertThat(file.lines())
        .map(line -> file.sheet().misfit(line) != null)
        .containsExactly(false, true, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"<5,x", "<id>,x", "<b>id</b>;x", "<table>,x", "<html>;x", "<id\tx"})
  void textThatStartsWithAnAngleBracketIsStillText(String header) {
    String separator = header.substring(header.length() - 2, header.length() - 1);
    assertThat(page(header + "\np1" + separator + "5\n").rows()).containsExactly("p1|5");
  }

  @Test
  void whatWouldLoseRowsOrTextIsRefused() {
    page("<table>" + HEADER + "<tr><td>p1<td>5</td></tr>").isRefused("cut short");
    page(table("<tr><td>p1<td>5<!-- <tr><td>p2<td>6")).isRefused("cut short");
    page(table("<tr><td>p1<td><LOD</td><tr><td>p2<td>6")).isRefused("row 2");
    page(table("<tr><td>p1<td>" + "a".repeat(3 << 20))).isRefused("far too long");
  }

  @Test
  void relatedFormatsAreRefusedByName() {
    page("<html><frameset><frame src='sheet001.htm'></frameset></html>").isRefused("no table");
    page("MIME-Version: 1.0\r\nX-Document-Type: Workbook\r\n").isRefused("MHTML");
    page("<?xml version='1.0'?><Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'><Table>")
        .isRefused("XML Spreadsheet 2003");
    page("<?xml version='1.0'?><patients/>").isRefused("This is XML");
  }
}
