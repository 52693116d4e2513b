package org.riskset.web.patient;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.render.chart.TrendChart;
import org.riskset.web.staff.Labels;

/**
 * A patient's values, with a row for each field and a column for each time, the latest first.
 *
 * @param unit that of the times, or blank for dates
 */
public record ValueGrid(String unit, List<String> times, List<Row> rows) {
  /** A value, which is blank where none was recorded. */
  public record Cell(String text, boolean unusual) {}

  /**
   * A field's values.
   *
   * @param earlier its last value and time if the latest time has none, since a narrow screen may
   *     not reach that column; or else blank
   * @param chart an SVG for a number that has changed, or else blank
   */
  public record Row(String label, List<Cell> cells, String earlier, String chart) {}

  static ValueGrid of(History history, Labels labels) {
    NavigableMap<Long, Map<String, Value>> byTime = new TreeMap<>();
    for (Recorded recorded : history.live()) {
      Fact fact = requireNonNull(recorded.event().fact());
      if (!fact.covariates().isEmpty()) {
        byTime.computeIfAbsent(fact.at(), absent -> new HashMap<>()).putAll(fact.covariates());
      }
    }
    addFormulas(byTime, history, labels.definition());
    return new ValueGrid(
        labels.definition().clock() == Clock.DATE
            ? ""
            : labels.language().word(Words.of(labels.definition().unit())),
        byTime.descendingKeySet().stream().map(labels::time).toList(),
        labels.definition().covariates().all().stream()
            .map(Covariate::name)
            .filter(name -> byTime.values().stream().anyMatch(values -> values.containsKey(name)))
            .map(name -> row(name, byTime, labels))
            .toList());
  }

  /** Gives each formula a value at the times when one of its inputs was recorded. */
  private static void addFormulas(
      NavigableMap<Long, Map<String, Value>> byTime, History history, Definition definition) {
    Timeline timeline = unending(history).timeline(definition);
    for (Covariate covariate : definition.covariates().all()) {
      if (timeline != null && covariate instanceof Covariate.Formula) {
        Variable formula = Variable.covariate(definition, covariate.name());
        byTime.forEach(
            (at, values) -> {
              double value = formula.value(timeline, timeline.segmentAfter(at));
              if (!Double.isNaN(value) && reads(covariate.name(), values.keySet(), definition)) {
                values.put(covariate.name(), new Value.Amount(value));
              }
            });
      }
    }
  }

  /** The history without its outcomes and exits, so that the values of its last day hold too. */
  private static History unending(History history) {
    List<Recorded> live = new ArrayList<>(history.live());
    live.sort(Comparator.comparingLong(recorded -> requireNonNull(recorded.event().fact()).at()));
    List<Recorded> events = new ArrayList<>();
    boolean entered = false;
    for (Recorded recorded : live) {
      Fact fact = requireNonNull(recorded.event().fact());
      boolean enters = !entered && fact instanceof Fact.Entry;
      entered |= enters;
      Fact kept = enters ? fact : new Fact.Change(fact.at(), fact.covariates());
      events.add(new Recorded(recorded.position(), Event.of(kept), recorded.stamp()));
    }
    return new History(events);
  }

  private static boolean reads(String name, Set<String> recorded, Definition definition) {
    return definition.covariates().find(name) instanceof Covariate.Derived derived
        ? derived.inputs().stream().anyMatch(input -> reads(input, recorded, definition))
        : recorded.contains(name);
  }

  private static Row row(
      String field, NavigableMap<Long, Map<String, Value>> byTime, Labels labels) {
    Guidance guidance = labels.guidance(field);
    List<Cell> cells = new ArrayList<>();
    NavigableMap<Long, Double> numbers = new TreeMap<>();
    byTime
        .descendingMap()
        .forEach(
            (at, values) -> {
              Value value = values.get(field);
              if (value instanceof Value.Amount amount) {
                numbers.put(at, amount.value());
              }
              cells.add(
                  new Cell(
                      value == null ? "" : labels.value(field, value),
                      value instanceof Value.Amount amount && guidance.isUnusual(amount.value())));
            });
    String label = labels.fieldWithUnit(field);
    return new Row(
        label,
        cells,
        earlier(field, byTime, labels),
        Set.copyOf(numbers.values()).size() < 2
            ? ""
            : TrendChart.draw(label, numbers, labels::time, labels.language()));
  }

  private static String earlier(
      String field, NavigableMap<Long, Map<String, Value>> byTime, Labels labels) {
    return byTime.descendingMap().entrySet().stream()
        .filter(time -> time.getValue().containsKey(field))
        .findFirst()
        .filter(time -> time.getKey() < byTime.lastKey())
        .map(
            time ->
                labels
                    .language()
                    .say(
                        Message.of(
                            "Earlier: %s (%s)",
                            labels.value(field, requireNonNull(time.getValue().get(field))),
                            labels.timeWithUnit(time.getKey()))))
        .orElse("");
  }
}
