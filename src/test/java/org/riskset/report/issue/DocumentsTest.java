package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFPicture;
import org.apache.poi.xwpf.usermodel.XWPFTable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

/** What an edition's documents say, and where they say it. */
@QuarkusTest
class DocumentsTest {
  private static final List<String> PRINTED = List.of("html", "pdf", "docx");

  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
  }

  private void define(String sections) {
    cohort
        .post("reports", "{'id': 'r', 'title': 'Ward report', 'sections': [" + sections + "]}")
        .json(201);
  }

  private static String section(String title, String analysis) {
    return "{'title': '%s', 'analysis': '%s'}".formatted(title, analysis);
  }

  private String issue(String body) {
    return "reports/r/editions/" + cohort.post("reports/r/editions", body).json(201).get("edition");
  }

  private void deaths(String prefix, int count, int entered, int died) {
    cohort.append(
        IntStream.range(0, count)
            .mapToObj(i -> Events.entry(prefix + i, entered) + "," + Events.death(prefix + i, died))
            .toArray(String[]::new));
  }

  private String text(String path, String format) throws IOException {
    return EditionText.of(cohort.get(path + "?format=" + format), format).replaceAll("\\s+", " ");
  }

  private String firstPage(String path, String format) throws IOException {
    String text = text(path, format);
    return text.substring(0, text.indexOf("Contents"));
  }

  private List<String> pages(String path) throws IOException {
    return EditionText.pages(cohort.get(path + "?format=pdf").response().body());
  }

  private XWPFDocument word(String path) throws IOException {
    return new XWPFDocument(
        new ByteArrayInputStream(cohort.get(path + "?format=docx").response().body()));
  }

  @Test
  void theFirstPageSaysWhatChangedSinceTheLastEdition() throws IOException {
    deaths("a", 4, 0, 10);
    define(section("Survival", "kaplan-meier"));
    assertThat(firstPage(issue(""), "pdf")).contains("This is the first edition");
    deaths("late", 1, 0, 5);
    deaths("new", 2, 11, 20);
    String path = issue("{'comment': 'A bad <b>week</b>.'}");
    for (String format : PRINTED) {
      assertThat(firstPage(path, format))
          .as(format)
          .contains(
              "7 Patients +3 since edition 1",
              "Patients: up from 4 to 7 since edition 1. This includes +1 reported late.",
              "A bad <b>week</b>.",
              "Figure 1. Survival. Event: Death.");
    }
  }

  /** Days 5, 12 and 19 are Mondays. The cutoff is the Tuesday of the third week. */
  @Test
  void anUnfinishedWeekIsInNoComparison() throws IOException {
    deaths("first", 6, 5, 13);
    deaths("second", 9, 12, 14);
    deaths("third", 1, 19, 20);
    define(
        "{'title': 'Weeks', 'analysis': 'surveillance?cutoff=2020-01-21', 'show': ['recent', 'chart']}");
    String path = issue("");
    for (String format : PRINTED) {
      assertThat(firstPage(path, format))
          .as(format)
          .contains(
              "9 Entries +3 on the week before",
              "15 Death +15 on the week before",
              "In the week from 13 Jan 2020, the number of entries rose from 6 to 9.",
              "The period from 20 Jan 2020 is not complete")
          .doesNotContain("fell");
      assertThat(text(path, format))
          .contains("20 Jan 2020*", "* Not complete")
          .doesNotContain("13 Jan 2020*");
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 40", "2, 2000", "12, 200", "12, 2000"})
  void theFirstPageIsOnePageWhateverItIsGiven(int groups, int commentLength) throws IOException {
    String wide = "W".repeat(commentLength == 40 ? 10 : 198);
    List<String> levels = IntStream.range(0, groups).mapToObj(i -> wide + i).toList();
    cohort =
        Client.admin()
            .create(
                "{'name': '%1$s', 'description': '%2$s', 'covariates': [{'name': 'g', 'label': '%1$s', 'type': 'category', 'levels': ['%3$s', 'other']}], 'outcomes': [{'name': 'death', 'label': '%1$s', 'terminal': true}]}"
                    .formatted(wide, (wide + " ").repeat(10), String.join("','", levels)));
    cohort.append(
        IntStream.range(0, 6 * groups)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'g': '%s'}".formatted(levels.get(i % groups)))
                        + ","
                        + Events.death("p" + i, 3 + i))
            .toArray(String[]::new));
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': '%s', 'sections': [%s]}"
                .formatted(wide, section(wide, "kaplan-meier?by=g")))
        .json(201);
    issue("");
    List<String> pages =
        pages(issue("{'comment': '" + "Seen.\\n\\n".repeat(commentLength / 7) + "'}"));
    assertThat(pages.get(0)).contains("What changed").doesNotContain("Contents");
    assertThat(pages.get(1)).startsWith("Contents");
    assertThat(String.join(" ", pages).split("Seen\\.", -1)).hasSize(commentLength / 7 + 1);
  }

  @Test
  void theContentsGiveEachSectionsPage() throws IOException {
    deaths("a", 3, 0, 10);
    define(
        IntStream.range(0, 9)
            .mapToObj(i -> section("Part" + i, i % 2 == 0 ? "kaplan-meier" : "summary"))
            .collect(Collectors.joining(",")));
    String path = issue("");
    List<String> pages = pages(path);
    List<MatchResult> entries =
        Pattern.compile("(\\d\\. Part\\d|Methods)[ .]+(\\d+)")
            .matcher(pages.get(1).split("About this edition", 2)[0])
            .results()
            .toList();
    assertThat(entries).hasSize(10);
    for (MatchResult entry : entries) {
      assertThat(pages.get(Integer.parseInt(entry.group(2)) - 1).lines()).contains(entry.group(1));
    }
    assertThat(cohort.get(path + "?format=html").text())
        .contains("<a href=\"#section9\">9. Part8</a>", "<h2 id=\"section9\">9. Part8</h2>");
  }

  @Test
  void aWordFileHasHeadingsCaptionsTablesAndPictures() throws Exception {
    deaths("a", 3, 0, 10);
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'T', 'language': 'pt', 'sections': [%s, %s]}"
                .formatted(section("Um", "kaplan-meier"), section("Dois", "nelson-aalen")))
        .json(201);
    try (XWPFDocument word = word(issue(""))) {
      List<String> headings = texts(word, "Heading1");
      assertThat(headings).containsExactly("1. Um", "2. Dois", "Métodos", "Sobre esta edição");
      assertThat(texts(word, "TOC1")).map(String::strip).isEqualTo(headings);
      assertThat(texts(word, "Caption"))
          .allMatch(caption -> caption.contains("Evento: "))
          .map(caption -> caption.split("\\.", 2)[0])
          .containsExactly(
              "Figura 1", "Figura 1", "Tabela 1", "Tabela 2", "Figura 2", "Tabela 3", "Tabela 4");
      XWPFTable table =
          word.getTables().stream()
              .filter(each -> each.getStyleID().equals("Results"))
              .findFirst()
              .orElseThrow();
      assertThat(table.getRow(0).isRepeatHeader()).isTrue();
      assertThat(table.getRow(1).getCell(1).getParagraphs().get(0).getStyle())
          .isEqualTo("TableFigure");
      assertThat(word.getStyles().getStyle("TableFigure").getCTStyle().getPPr().getJc().getVal())
          .hasToString("right");
      assertThat(word.getStyle().getDocDefaults().getRPrDefault().getRPr().getLangArray(0).getVal())
          .hasToString("pt-PT");
      assertThat(word.getFooterList())
          .allMatch(footer -> footer._getHdrFtr().xmlText().contains(">PAGE<"));
      List<XWPFPicture> pictures =
          word.getParagraphs().stream()
              .flatMap(p -> p.getRuns().stream())
              .flatMap(run -> run.getEmbeddedPictures().stream())
              .toList();
      assertThat(pictures).hasSize(3);
      for (XWPFPicture picture : pictures) {
        BufferedImage image =
            ImageIO.read(new ByteArrayInputStream(picture.getPictureData().getData()));
        assertThat(image.getWidth() / (picture.getWidth() / 72)).isGreaterThanOrEqualTo(300);
      }
      assertThat(word.getDocument().xmlText()).contains("descr=\"Um. Evento: ");
    }
  }

  private static List<String> texts(XWPFDocument word, String style) {
    return word.getParagraphs().stream()
        .filter(p -> style.equals(p.getStyle()))
        .map(XWPFParagraph::getText)
        .toList();
  }

  @Test
  void theAuthorsTextStaysTextAndKeepsItsParagraphs() throws IOException {
    deaths("a", 3, 0, 10);
    define(
        "{'title': 'Why', 'text': 'One <i>&amp; ]]>\\r\\n\\r\\nTwo\\nlines'}, {'title': 'S', 'analysis': 'summary', 'text': '=Before'}");
    issue("");
    String path = issue("");
    Matching.check(
        cohort.read(path),
        "{'sections': [{'analysis': '', 'result': null, 'problem': null}, {'text': '=Before'}]}");
    for (String format : List.of("html", "pdf", "docx", "xlsx")) {
      assertThat(text(path, format)).as(format).contains("One <i>&amp; ]]> Two lines", "=Before");
    }
    try (XWPFDocument word = word(path)) {
      assertThat(texts(word, "Normal")).containsSequence("One <i>&amp; ]]>", "Two\nlines");
    }
    Matching.check(cohort.read(path + "/verification"), "{'ok': true}");
    assertThat(cohort.grant("viewer").get(path + "?format=html").text()).contains("=Before");
    assertThat(cohort.put("reports/r", cohort.get("reports/r").text()).json(200))
        .isEqualTo(cohort.read("reports/r"));
  }

  @Test
  void aTextThatCannotBePrintedIsRefused() {
    String report = "{'id': 'r', 'title': 'T', 'sections': [{'title': 'S', %s}]}";
    cohort
        .post("reports", report.formatted("'text': ' '"))
        .refused(422, "an analysis, a text, or both");
    cohort
        .post("reports", report.formatted("'text': '" + "a".repeat(10_001) + "'"))
        .refused(422, "10000 characters");
    cohort
        .post("reports", report.formatted("'text': 'a\\u0000b'"))
        .refused(422, "control character");
    cohort
        .post("reports", report.formatted("'text': 'a', 'show': ['chart']"))
        .refused(422, "has none");
    cohort.post("reports", report.formatted("'text': '" + "a".repeat(10_000) + "'")).json(201);
    cohort
        .post("reports/r/editions", "{'comment': '" + "a".repeat(2001) + "'}")
        .refused(422, "2000 characters");
    cohort.post("reports/r/editions", "{'coment': 'a'}").refused(400, "comment");
    Matching.check(cohort.read("reports/r"), "{'editions': 0}");
  }

  @Test
  void anErasureReachesTheAuthorsTextAndNoResult() {
    cohort = Client.admin().create(Ward.JSON.replace("drug", "text").replace("\"B\"", "\"x7\""));
    cohort.append(
        Events.event("entry", "x7", 0, "'covariates': {'text': 'x7'}"), Events.death("x7", 3));
    define(
        "{'title': 'S', 'analysis': 'kaplan-meier?by=text', 'text': 'We lost X7.\\n\\nA pity.'}");
    String path = issue("{'comment': 'x7 died'}");
    JsonNode result = cohort.read(path).at("/sections/0/result");
    cohort.post("erasures", "{'patient': 'x7', 'reason': 'asked'}").json(200);
    String sections = "'sections': [{'text': 'We lost [erased].\\n\\nA pity.'}]";
    Matching.check(cohort.read("reports/r"), "{" + sections + "}");
    Matching.check(cohort.read(path), "{'comment': '[erased] died', " + sections + "}");
    assertThat(cohort.read(path).at("/sections/0/result")).isEqualTo(result);
  }

  @Test
  void theMethodsFollowFromTheAnalysesUsed() {
    cohort.append(
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'drug': '%s', 'age': 60}"
                                .formatted(i % 2 == 0 ? "A" : "B"))
                        + ","
                        + Events.death("p" + i, 3 + i))
            .toArray(String[]::new));
    define(
        String.join(
            ",",
            section("A", "kaplan-meier"),
            section(
                "B", "log-rank?by=drug&where=age>=50&missing=impute&level=0.9&cutoff=2020-01-09"),
            section("C", "rates?event=discharge&unit=weeks")));
    assertThat(cohort.read(issue("")).get("methods").asText())
        .containsSubsequence(
            "The event is Death, with Discharge as a competing outcome (sections 1, 2).",
            "The event is Discharge, with Death as a competing outcome (section 3).",
            "The time scale is days since",
            "The time scale is weeks since",
            "Follow-up is limited to Age ≥ 50 (section 2).",
            "What happened after 9 Jan 2020 is not counted (section 2).",
            "is left out (sections 1, 3).",
            "the median or the mode (section 2).",
            "Kaplan-Meier",
            "compared by the log-rank test.",
            "Confidence limits are at 95% (sections 1, 3).",
            "Confidence limits are at 90% (section 2).");
  }

  @Test
  void newLabelsDoNotUpsetTheComparisonEvenIfTwoAreAlike() throws IOException {
    cohort.append(
        IntStream.range(0, 9)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'drug': '%s'}".formatted(i % 3 == 0 ? "A" : "B"))
                        + ","
                        + Events.death("p" + i, 3 + i))
            .toArray(String[]::new));
    define(
        section("S", "kaplan-meier?by=drug")
            + ","
            + section("M", "cox?terms=drug")
            + ","
            + section("All", "summary"));
    issue("");
    ObjectNode definition = (ObjectNode) cohort.read("");
    ((ObjectNode) definition.at("/covariates/0"))
        .put("label", "Treatment")
        .putObject("labels")
        .put("A", "Pill")
        .put("B", "Pill");
    ((ObjectNode) definition.at("/outcomes/0")).put("label", "Died");
    cohort.put("", definition.toString()).json(200);
    String path = issue("");
    List<JsonNode> changes = cohort.read(path).at("/since/changes").valueStream().toList();
    assertThat(changes)
        .allSatisfy(change -> assertThat(change.get("value")).isEqualTo(change.get("previous")));
    assertThat(changes)
        .filteredOn(
            change -> change.get("label").asText().equals("Treatment: Pill · Events (Died)"))
        .map(change -> change.get("value").asInt())
        .containsExactly(3, 6);
    assertThat(text(path, "xlsx")).contains("Treatment: Pill").doesNotContain("drug=B");
    assertThat(text("reports/r/editions/1", "html")).contains("Drug: A").doesNotContain("Pill");
  }

  /** Release 0.1.0 stored no reference levels or units, which today's labels of ratios name. */
  @Test
  void aModelOfAnOlderEditionIsStillConfirmedAndCompared() throws SQLException {
    cohort.append(
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    Events.event(
                            "entry",
                            "p" + i,
                            0,
                            "'covariates': {'drug': '%s', 'age': %s}"
                                .formatted(i % 3 == 0 ? "A" : "B", 40 + 7 * i % 30))
                        + ","
                        + Events.death("p" + i, 3 + i))
            .toArray(String[]::new));
    define(section("M", "cox?terms=drug,age"));
    String first = issue("");
    assertThat(cohort.read(first).at("/sections/0/result/coding")).isNotEmpty();
    EditionsTest.alterStored(cohort.read(first), "content::jsonb #- '{parts,0,fields,coding}'");
    assertThat(cohort.read(first).at("/sections/0/result/coding")).isEmpty();
    Matching.check(cohort.read(first + "/verification"), "{'ok': true}");
    assertThat(cohort.read(issue("")).at("/since/changes"))
        .hasSize(4)
        .allMatch(
            change ->
                change.get("value").isNumber()
                    && change.get("value").equals(change.get("previous")));
  }
}
