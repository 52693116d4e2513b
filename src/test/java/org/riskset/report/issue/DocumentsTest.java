package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFPicture;
import org.apache.poi.xwpf.usermodel.XWPFTable;
import org.junit.jupiter.api.Test;
import org.riskset.api.Events;

/** The parts of an edition's documents. */
@QuarkusTest
class DocumentsTest extends WithReport {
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
}
