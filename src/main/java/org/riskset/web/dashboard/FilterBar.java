package org.riskset.web.dashboard;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;
import org.riskset.dashboard.board.Filters;
import org.riskset.language.Language;
import org.riskset.live.Snapshot;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.render.figure.Pace;
import org.riskset.web.shared.Form;

/** A dashboard's filters as its address and its form hold them. A fault goes to its field. */
public final class FilterBar {
  /** A period that runs up to today. */
  record Recent(String word, Period length, Message label) {}

  static final List<Recent> RECENT =
      List.of(
          new Recent("4w", Period.ofWeeks(4), Message.of("Last 4 weeks")),
          new Recent("3m", Period.ofMonths(3), Message.of("Last 3 months")),
          new Recent("12m", Period.ofMonths(12), Message.of("Last 12 months")),
          new Recent("5y", Period.ofYears(5), Message.of("Last 5 years")));

  private static final List<String> NAMES =
      List.of("period", "from", "to", "per", "site", "where", "asOf");
  static final List<Pace> PACES = List.of(Pace.DAY, Pace.WEEK, Pace.MONTH);
  static final int MOST_CONDITIONS = 8;

  private final Form form;
  private final Definition definition;
  private final Snapshot snapshot;
  private final Caller caller;
  private final Language language;
  private final ResultLabels labels;
  private final Head shown;
  private final LocalDate day;
  private final Filters filters;

  FilterBar(Form form, Snapshot snapshot, LogReader reader, Caller caller, Language language) {
    this.form = form;
    this.snapshot = snapshot;
    this.caller = caller;
    this.language = language;
    definition = snapshot.definition();
    labels = new ResultLabels(definition, language);
    Head past = form.has("asOf") ? form.attempt("asOf", () -> past(reader)) : null;
    shown = requireNonNullElse(past, snapshot.head());
    day =
        past == null
            ? definition.today(Instant.now())
            : isPosition()
                ? definition.today(reader.recordedAt(past, past.position()))
                : date("asOf");
    filters = read(past == null ? null : past.position());
  }

  boolean isPosition() {
    return form.position("asOf") != null;
  }

  private Head past(LogReader reader) {
    Head head = snapshot.head();
    Long position = form.position("asOf");
    if (position != null) {
      return reader.asOf(head, position);
    }
    LocalDate asked = date("asOf");
    LocalDate today = definition.today(Instant.now());
    LocalDate created = definition.today(reader.recordedAt(head, 1));
    if (asked.isAfter(today) || asked.isBefore(created)) {
      throw Refusal.invalid(
          "This cohort's log runs from %s to today. To see what had happened by an earlier date, set the period's last day.",
          created);
    }
    return asked.equals(today)
        ? head
        : reader.asOf(
            head,
            asked.plusDays(1).atStartOfDay(definition.timeZone()).toInstant().minusNanos(1000));
  }

  private LocalDate date(String name) {
    return Ticks.toDate(Clock.DATE.parse(form.text(name)));
  }

  private Filters read(@Nullable Long asOf) {
    if (!hasDates() && Stream.of("period", "from", "to", "per").anyMatch(form::has)) {
      form.fault(
          "",
          Message.of("This cohort's times are numbers, so it has no calendar period to choose."));
    }
    LocalDate from = form.has("from") ? form.attempt("from", () -> date("from")) : null;
    LocalDate to = form.has("to") ? form.attempt("to", () -> date("to")) : null;
    if (form.has("period") && (form.has("from") || form.has("to"))) {
      form.fault("period", Message.of("Choose either a recent period or dates, not both."));
    } else if (form.has("period")) {
      from = form.attempt("period", this::recent);
      to = day;
    }
    // Days that had not come would be counted as days without patients.
    to = to != null && to.isAfter(day) ? day : to;
    if (from != null && from.isAfter(requireNonNullElse(to, day))) {
      form.fault("from", Message.of("The period starts after its last day."));
    }
    Pace pace = form.has("per") ? form.attempt("per", () -> choose("per", PACES, Words::of)) : null;
    return new Filters(from, to, pace, conditions(), asOf);
  }

  private LocalDate recent() {
    Recent recent = choose("period", RECENT, Recent::word);
    return day.minus(recent.length()).plusDays(1);
  }

  private <T> T choose(String name, List<T> choices, Function<T, String> word) {
    String given = form.text(name);
    return choices.stream()
        .filter(choice -> word.apply(choice).equals(given))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.malformed(
                    "It cannot be %s. %s",
                    quote(given), Words.remedy(given, choices.stream().map(word).toList())));
  }

  private List<Condition> conditions() {
    List<Condition> conditions = new ArrayList<>();
    if (form.has("site")) {
      form.check(
          "site",
          () ->
              conditions.add(
                  new Condition(Variable.SITE, "=", choose("site", sites(), site -> site))));
    }
    List<String> given = where();
    if (given.size() > MOST_CONDITIONS) {
      form.fault(
          "where-0", Message.of("A dashboard takes at most %s conditions.", MOST_CONDITIONS));
    }
    for (int index = 0; index < Math.min(given.size(), MOST_CONDITIONS); index++) {
      String text = given.get(index);
      form.check("where-" + index, () -> conditions.add(condition(text, conditions)));
    }
    return List.copyOf(conditions);
  }

  private Condition condition(String text, List<Condition> earlier) {
    Condition condition = Condition.parse(text);
    var unused = condition.test(Variable.covariate(definition, condition.variable()));
    if (condition.operator().equals("=")
        && earlier.stream()
            .anyMatch(
                other ->
                    other.operator().equals("=")
                        && other.variable().equals(condition.variable()))) {
      throw Refusal.invalid(
          "Nobody has two values of %s at once. Choose one.",
          labels.variable(condition.variable()));
    }
    return condition;
  }

  List<String> where() {
    return form.all("where").stream().filter(text -> !text.isBlank()).distinct().toList();
  }

  /** The sites that the caller may choose. The names of the others are not theirs to know. */
  List<String> sites() {
    return snapshot.sites().names().stream().filter(caller.sites()::include).toList();
  }

  Filters filters() {
    return filters;
  }

  /** The point of the log that the dashboard shows. */
  public Head shown() {
    return shown;
  }

  /** Today, or the day of the past that the dashboard shows. */
  LocalDate day() {
    return day;
  }

  public boolean isLive() {
    return !form.has("asOf");
  }

  /** Says which past a dashboard that is not live shows. */
  public String pastInWords() {
    return language.say(
        Message.of(
            "This is what had been recorded up to position %s of the log, on %s.",
            shown.position(), day));
  }

  public boolean hasDates() {
    return definition.clock() == Clock.DATE;
  }

  /** The filters as a query with its question mark, or nothing. */
  public String query() {
    Map<String, List<String>> query = new LinkedHashMap<>();
    NAMES.forEach(
        name ->
            query.put(
                name, form.all(name).stream().filter(text -> !text.isBlank()).distinct().toList()));
    return Filters.queryString(query);
  }

  /** Whether the address has the blank fields that a form sends. */
  boolean hasBlanks() {
    return NAMES.stream().flatMap(name -> form.all(name).stream()).anyMatch(String::isBlank);
  }

  /** The filters in words, or nothing. */
  public String summary() {
    return Stream.concat(
            filters.period().map(language::say).stream(),
            filters.conditions().stream().map(labels::condition))
        .collect(Collectors.joining(" · "));
  }

  public FilterControls controls() {
    return new FilterControls(form, this, labels, caller.sites().areAll());
  }
}
