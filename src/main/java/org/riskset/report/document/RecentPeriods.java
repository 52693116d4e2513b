package org.riskset.report.document;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.json.Json;
import org.riskset.language.Language;

/**
 * A surveillance's last five periods side by side: every measure of one group, or the incidence of
 * several.
 */
final class RecentPeriods {
  private static final int PERIODS = 5;
  private static final int SHADES = 4;

  private final Answer answer;
  private final Language language;
  private final List<List<Document.Cell>> rows = new ArrayList<>();

  private RecentPeriods(Answer answer, Language language) {
    this.answer = answer;
    this.language = language;
  }

  static Optional<Document.Sheet> of(Answer answer, Language language) {
    List<JsonNode> groups = answer.fields().path("groups").valueStream().toList();
    return groups.stream()
        .filter(group -> group.path("table").isArray())
        .findFirst()
        .map(first -> new RecentPeriods(answer, language).sheet(groups, first));
  }

  private static List<JsonNode> recent(JsonNode group) {
    return group
        .path("table")
        .valueStream()
        .skip(Math.max(0, group.path("table").size() - PERIODS))
        .toList();
  }

  private Document.Sheet sheet(List<JsonNode> groups, JsonNode first) {
    List<JsonNode> periods = recent(first);
    boolean rates = groups.stream().anyMatch(group -> group.path("population").isNumber());
    String incidence =
        language.say(
            Message.of("Per 100,000 in %s days", answer.parameters().path("window").asInt()));
    boolean single = first.path("levels").isEmpty();
    if (single) {
      measures(periods, rates ? incidence : null);
    } else {
      for (JsonNode group : groups) {
        add(
            group.path("group").asText(),
            group.path("table").isArray()
                ? recent(group)
                : Collections.nCopies(periods.size(), Json.object()),
            period -> rates ? banded(period) : count(period.path("entries")));
      }
    }
    List<Document.Cell> columns =
        Stream.concat(
                Stream.of(Document.Cell.words(language.say(Message.of("Period from")))),
                periods.stream()
                    .map(
                        period ->
                            Document.Cell.figure(
                                language.date(LocalDate.parse(period.get("period").asText())))))
            .toList();
    String note =
        language.say(
            Message.of(
                "The last period runs to %s.",
                LocalDate.parse(answer.fields().get("until").asText())));
    return new Document.Sheet(
        single
            ? language.say(Message.of("The last five periods"))
            : rates ? incidence : language.word("entries"),
        columns,
        rows,
        rates ? note + " " + bands() : note);
  }

  private void measures(List<JsonNode> periods, @Nullable String incidence) {
    add(language.word("entries"), periods, period -> count(period.path("entries")));
    periods
        .get(0)
        .path("outcomes")
        .fieldNames()
        .forEachRemaining(
            name ->
                add(
                    language.word("outcome") + ": " + name,
                    periods,
                    period -> count(period.path("outcomes").path(name))));
    add(language.word("underFollowUp"), periods, period -> count(period.path("underFollowUp")));
    periods
        .get(0)
        .path("census")
        .fieldNames()
        .forEachRemaining(
            name ->
                add(
                    language.word("census") + ": " + name,
                    periods,
                    period -> count(period.path("census").path(name))));
    periods
        .get(0)
        .path("tally")
        .fieldNames()
        .forEachRemaining(
            name ->
                add(
                    answer.parameters().path("tally").asText() + ": " + name,
                    periods,
                    period ->
                        Document.Cell.figure(
                            count(period.path("tally").path(name)).text()
                                + " ("
                                + language.percent(
                                    period.path("shares").path(name).asDouble(Double.NaN))
                                + ")")));
    if (incidence != null) {
      add(
          language.word("eventRate"),
          periods,
          period ->
              Document.Cell.figure(
                  language.fixed(period.path("eventRate").asDouble(Double.NaN), 1)));
      add(incidence, periods, this::banded);
    }
  }

  private void add(String label, List<JsonNode> periods, Function<JsonNode, Document.Cell> cell) {
    rows.add(
        Stream.concat(Stream.of(Document.Cell.words(label)), periods.stream().map(cell)).toList());
  }

  private Document.Cell count(JsonNode value) {
    return Document.Cell.figure(language.number(value.asDouble(Double.NaN)));
  }

  /** The band is written out as well as shaded, for print in grey. */
  private Document.Cell banded(JsonNode period) {
    if (!period.path("incidence").isNumber()) {
      return count(period.path("incidence"));
    }
    int band = period.path("band").asInt();
    int shade =
        (int) Math.ceil((double) SHADES * band / answer.parameters().path("thresholds").size());
    return new Document.Cell(
        language.fixed(period.get("incidence").asDouble(), 1) + " [" + band + "]",
        "figure band" + shade);
  }

  private String bands() {
    JsonNode thresholds = answer.parameters().path("thresholds");
    return language.say(
        Message.of(
            "Risk bands, in brackets: %s.",
            IntStream.range(0, thresholds.size())
                .mapToObj(
                    i -> "[" + (i + 1) + "] ≥ " + language.number(thresholds.get(i).asDouble()))
                .collect(Collectors.joining("; "))));
  }
}
