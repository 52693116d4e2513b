package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.junit.jupiter.api.BeforeEach;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;

/** A ward cohort for each test, and ways to define, issue and read its report. */
abstract class WithReport {
  static final List<String> PRINTED = List.of("html", "pdf", "docx");

  Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
  }

  void define(String sections) {
    cohort
        .post("reports", "{'id': 'r', 'title': 'Ward report', 'sections': [" + sections + "]}")
        .json(201);
  }

  static String section(String title, String analysis) {
    return "{'title': '%s', 'analysis': '%s'}".formatted(title, analysis);
  }

  String issue(String body) {
    return "reports/r/editions/" + cohort.post("reports/r/editions", body).json(201).get("edition");
  }

  void deaths(String prefix, int count, int entered, int died) {
    cohort.append(
        IntStream.range(0, count)
            .mapToObj(i -> Events.entry(prefix + i, entered) + "," + Events.death(prefix + i, died))
            .toArray(String[]::new));
  }

  String text(String path, String format) throws IOException {
    return text(cohort, path, format);
  }

  String firstPage(String path, String format) throws IOException {
    String text = text(path, format);
    return text.substring(0, text.indexOf("Contents"));
  }

  List<String> pages(String path) throws IOException {
    return EditionText.pages(cohort.get(path + "?format=pdf").response().body());
  }

  XWPFDocument word(String path) throws IOException {
    return new XWPFDocument(
        new ByteArrayInputStream(cohort.get(path + "?format=docx").response().body()));
  }

  static List<String> texts(XWPFDocument word, String style) {
    return word.getParagraphs().stream()
        .filter(p -> style.equals(p.getStyle()))
        .map(XWPFParagraph::getText)
        .toList();
  }

  void defineOf(String... analyses) {
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'Relatório χ² ≥ <b>', 'language': 'en', 'sections': [%s]}"
                .formatted(
                    Stream.of(analyses)
                        .map(a -> "{'title': '=β', 'analysis': '" + a + "'}")
                        .collect(Collectors.joining(","))))
        .json(201);
  }

  String issue() {
    return issue("");
  }

  static JsonNode change(JsonNode edition, String label) {
    return edition
        .at("/since/changes")
        .valueStream()
        .filter(c -> c.get("label").asText().equals(label))
        .findFirst()
        .orElseThrow();
  }

  static String text(Client reader, String path, String format) throws IOException {
    return EditionText.of(reader.get(path + "?format=" + format), format).replaceAll("\\s+", " ");
  }

  /** Replaces the stored content of a cohort's one edition with the value of an SQL expression. */
  static void alterStored(JsonNode edition, String jsonb) throws SQLException {
    try (Connection connection = TestDatabase.asOwner();
        Statement statement = connection.createStatement()) {
      statement.execute("alter table edition disable trigger erasure_only");
      assertThat(
              statement.executeUpdate(
                  "update edition set content = ("
                      + jsonb
                      + ")::text where content like '%"
                      + edition.get("hash").asText()
                      + "%'"))
          .isEqualTo(1);
      statement.execute("alter table edition enable always trigger erasure_only");
    }
  }
}
