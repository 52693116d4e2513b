package org.riskset.method.surveillance;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;
import org.riskset.result.shape.Count;

/** Reads out counts by period. An incomplete period is named, and compared with nothing. */
record SurveillanceReading(Chart.Periods chart, Presentation in) {
  private static final int MOST_LISTED = 8;
  private static final int MOST_IN_A_CAPTION = 3;

  private List<Chart.Periods.Series> shown() {
    return chart.groups().stream().filter(group -> group.heading().shown()).toList();
  }

  private List<PeriodCounts> rows() {
    return shown().get(0).periods();
  }

  private PeriodCounts latest() {
    return rows().get(rows().size() - 1);
  }

  /** The index of the last complete period, or −1. */
  private int lastComplete() {
    return rows().size() - (latest().isComplete() ? 1 : 2);
  }

  private boolean isDivided() {
    return !shown().get(0).heading().levels().isEmpty();
  }

  private boolean countsLevels() {
    return !chart.census().isEmpty() || !chart.tallied().isEmpty();
  }

  Stream<Message> sentences() {
    return Stream.of(Stream.of(opening()), findings(MOST_LISTED), incomplete())
        .flatMap(part -> part);
  }

  Message caption() {
    return countsLevels() && isDivided()
        ? opening()
        : findings(MOST_IN_A_CAPTION).findFirst().orElseGet(this::opening);
  }

  private Message opening() {
    String period = in.language().word(chart.period());
    Message counted =
        !chart.census().isEmpty()
            ? Message.of(
                "%s: patients at the end of each %s", in.labels().variable(chart.census()), period)
            : !chart.tallied().isEmpty()
                ? Message.of(
                    "%s: values recorded each %s", in.labels().variable(chart.tallied()), period)
                : Message.of("Entries per %s", period);
    Map<String, String> levels = shown().get(0).heading().levels();
    Message divided =
        levels.isEmpty()
            ? counted
            : Message.of(
                "%s, by %s",
                counted,
                levels.keySet().stream()
                    .map(in.labels()::variable)
                    .collect(Collectors.joining(" / ")));
    Count patients = in.answer().totals().patients();
    LocalDate first = rows().get(0).period();
    return patients.withheld()
        ? Message.of(
            "%s, from %s to %s. The number of patients is withheld.", divided, first, chart.until())
        : Message.of(
            "%s, from %s to %s, among %s.",
            divided,
            first,
            chart.until(),
            patients.value() == 1
                ? Message.of("1 patient")
                : Message.of("%s patients", in.number(patients.value())));
  }

  private Stream<Message> findings(int most) {
    if (countsLevels()) {
      return isDivided() ? levelsInGroups() : levels(rows(), most);
    }
    if (lastComplete() < 0) {
      return Stream.of(Message.of("No period is complete yet."));
    }
    return isDivided() ? Stream.of(ranking(most)) : undivided();
  }

  private Stream<Message> levelsInGroups() {
    int more = shown().size() - MOST_LISTED;
    return Stream.concat(
        shown().stream()
            .limit(MOST_LISTED)
            .flatMap(
                group ->
                    levels(group.periods(), MOST_LISTED)
                        .map(said -> Message.of("%s. %s", in.label(group.heading()), said))),
        more > 0 ? Stream.of(Message.of("More groups in the table: %s.", more)) : Stream.empty());
  }

  /** A census is of one day, so the latest is as good as any. A tally needs a whole period. */
  private Stream<Message> levels(List<PeriodCounts> rows, int most) {
    List<Message> sentences = new ArrayList<>();
    if (!chart.census().isEmpty()) {
      Stream<String> levels =
          rows.get(rows.size() - 1).census().entrySet().stream()
              .map(
                  level ->
                      in.labels().level(chart.census(), level.getKey())
                          + " "
                          + figure(level.getValue().value()));
      sentences.add(Message.of("Patients on %s: %s.", chart.until(), listed(levels, most)));
    }
    if (!chart.tallied().isEmpty() && lastComplete() >= 0) {
      PeriodCounts row = rows.get(lastComplete());
      sentences.add(
          Message.of(
              "Recorded %s: %s.",
              when(),
              listed(row.tally().keySet().stream().map(level -> tallied(row, level)), most)));
    }
    return sentences.stream();
  }

  private String tallied(PeriodCounts row, String level) {
    double share = requireNonNullElse(row.shares().get(level), Double.NaN);
    return in.labels().level(chart.tallied(), level)
        + " "
        + figure(requireNonNull(row.tally().get(level)).value())
        + (Double.isNaN(share) ? "" : " (" + in.language().percent(share) + ")");
  }

  private Stream<Message> undivided() {
    PeriodCounts row = rows().get(lastComplete());
    Stream<String> outcomes =
        row.outcomes().entrySet().stream()
            .map(
                outcome ->
                    in.labels().outcome(outcome.getKey())
                        + " "
                        + figure(outcome.getValue().value()));
    List<Message> sentences = new ArrayList<>();
    sentences.add(Message.of("Entries %s: %s.", when(), compared(own -> own.entries().value())));
    sentences.add(Message.of("Outcomes in that period: %s.", listed(outcomes, MOST_LISTED)));
    if (!Double.isNaN(shown().get(0).population())) {
      sentences.add(Message.of("%s: %s.", incidence(), compared(PeriodCounts::incidence)));
    }

    sentences.add(
        Message.of(
            "Under follow-up on %s: %s.", chart.until(), figure(latest().underFollowUp().value())));
    return sentences.stream();
  }

  /** The groups in the last complete period, the highest first. */
  private Message ranking(int most) {
    boolean rates = shown().stream().noneMatch(group -> Double.isNaN(group.population()));
    ToDoubleFunction<Chart.Periods.Series> value =
        group ->
            rates
                ? group.periods().get(lastComplete()).incidence()
                : group.periods().get(lastComplete()).entries().value();
    Stream<String> ranked =
        shown().stream()
            .sorted(Comparator.comparingDouble(group -> -value.applyAsDouble(group)))
            .map(
                group ->
                    in.labels().levels(group.heading().levels())
                        + " ("
                        + figure(value.applyAsDouble(group))
                        + ")");
    return rates
        ? Message.of("%s: %s.", incidence(), listed(ranked, most))
        : Message.of("Entries %s: %s.", when(), listed(ranked, most));
  }

  private Message incidence() {
    LocalDate end = latest().isComplete() ? chart.until() : latest().period().minusDays(1);
    return Message.of("Entries per 100,000 in the %s days to %s", chart.window(), end);
  }

  private Message when() {
    LocalDate start = rows().get(lastComplete()).period();
    return switch (chart.period()) {
      case "week" -> Message.of("in the last complete week, from %s", start);
      case "month" -> Message.of("in the last complete month, from %s", start);
      default -> Message.of("on the last complete day, %s", start);
    };
  }

  private Message compared(ToDoubleFunction<PeriodCounts> value) {
    double now = value.applyAsDouble(rows().get(lastComplete()));
    double before =
        lastComplete() == 0 ? Double.NaN : value.applyAsDouble(rows().get(lastComplete() - 1));
    return Double.isNaN(now + before)
        ? Message.of("%s", figure(now))
        : Message.of("%s, against %s one period earlier", figure(now), figure(before));
  }

  private Stream<Message> incomplete() {
    return latest().isComplete()
        ? Stream.empty()
        : Stream.of(
            Message.of(
                "The period from %s is incomplete, and is left out of comparisons.",
                latest().period()));
  }

  private String figure(double value) {
    return Double.isNaN(value) ? in.language().say(Message.of("withheld")) : in.number(value);
  }

  /** Semicolons, since a number may have a decimal comma. */
  private static Message listed(Stream<String> items, int most) {
    List<String> all = items.toList();
    String first = all.stream().limit(most).collect(Collectors.joining("; "));
    return all.size() > most
        ? Message.of("%s and %s more", first, all.size() - most)
        : Message.of("%s", first);
  }
}
