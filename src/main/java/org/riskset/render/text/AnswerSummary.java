package org.riskset.render.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.json.Json;
import org.riskset.language.Language;

/** An answer read out in a few sentences. */
public final class AnswerSummary {
  private static final int MOST_SENTENCES = 4;

  private final JsonNode answer;
  private final String name;
  private final Language language;

  private AnswerSummary(Answer answer, Language language) {
    this.answer = answer.json();
    this.name = answer.analysis().name();
    this.language = language;
  }

  public static String of(Answer answer, Language language) {
    return new AnswerSummary(answer, language)
        .sentences()
        .limit(MOST_SENTENCES)
        .map(language::say)
        .collect(Collectors.joining(" "));
  }

  private Stream<Message> sentences() {
    if (answer.path("withheld").asBoolean()) {
      return Stream.of(Message.of("This rests on too few patients to be shown."));
    }
    Stream<Message> counts = name.equals("surveillance") ? Stream.of() : Stream.of(counts());
    Stream<Message> ofGroups =
        answer
            .path("groups")
            .valueStream()
            .filter(group -> !group.path("withheld").asBoolean())
            .flatMap(
                group ->
                    finding(group)
                        .limit(1)
                        .map(
                            said ->
                                group.path("levels").isEmpty()
                                    ? said
                                    : Message.of("%s: %s", group.path("group").asText(), said)));
    return Stream.of(counts, finding(answer), ofGroups).flatMap(part -> part);
  }

  /** An edition of 0.1.0 has no count of the events left out. */
  private Message counts() {
    Message used =
        answer.path("patients").isNull()
            ? Message.of("The totals are withheld, since they would give a small group away.")
            : answer.path("events").isNull()
                ? Message.of(
                    "Patients: %s. The number of events is withheld.", n(answer, "/patients"))
                : Message.of(
                    "Patients: %s. Events: %s.", n(answer, "/patients"), n(answer, "/events"));
    JsonNode events = answer.at("/excluded/events");
    if (events.isNull() || events.asLong() > 0) {
      return Message.of(
          "%s %s",
          used,
          events.isNull()
              ? Message.of("Some events may be on rows that are left out.")
              : Message.of("Events on rows that are left out: %s.", n(events, "")));
    }
    return used;
  }

  private String n(JsonNode node, String path) {
    return language.number(node.at(path).isNumber() ? node.at(path).asDouble() : Double.NaN);
  }

  private String percent(JsonNode node, String path) {
    return language.percent(node.at(path).isNumber() ? node.at(path).asDouble() : Double.NaN);
  }

  private Message limits(String lower, String upper) {
    return Message.of(
        "%s%% CI %s to %s",
        language.number(100 * answer.at("/parameters/level").asDouble()), lower, upper);
  }

  private Stream<Message> finding(JsonNode part) {
    String unit = language.word(answer.at("/parameters/unit").asText());
    JsonNode last =
        part.path("table")
            .valueStream()
            .filter(row -> row.has("period") || row.path("estimate").isNumber())
            .reduce((a, b) -> b)
            .orElse(Json.object());
    if (part.at("/median/estimate").isNumber()) {
      return Stream.of(
          Message.of(
              "Half have had the event by %s %s (%s).",
              n(part, "/median/estimate"),
              unit,
              limits(
                  n(part, "/median/lower"),
                  part.at("/median/upper").isNumber()
                      ? n(part, "/median/upper")
                      : language.word("not reached"))));
    }
    if (last.has("period")) {
      return Stream.concat(levels(last), Stream.of(period(last)));
    }
    if (part.has("personTime") && part.path("estimate").isNumber()) {
      return Stream.of(
          Message.of(
              "The rate is %s in %s %s of follow-up (%s).",
              n(part, "/estimate"),
              n(answer, "/parameters/per"),
              unit,
              limits(n(part, "/lower"), n(part, "/upper"))));
    }
    if (last.has("estimate") && !name.equals("hazard")) {
      return Stream.of(
          Message.of(
              "%s at %s %s is %s (%s).",
              language.word("axis " + name),
              n(last, last.has("time") ? "/time" : "/end"),
              unit,
              n(last, "/estimate"),
              limits(n(last, "/lower"), n(last, "/upper"))));
    }
    if (part.at("/test/p").isNumber()) {
      return Stream.of(test(part.at("/test/p").asDouble()));
    }
    return Stream.concat(
        part.path("coefficients")
            .valueStream()
            .filter(
                row ->
                    row.path("lower").isNumber()
                        && !row.path("term").asText().matches("\\(intercept\\)|log\\(scale\\).*"))
            .map(this::ratio),
        part.path("outcomes")
            .valueStream()
            .filter(row -> row.at("/share/estimate").isNumber())
            .map(this::share));
  }

  private Stream<Message> levels(JsonNode row) {
    Function<String, String> listed =
        field ->
            row.path(field)
                .propertyStream()
                .map(level -> level.getKey() + " " + n(level.getValue(), ""))
                .collect(Collectors.joining("; "));
    List<Message> said = new ArrayList<>();
    if (row.has("census")) {
      said.add(Message.of("Latest census: %s.", listed.apply("census")));
    }
    if (row.has("tally")) {
      said.add(
          Message.of(
              "Recorded since %s: %s.",
              LocalDate.parse(row.path("period").asText()), listed.apply("tally")));
    }
    return said.stream();
  }

  private Message period(JsonNode row) {
    LocalDate start = LocalDate.parse(row.path("period").asText());
    return row.path("incidence").isNumber()
        ? Message.of(
            "Entries since %s: %s. Incidence over %s days: %s per 100,000.",
            start, n(row, "/entries"), n(answer, "/parameters/window"), n(row, "/incidence"))
        : Message.of(
            "Entries since %s: %s. Under follow-up: %s.",
            start, n(row, "/entries"), n(row, "/underFollowUp"));
  }

  private Message test(double p) {
    String value = p < 0.001 ? "p " + language.p(p) : "p = " + language.p(p);
    boolean evident = p < 1 - answer.at("/parameters/level").asDouble();
    if (name.endsWith("proportionality")) {
      return evident
          ? Message.of("The effects appear to change over time (%s).", value)
          : Message.of("No change of the effects over time was detected (%s).", value);
    }
    return evident
        ? Message.of("The groups differ by more than chance would easily explain (%s).", value)
        : Message.of(
            "No difference between the groups was detected, which does not show that there is none (%s).",
            value);
  }

  private Message ratio(JsonNode row) {
    String term =
        (row.has("part") ? language.word(row.get("part").asText()) + ", " : "")
            + row.path("term").asText();
    return Message.of(
        "%s for %s: %s (%s).",
        language.word("ratio " + name.split("/", -1)[0]),
        term,
        n(row, "/ratio"),
        limits(n(row, "/lower"), n(row, "/upper")));
  }

  private Message share(JsonNode row) {
    return Message.of(
        "%s: %s (%s).",
        row.path("outcome").asText(),
        percent(row, "/share/estimate"),
        limits(percent(row, "/share/lower"), percent(row, "/share/upper")));
  }
}
