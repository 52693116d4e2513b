package org.riskset.report.changes;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.text.Steps;
import org.riskset.report.edition.Headline;

/**
 * Finds an answer's headline numbers by the fields that it has. A curve is read at a time, and a
 * surveillance in a period, that the previous edition printed, so that like is set beside like.
 */
final class Headlines {
  private static final int MOST_GROUPS = 8;
  private static final int MOST_ITEMS = 12;

  private final Answer answer;
  private final Answer previous;
  private final Language language;
  private final Map<String, Headline> found = new LinkedHashMap<>();
  private String group = "";
  private String base = "";

  private Headlines(Answer answer, Answer previous, Language language) {
    this.answer = answer;
    this.previous = previous;
    this.language = language;
  }

  /** By label. */
  static Map<String, Headline> of(Answer answer, Answer previous, Language language) {
    Headlines headlines = new Headlines(answer, previous, language);
    headlines.counts();
    headlines.findings(answer.fields());
    JsonNode groups = answer.fields().path("groups");
    for (int index = 0; index < groups.size(); index++) {
      JsonNode group = groups.get(index);
      headlines.base = "/groups/" + index;
      headlines.group = group.path("levels").isEmpty() ? "" : group.path("group").asText() + ": ";
      if (Math.max(groups.size(), previous.fields().path("groups").size()) <= MOST_GROUPS) {
        headlines.findings(group);
      }
    }
    return headlines.found;
  }

  private void add(Message label, Headline.Kind kind, String pointer) {
    if (!answer.fields().at(base + pointer).isMissingNode()) {
      found.putIfAbsent(
          group + language.say(label),
          new Headline(group + language.say(label), kind, base + pointer));
    }
  }

  private Message word(String word) {
    return Message.of("%s", language.word(word));
  }

  private Message events() {
    return Message.of(
        "%s (%s)",
        word("events"),
        answer
            .parameters()
            .path("event")
            .valueStream()
            .map(JsonNode::asText)
            .collect(Collectors.joining(", ")));
  }

  private void counts() {
    if (!answer.analysis().traits().contains(Analysis.Trait.BY_CALENDAR_DAY)) {
      add(word("patients"), Headline.Kind.COUNT, "/patients");
      add(events(), Headline.Kind.COUNT, "/events");
    }
  }

  private void findings(JsonNode part) {
    if (part.path("table").path(0).has("period")) {
      periods(part.get("table"));
      return;
    }
    if (!group.isEmpty()) {
      add(events(), Headline.Kind.COUNT, "/events");
    }
    String unit = language.word(answer.parameters().path("unit").asText());
    curve(part.path("table"), unit);
    add(Message.of("%s (%s)", word("median"), unit), Headline.Kind.NUMBER, "/median/estimate");
    add(
        Message.of("%s (%s)", word("personTime"), unit),
        Headline.Kind.NUMBER,
        "/followUp/personTime");
    add(Message.of("Probability of cure"), Headline.Kind.SHARE, "/cureProbability");
    add(Message.of("%s: p", answer.analysis().title()), Headline.Kind.P, "/test/p");
    if (part.has("personTime")) {
      add(word("rate"), Headline.Kind.NUMBER, "/estimate");
    }
    for (int i = 0; i < part.path("outcomes").size(); i++) {
      String outcome = part.get("outcomes").get(i).path("outcome").asText();
      add(
          Message.of("%s (%s)", word("events"), outcome),
          Headline.Kind.COUNT,
          "/outcomes/" + i + "/patients");
      add(
          Message.of("%s (%s)", word("share"), outcome),
          Headline.Kind.SHARE,
          "/outcomes/" + i + "/share/estimate");
    }
    ratios(part.path("coefficients"));
  }

  private void ratios(JsonNode rows) {
    for (int i = 0; i < Math.min(rows.size(), MOST_ITEMS); i++) {
      String term = rows.get(i).path("term").asText();
      if (!term.matches("\\(intercept\\)|log\\(scale\\).*")) {
        String part =
            rows.get(i).has("part") ? language.word(rows.get(i).get("part").asText()) + ", " : "";
        add(
            Message.of(
                "%s: %s", word("ratio " + answer.analysis().name().split("/", -1)[0]), part + term),
            Headline.Kind.NUMBER,
            "/coefficients/" + i + "/ratio");
      }
    }
  }

  private void curve(JsonNode table, String unit) {
    JsonNode round = previous.fields().at("/groups/0/numbersAtRisk");
    JsonNode chosen = previous.parameters().path("times");
    List<JsonNode> times =
        chosen.isArray()
            ? chosen.valueStream().limit(MOST_ITEMS).toList()
            : round.size() > 1 ? List.of(round.get(round.size() / 2).get("time")) : List.of();
    for (JsonNode time : times) {
      Steps.rowAt(table, time.doubleValue())
          .ifPresent(
              row ->
                  add(
                      Message.of(
                          "%s at %s %s",
                          word("axis " + answer.analysis().name()), time.doubleValue(), unit),
                      Headline.Kind.NUMBER,
                      "/table/" + row + "/estimate"));
    }
  }

  private void periods(JsonNode table) {
    add(Message.of("Entries so far"), Headline.Kind.COUNT, "/patients");
    JsonNode before = previous.fields().at("/groups/0/table");
    String period = before.path(before.size() - 1).path("period").asText();
    if (group.isEmpty()) {
      add(events(), Headline.Kind.COUNT, "/events");
      IntStream.range(0, table.size())
          .filter(row -> table.get(row).get("period").asText().equals(period))
          .forEach(
              row ->
                  add(
                      Message.of("Entries in the period from %s", LocalDate.parse(period)),
                      Headline.Kind.COUNT,
                      "/table/" + row + "/entries"));
    }
    add(
        Message.of("Latest incidence per 100,000"),
        Headline.Kind.NUMBER,
        "/table/" + (table.size() - 1) + "/incidence");
  }
}
