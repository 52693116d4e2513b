package org.riskset.method.surveillance;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.result.chart.PeriodCounts;
import org.riskset.result.shape.Count;
import org.riskset.rows.select.Group;
import org.riskset.rows.tally.DayTally;

/** {@code surveillance}. */
public final class SurveillanceAnalysis {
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

    boolean endsBy(LocalDate start, LocalDate day) {
      return !next(start).minusDays(1).isAfter(day);
    }
  }

  private static final int MOST_LEVELS = 50;
  static final Parameter<Period> PERIOD =
      Parameter.choice("period", Period.WEEK, Message.of("The calendar period of a row."));
  static final Parameter<Long> WINDOW =
      Parameter.whole("window", 1, 366, Message.of("The days over which the rates are counted."))
          .orElse("14")
          .seldomUsed();
  static final Parameter<List<Double>> THRESHOLDS =
      Parameter.numbers(
              "thresholds",
              Parameter.Range.POSITIVE,
              Message.of("The incidences at which the risk bands begin."))
          .orElse("120,240,480,960")
          .seldomUsed();
  static final Parameter<String> CHART_FROM =
      Parameter.date(
              "chartFrom",
              Message.of("The first day that the chart shows. The table has every period."))
          .seldomUsed();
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

  public static final Analysis ANALYSIS =
      Analysis.of(
              "surveillance",
              Message.of("Surveillance"),
              SurveillanceResult.class,
              context -> new SurveillanceAnalysis(context).result(),
              new SurveillanceInR())
          .taking(PERIOD, WINDOW, THRESHOLDS, CENSUS, TALLY, CHART_FROM)
          .showing(
              TableSource.of(Message.of("Periods"), SurveillanceResult.Group::table)
                  .inEach(SurveillanceResult::groups))
          .with(Analysis.Trait.BY_CALENDAR_DAY)
          .describedAs(
              in ->
                  Message.of(
                      "Incidence is the entries in the %s days to a period's end, per 100,000 of the population. Weeks start on Monday, and the latest periods may still grow as reports come in.",
                      in.get(WINDOW).toString()));

  private final AnalysisContext context;
  private final @Nullable Variable census;
  private final @Nullable Variable tally;
  private final long lastDay;

  /** The last day that is both counted and over. */
  private final LocalDate finished;

  private final DayTally.Days days;
  private final Populations populations;

  private SurveillanceAnalysis(AnalysisContext context) {
    this.context = context;
    DayTally.Of counted = counted(context);
    census = counted.census() == null ? null : context.variable(counted.census());
    tally = counted.tally() == null ? null : context.variable(counted.tally());
    lastDay = lastDay(context);
    finished =
        LocalDate.ofEpochDay(
            Math.min(lastDay, context.definition().today(Instant.now()).toEpochDay() - 1));
    days = context.days(counted, lastDay);
    populations = new Populations(context);
    if (days.merged() > 0) {
      context.warnOfMergedEvents(days.merged());
    }
    if (days.incomplete()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some patients lack a value that groups or selects them. They are not counted while it is missing, so counts and rates may be too low.");
    }
  }

  /** Checks the request, and returns the categories of its census and its tally. */
  public static DayTally.Of counted(AnalysisContext context) {
    if (context.definition().clock() != Clock.DATE
        || context.arguments().has(CommonParameters.FROM)) {
      throw Refusal.invalid(
          "surveillance counts by calendar period, so it needs a cohort with dates, and does not accept from.");
    }
    if (CommonParameters.RESHAPING.stream().anyMatch(context.arguments()::has)) {
      throw Refusal.invalid(
          "surveillance counts by calendar period, and does not accept landmark, lag, states or transition. For the patients in each level of a category, use census.");
    }
    String census =
        context.arguments().find(CENSUS).map(name -> category(context, name)).orElse(null);
    String tally =
        context.arguments().find(TALLY).map(name -> category(context, name)).orElse(null);
    if (tally != null && context.definition().covariates().slot(tally) < 0) {
      throw Refusal.invalid("tally counts recorded values, and %s is not recorded.", tally);
    }
    return new DayTally.Of(census, tally);
  }

  public static long lastDay(AnalysisContext context) {
    long cutoff = requireNonNullElse(context.selection().cutoff(), context.snapshot().latest());
    return Math.min(DayTally.day(cutoff), context.definition().today(Instant.now()).toEpochDay());
  }

  private static String category(AnalysisContext context, String name) {
    Variable variable = context.variable(name);
    if (variable.levels() == null || variable.levels().size() > MOST_LEVELS) {
      throw Refusal.invalid(
          "census and tally take a category of at most %s levels, and %s is not one.",
          MOST_LEVELS, name);
    }
    return name;
  }

  private SurveillanceResult result() {
    SortedMap<Group, DayTally.Page> pages = pages();
    if (pages.isEmpty()) {
      return new SurveillanceResult(null, List.of());
    }
    Period period = context.get(PERIOD);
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
    return new SurveillanceResult(
        LocalDate.ofEpochDay(lastDay),
        pages.entrySet().stream()
            .map(page -> series(page.getKey(), page.getValue(), starts))
            .toList());
  }

  /** The groups that have a patient or a population, in the declared order. Sites are sorted. */
  private SortedMap<Group, DayTally.Page> pages() {
    List<Variable> categories = context.grouping().stream().map(context::variable).toList();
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
    if (context.selection().cutoff() != null || context.snapshot().latest() != Timeline.NO_TIME) {
      populations.groups().forEach(group -> pages.putIfAbsent(group, days.empty()));
    }
    return pages;
  }

  private SurveillanceResult.Group series(Group group, DayTally.Page page, List<LocalDate> starts) {
    double population = populations.of(group, page.uncovered());
    List<PeriodCounts> rows = new ArrayList<>();
    DayTally.Sums soFar = page.over(Long.MIN_VALUE, starts.get(0).toEpochDay() - 1);
    for (LocalDate start : starts) {
      long end = Math.min(lastDay, context.get(PERIOD).next(start).toEpochDay() - 1);
      DayTally.Sums own = page.over(start.toEpochDay(), end);
      soFar = soFar.plus(own);
      rows.add(row(start, own, page.over(end - context.get(WINDOW) + 1, end), soFar, population));
    }
    return new SurveillanceResult.Group(
        GroupHeading.of(group.name(), group.levels(), soFar.joined(), soFar.events()),
        population,
        rows);
  }

  private PeriodCounts row(
      LocalDate start,
      DayTally.Sums own,
      DayTally.Sums window,
      DayTally.Sums soFar,
      double population) {
    double incidence = 1e5 * window.entries() / population;
    Map<String, Count> recorded = Count.byName(DayTally.levels(tally), own::tally);
    double total = recorded.values().stream().mapToDouble(Count::value).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    recorded.forEach((level, count) -> shares.put(level, count.value() / total));
    Map<String, Count> present = Count.byName(DayTally.levels(census), soFar::census);
    if (census != null
        && present.values().stream().mapToDouble(Count::value).sum() < soFar.present()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some patients under follow-up have no value of %s, and are in no level of the census.",
          census.name());
    }
    return new PeriodCounts(
        start,
        Count.of(own.entries()),
        Count.byName(context.definition().outcomeNames(), own::outcome),
        Count.of(soFar.present()),
        Count.of(window.entries()),
        Count.of(window.events()),
        incidence,
        1e6 * window.events() / population,
        Double.isNaN(incidence)
            ? null
            : (Long)
                context.get(THRESHOLDS).stream()
                    .filter(threshold -> incidence >= threshold)
                    .count(),
        present,
        recorded,
        shares,
        context.get(PERIOD).endsBy(start, finished));
  }
}
