package org.riskset.web.dashboard;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;

/** A dashboard's filters as its address and its form hold them. A fault goes to its field. */
public final class FilterBar {
  /** A category's levels, as conditions to choose from. */
  public record Category(String label, List<Field.Choice> levels) {}

  /** One menu of conditions. */
  public record Menu(String id, String label, String chosen) {}

  private enum Recent {
    WEEKS_4("4w", Period.ofWeeks(4), Message.of("Last 4 weeks")),
    MONTHS_3("3m", Period.ofMonths(3), Message.of("Last 3 months")),
    MONTHS_12("12m", Period.ofMonths(12), Message.of("Last 12 months")),
    YEARS_5("5y", Period.ofYears(5), Message.of("Last 5 years"));

    final String word;
    final int months;
    final int days;
    final String label;

    Recent(String word, Period length, Message label) {
      this.word = word;
      this.months = (int) length.toTotalMonths();
      this.days = length.getDays();
      this.label = label.template();
    }
  }

  private static final List<String> NAMES =
      List.of("period", "from", "to", "per", "site", "where", "asOf");
  private static final List<Pace> PACES = List.of(Pace.DAY, Pace.WEEK, Pace.MONTH);
  private static final int MOST_CONDITIONS = 8;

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

  private boolean isPosition() {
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
    Recent recent = choose("period", List.of(Recent.values()), each -> each.word);
    return day.minusMonths(recent.months).minusDays(recent.days).plusDays(1);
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

  private List<String> where() {
    return form.all("where").stream().filter(text -> !text.isBlank()).distinct().toList();
  }

  /** The sites that the caller may choose. The names of the others are not theirs to know. */
  private List<String> sites() {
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

  /** Whether one of the filters that are folded away is in use. */
  public boolean isUnfolded() {
    return Stream.of("from", "to", "per", "asOf").anyMatch(form::has);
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

  /** The menus that are always in view, before the conditions. */
  public List<Field> main() {
    List<Field> fields = new ArrayList<>();
    if (hasDates()) {
      Message none =
          form.has("from") || form.has("to")
              ? Message.of("The dates below")
              : Message.of("All time");
      fields.add(
          menu(
              "period",
              Message.of("Period"),
              none,
              Stream.of(Recent.values())
                  .map(each -> new Field.Choice(each.word, language.say(each.label)))));
    }
    if (!sites().isEmpty() || form.has("site")) {
      Message all = caller.sites().areAll() ? Message.of("All sites") : Message.of("All my sites");
      fields.add(menu("site", Message.of("Site"), all, sites().stream().map(Field.Choice::of)));
    }
    return fields;
  }

  public List<Field> more() {
    Field asOf =
        field("asOf", Message.of("As recorded by the end of")).as(isPosition() ? "text" : "date");
    return hasDates()
        ? List.of(
            field("from", Message.of("First day")).as("date"),
            field("to", Message.of("Last day")).as("date"),
            menu(
                "per",
                Message.of("Count by"),
                Message.of("What suits the cohort"),
                Field.Choice.words(language, PACES.stream().map(Words::of).toList()).stream()),
            asOf)
        : List.of(asOf);
  }

  private Field field(String name, Message label) {
    return form.field(name, language.say(label));
  }

  private Field menu(String name, Message label, Message none, Stream<Field.Choice> choices) {
    return field(name, label)
        .as("select", Field.Choice.optional(language.say(none), choices.toList()));
  }

  /** A menu for each condition in use, and one for another. */
  public List<Menu> menus() {
    List<String> chosen =
        Stream.concat(where().stream(), Stream.of("")).limit(MOST_CONDITIONS).toList();
    return categories().isEmpty()
        ? List.of()
        : IntStream.range(0, chosen.size())
            .mapToObj(
                index ->
                    new Menu(
                        "where-" + index,
                        language.say(index == 0 ? Message.of("Patients") : Message.of("And")),
                        chosen.get(index)))
            .toList();
  }

  /**
   * Every category's levels, and then any other condition that the address has, such as age>=50.
   */
  public List<Category> categories() {
    List<Category> categories = new ArrayList<>();
    Set<String> others = new LinkedHashSet<>(where());
    for (Variable variable : Variable.covariates(definition)) {
      if (variable.levels() != null) {
        List<Field.Choice> levels =
            variable.levels().names().stream()
                .map(
                    level ->
                        new Field.Choice(
                            Filters.write(new Condition(variable.name(), "=", level)),
                            labels.group(Map.of(variable.name(), level))))
                .toList();
        levels.forEach(choice -> others.remove(choice.value()));
        categories.add(new Category(labels.variable(variable.name()), levels));
      }
    }
    if (!others.isEmpty()) {
      categories.add(
          new Category(
              language.say(Message.of("Other conditions")),
              others.stream().map(Field.Choice::of).toList()));
    }
    return categories;
  }
}
