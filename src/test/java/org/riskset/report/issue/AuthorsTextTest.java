package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.util.List;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

/** The text that an author adds to a report or an edition. */
@QuarkusTest
class AuthorsTextTest extends WithReport {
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
}
