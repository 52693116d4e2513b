package org.riskset.intake.read;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.read.PatientCells.Found;

/** The values that a file gives one patient's covariates, by time. */
final class ValueChanges {
  private static final long EVER = Long.MIN_VALUE;

  /** The values of one time, and the cell that dates them. */
  private record Change(Map<String, Value> values, Line line, int column) {}

  private final Binding binding;
  private final PatientCells cells;
  private final NavigableMap<Long, Change> changes = new TreeMap<>();

  ValueChanges(Binding binding, PatientCells cells) {
    this.binding = binding;
    this.cells = cells;
  }

  /** Adds values, replacing earlier ones at the same time. Returns whether it replaced any. */
  @CanIgnoreReturnValue
  boolean add(long at, Map<String, Value> values, Line line, int column) {
    Map<String, Value> known =
        changes
            .computeIfAbsent(at, time -> new Change(new LinkedHashMap<>(), line, column))
            .values();
    boolean replaces =
        !known.isEmpty()
            && values.entrySet().stream()
                .anyMatch(
                    given ->
                        !known
                            .getOrDefault(given.getKey(), given.getValue())
                            .equals(given.getValue()));
    known.putAll(values);
    return replaces;
  }

  @Nullable Long firstTime() {
    return changes.isEmpty() ? null : changes.firstKey();
  }

  /**
   * Returns the values at an entry, and removes them from the changes.
   *
   * @param stated the time at which the file puts the entry
   * @param effective the time from which these values will apply
   */
  Map<String, Value> takeAtEntry(Map<String, Value> baseline, long stated, long effective) {
    Map<String, Value> values = new LinkedHashMap<>(baseline);
    readSwitches(values, effective);
    Change atEntry = changes.remove(stated);
    if (atEntry != null) {
      values.putAll(atEntry.values());
      if (binding.mapping.layout() == Mapping.Layout.VISITS
          && !values.entrySet().containsAll(baseline.entrySet())) {
        cells.facts.tally.add(ImportCounts.Case.UNDATED_VALUE_REPLACED);
      }
    }
    return values;
  }

  /** Reads the switches. The latest one on or before the entry gives the value at entry. */
  private void readSwitches(Map<String, Value> atEntry, long entry) {
    Map<String, Long> switched = new HashMap<>();
    for (Binding.Switch step : binding.switches) {
      String name = step.covariate();
      boolean first = atEntry.putIfAbsent(name, step.from()) == null;
      Found<Long> date = cells.singleTime(step.column());
      if (date != null && date.value() > entry) {
        add(date.value(), Map.of(name, step.to()), date.line(), step.column());
        if (first) {
          cells.facts.steady.add(
              new FileFacts.Steady(
                  name, step.from(), EVER, date.value(), date.line(), step.column()));
        }
      } else if (date != null && date.value() >= switched.getOrDefault(name, EVER)) {
        switched.put(name, date.value());
        atEntry.put(name, step.to());
      }
    }
  }

  /** Adds the changes as facts. A visit at which nothing was measured becomes a contact. */
  void stateAll() {
    changes.forEach(
        (at, change) -> {
          if (!change.values().isEmpty()) {
            cells.facts.state(new Fact.Change(at, change.values()), change.line(), change.column());
          } else if (binding.mapping.hasVisits()) {
            cells.facts.state(new Fact.Contact(at), change.line(), change.column());
          }
        });
  }
}
