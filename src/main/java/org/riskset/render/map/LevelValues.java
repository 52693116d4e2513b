package org.riskset.render.map;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.riskset.analysis.Answer;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Presentation;
import org.riskset.language.Language;
import org.riskset.result.GroupHeading;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;
import org.riskset.result.shape.Count;

/**
 * What a map shows for each level of a category, read from an answer that is divided by it alone.
 *
 * @param rates whether the values are per 100,000 of the population, and not counts
 */
public record LevelValues(boolean rates, List<Level> levels) {
  /** Why a level has a value, or has none. */
  public enum State {
    SHOWN,
    WITHHELD,
    /** Its count is known, but the map is of rates. */
    NO_POPULATION,
    /** The filters leave it out. */
    NOT_SELECTED
  }

  /** One level. A number that is not known is NaN. */
  public record Level(String name, State state, double count, double rate) {
    private static Level without(String name, State state) {
      return new Level(name, state, Double.NaN, Double.NaN);
    }
  }

  /** The number that gives a level its colour. */
  public double value(Level level) {
    return rates ? level.rate() : level.count();
  }

  /**
   * Reads the entries in the window that ends in the period of a given day.
   *
   * @param selected whether the filters admit a level. If they do and it has no group, it has
   *     nobody.
   */
  public static LevelValues ofWindow(
      Answer answer,
      LocalDate end,
      List<String> levels,
      Predicate<String> selected,
      Language language) {
    List<Chart.Periods.Series> groups =
        answer.result().chart(new Presentation(answer, language)).orElse(null)
                instanceof Chart.Periods chart
            ? chart.groups()
            : List.of();
    boolean rates = groups.stream().anyMatch(group -> !Double.isNaN(group.population()));
    Map<String, Level> found = withheldGroups(answer);
    for (Chart.Periods.Series group : groups) {
      String name = levelOf(group.heading());
      group.periods().stream()
          .filter(row -> !row.period().isAfter(end))
          .reduce((earlier, later) -> later)
          .ifPresent(row -> found.put(name, level(name, row, rates)));
    }
    return complete(rates, found, levels, selected);
  }

  private static Level level(String name, PeriodCounts row, boolean rates) {
    return row.windowEntries().withheld()
        ? Level.without(name, State.WITHHELD)
        : new Level(
            name,
            rates && Double.isNaN(row.incidence()) ? State.NO_POPULATION : State.SHOWN,
            row.windowEntries().value(),
            row.incidence());
  }

  /** Reads each group's number of patients. */
  public static LevelValues ofPatients(
      Answer answer, List<String> levels, Predicate<String> selected) {
    Map<String, Level> found = withheldGroups(answer);
    for (GroupResult group : answer.result().groups()) {
      String name = levelOf(group.heading());
      Count patients = group.heading().patients();
      found.put(
          name,
          patients.withheld()
              ? Level.without(name, State.WITHHELD)
              : new Level(name, State.SHOWN, patients.value(), Double.NaN));
    }
    return complete(false, found, levels, selected);
  }

  private static Map<String, Level> withheldGroups(Answer answer) {
    Map<String, Level> found = new HashMap<>();
    answer.result().groups().stream()
        .map(GroupResult::heading)
        .filter(heading -> !heading.shown())
        .forEach(
            heading ->
                found.put(levelOf(heading), Level.without(levelOf(heading), State.WITHHELD)));
    return found;
  }

  private static String levelOf(GroupHeading heading) {
    return heading.levels().values().iterator().next();
  }

  private static LevelValues complete(
      boolean rates, Map<String, Level> found, List<String> names, Predicate<String> selected) {
    List<Level> levels = new ArrayList<>();
    for (String name : names) {
      Level nobody = new Level(name, rates ? State.NO_POPULATION : State.SHOWN, 0, Double.NaN);
      levels.add(
          found.getOrDefault(
              name, selected.test(name) ? nobody : Level.without(name, State.NOT_SELECTED)));
    }
    // The headline figures have the total, which would give a single withheld level away.
    if (levels.stream().filter(level -> level.state() == State.WITHHELD).count() == 1) {
      levels.stream()
          .filter(level -> !Double.isNaN(level.count()))
          .min(
              Comparator.comparingDouble(
                  level -> level.count() == 0 ? Double.MAX_VALUE : level.count()))
          .ifPresent(
              level ->
                  levels.set(levels.indexOf(level), Level.without(level.name(), State.WITHHELD)));
    }
    return new LevelValues(rates, List.copyOf(levels));
  }
}
