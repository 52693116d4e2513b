package org.riskset.analysis.counts;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Common;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.analysis.Table;
import org.riskset.analysis.Warning;
import org.riskset.analysis.curves.Heading;
import org.riskset.analysis.rows.DayTally;
import org.riskset.analysis.rows.Group;
import org.riskset.cohort.Clock;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Timeline;
import org.riskset.cohort.Variable;

/** {@code surveillance}. */
public final class SurveillanceEntry {
  enum Period {
    DAY,
    WEEK,
    MONTH;

    LocalDate start(LocalDate day) {
      return this == DAY ? day : this == WEEK ? day.with(DayOfWeek.MONDAY) : day.withDayOfMonth(1);
    }

    LocalDate next(LocalDate start) {
      return this == MONTH ? start.plusMonths(1) : start.plusDays(this == WEEK ? 7 : 1);
    }
  }

  private static final int MOST_LEVELS = 50;
  private static final Parameter<Period> PERIOD =
      Parameter.choice("period", Period.WEEK, Message.of("The calendar period of a row."));
  private static final Parameter<Long> WINDOW =
      Parameter.whole("window", 1, 366, Message.of("The days over which the rates are counted."))
          .orElse("14");
  private static final Parameter<List<Double>> THRESHOLDS =
      Parameter.numbers(
              "thresholds",
              Parameter.Range.POSITIVE,
              Message.of("The incidences at which the risk bands begin."))
          .orElse("120,240,480,960");
  public static final Parameter<String> CENSUS =
      Parameter.of(
          "census",
          Parameter.Form.CATEGORIES,
          String::strip,
          Message.of("A category whose patients are counted at each period's end."));
  public static final Parameter<String> TALLY =
      Parameter.of(
          "tally",
          Parameter.Form.CATEGORIES,
          String::strip,
          Message.of("A category whose recorded values are counted in each period."));

  public static final Analysis ENTRY =
      new Analysis(
          "surveillance",
          Message.of("Surveillance"),
          List.of(PERIOD, WINDOW, THRESHOLDS, CENSUS, TALLY),
          List.of(new Table.Source("groups/table", Message.of("Periods"))),
          Set.of(Analysis.Trait.BY_CALENDAR_DAY),
          study -> new SurveillanceEntry(study).result(),
          SurveillanceMask::mask);

  record Row(
      String period,
      int entries,
      Map<String, Integer> outcomes,
      int underFollowUp,
      int windowEntries,
      int windowEvents,
      double incidence,
      double eventRate,
      @Nullable Long band,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Integer> census,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Integer> tally,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Double> shares) {}

  record Series(@JsonUnwrapped Heading heading, double population, List<Row> table) {}

  record Result(@Nullable String until, List<Series> groups) {}

  private final Study study;
  private final @Nullable Variable census;
  private final @Nullable Variable tally;
  private final long lastDay;
  private final DayTally.Days days;
  private final Populations populations;

  private SurveillanceEntry(Study study) {
    this.study = study;
    DayTally.Of counted = counted(study);
    census = counted.census() == null ? null : study.variable(counted.census());
    tally = counted.tally() == null ? null : study.variable(counted.tally());
    lastDay = lastDay(study);
    days = study.days(counted, lastDay);
    populations = new Populations(study);
    if (days.merged() > 0) {
      study.warnOfMergedEvents(days.merged());
    }
    if (days.incomplete()) {
      study.warn(
          Warning.Code.INTERPRETATION,
          "Some patients lack a value that groups or selects them. They are not counted while it is missing, so counts and rates may be too low.");
    }
  }

  /** The categories that a request counts, if it can be answered. */
  public static DayTally.Of counted(Study study) {
    if (study.definition().clock() != Clock.DATE || study.arguments().has(Common.FROM)) {
      throw Refusal.invalid(
          "surveillance goes by the calendar, so it needs a cohort with dates, and takes no from.");
    }
    String census = study.arguments().find(CENSUS).map(name -> category(study, name)).orElse(null);
    String tally = study.arguments().find(TALLY).map(name -> category(study, name)).orElse(null);
    if (tally != null && study.definition().covariates().slot(tally) < 0) {
      throw Refusal.invalid("tally counts recorded values, and %s is not recorded.", tally);
    }
    return new DayTally.Of(census, tally);
  }

  public static long lastDay(Study study) {
    long cutoff = requireNonNullElse(study.selection().cutoff(), study.snapshot().latest());
    return Math.min(DayTally.day(cutoff), study.definition().today(Instant.now()).toEpochDay());
  }

  private static String category(Study study, String name) {
    Variable variable = study.variable(name);
    if (variable.levels() == null || variable.levels().size() > MOST_LEVELS) {
      throw Refusal.invalid(
          "census and tally take a category of at most %s levels, and %s is not one.",
          MOST_LEVELS, name);
    }
    return name;
  }

  private Result result() {
    SortedMap<Group, DayTally.Page> pages = pages();
    if (pages.isEmpty()) {
      return new Result(null, List.of());
    }
    Period period = study.get(PERIOD);
    long firstDay =
        days.pages().values().stream().mapToLong(DayTally.Page::firstDay).min().orElse(lastDay);
    List<LocalDate> starts =
        Stream.iterate(
                period.start(LocalDate.ofEpochDay(firstDay)),
                start -> start.toEpochDay() <= lastDay,
                period::next)
            .toList();
    Group.checkCount(pages.size(), Group.MOST);
    Table.checkSize((long) starts.size() * pages.size(), Message.of("Use a longer period."));
    return new Result(
        LocalDate.ofEpochDay(lastDay).toString(),
        pages.entrySet().stream()
            .map(page -> series(page.getKey(), page.getValue(), starts))
            .toList());
  }

  /** The groups that have a patient or a population, in the declared order. Sites are sorted. */
  private SortedMap<Group, DayTally.Page> pages() {
    List<Variable> categories = study.grouping().stream().map(study::variable).toList();
    Comparator<Group> order = Comparator.comparingInt(group -> group.levels().size());
    for (Variable category : categories) {
      Function<Group, String> level = group -> requireNonNull(group.levels().get(category.name()));
      order =
          category.name().equals(Variable.SITE)
              ? order.thenComparing(level)
              : order.thenComparing(level.andThen(requireNonNull(category.levels())::code));
    }
    SortedMap<Group, DayTally.Page> pages = new TreeMap<>(order);
    days.pages().forEach((codes, page) -> pages.put(Group.of(categories, codes), page));
    if (study.selection().cutoff() != null || study.snapshot().latest() != Timeline.NO_TIME) {
      populations.groups().forEach(group -> pages.putIfAbsent(group, days.empty()));
    }
    return pages;
  }

  private Series series(Group group, DayTally.Page page, List<LocalDate> starts) {
    double population = populations.of(group, page.uncovered());
    List<Row> rows = new ArrayList<>();
    DayTally.Sums soFar = page.over(Long.MIN_VALUE, starts.get(0).toEpochDay() - 1);
    for (LocalDate start : starts) {
      long end = Math.min(lastDay, study.get(PERIOD).next(start).toEpochDay() - 1);
      DayTally.Sums own = page.over(start.toEpochDay(), end);
      soFar = soFar.plus(own);
      rows.add(row(start, own, page.over(end - study.get(WINDOW) + 1, end), soFar, population));
    }
    return new Series(
        new Heading(group.name(), group.levels(), soFar.joined(), soFar.events()),
        population,
        rows);
  }

  private Row row(
      LocalDate start,
      DayTally.Sums own,
      DayTally.Sums window,
      DayTally.Sums soFar,
      double population) {
    double incidence = 1e5 * window.entries() / population;
    Map<String, Integer> recorded = Named.counts(DayTally.levels(tally), own::tally);
    double total = recorded.values().stream().mapToInt(Integer::intValue).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    recorded.forEach((level, count) -> shares.put(level, count / total));
    Map<String, Integer> present = Named.counts(DayTally.levels(census), soFar::census);
    if (census != null
        && present.values().stream().mapToInt(Integer::intValue).sum() < soFar.present()) {
      study.warn(
          Warning.Code.INTERPRETATION,
          "Some patients under follow-up have no value of %s, and are in no level of the census.",
          census.name());
    }
    return new Row(
        start.toString(),
        own.entries(),
        Named.counts(study.definition().outcomeNames(), own::outcome),
        soFar.present(),
        window.entries(),
        window.events(),
        incidence,
        1e6 * window.events() / population,
        Double.isNaN(incidence)
            ? null
            : (Long)
                study.get(THRESHOLDS).stream().filter(threshold -> incidence >= threshold).count(),
        present,
        recorded,
        shares);
  }
}
