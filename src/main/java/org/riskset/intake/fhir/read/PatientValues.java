package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.format.Line;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.mapping.Use.Kind;
import org.riskset.intake.fhir.read.FhirNotes.Case;
import org.riskset.intake.fhir.read.PatientMatches.Timed;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.read.ImportCounts;

/** The values that one patient's matches give the covariates, at entry and afterwards. */
final class PatientValues {
  /** The resource's name settles a tie, so that the order of the file does not. */
  private static final Comparator<Timed> IN_ORDER =
      Comparator.comparingLong(Timed::day)
          .thenComparing(one -> requireNonNull(one.time()).moment())
          .thenComparingInt(one -> one.match().cell(Match.RESOURCE).length())
          .thenComparing(one -> one.match().cell(Match.RESOURCE))
          .thenComparing(one -> one.match().cell(Match.VALUE));

  private record Change(Map<String, Value> values, Line line) {}

  private final PatientMatches matches;
  private final BoundMapping bound;
  private final Withdrawals withdrawals;
  private final long entry;
  private final long end;
  private final List<Match> afterEnd;
  private final Map<String, Value> atEntry = new LinkedHashMap<>();
  private final NavigableMap<Long, Change> changes = new TreeMap<>();

  /** Reads the values. The matches after the end of follow-up are added to {@code afterEnd}. */
  PatientValues(
      PatientMatches matches, Withdrawals withdrawals, long entry, long end, List<Match> afterEnd) {
    this.matches = matches;
    this.bound = matches.bound;
    this.withdrawals = withdrawals;
    this.entry = entry;
    this.end = end;
    this.afterEnd = afterEnd;
    bound.uses(Kind.TRAIT).forEach(this::readTrait);
    bound.uses(Kind.MEASURE).forEach(this::readMeasure);
    bound.uses(Kind.SWITCH).forEach(this::readSwitch);
  }

  Map<String, Value> atEntry() {
    return atEntry;
  }

  void stateChanges() {
    changes.forEach(
        (day, change) ->
            matches.facts.facts.add(
                new Stated(new Fact.Change(day, change.values()), change.line(), Match.TIME)));
  }

  private void set(Use use, Timed when, Value value) {
    if (when.isAfter(entry)) {
      changes
          .computeIfAbsent(
              when.day(), day -> new Change(new LinkedHashMap<>(), when.match().line()))
          .values()
          .put(use.name(), value);
    } else {
      atEntry.put(use.name(), value);
    }
  }

  /** Returns null for a value that is missing or refused. */
  private @Nullable Value value(Use use, Timed one) {
    Value value =
        matches.attempt(
            one.match(), reading -> bound.values(use).read(reading, bound.usualUnit(use)));
    return value instanceof Value.Unknown ? null : value;
  }

  private List<Timed> upToEnd(Use use) {
    matches.of(use).stream()
        .filter(one -> one.isAfter(end))
        .forEach(one -> afterEnd.add(one.match()));
    return matches.of(use).stream().filter(one -> !one.isAfter(end)).toList();
  }

  private void readTrait(Use use) {
    Value value = matches.single(matches.of(use), Match.VALUE, one -> value(use, one));
    if (value != null) {
      atEntry.put(use.name(), value);
    }
  }

  private void readMeasure(Use use) {
    IdentityHashMap<Timed, Value> measured = new IdentityHashMap<>();
    for (Timed one : upToEnd(use)) {
      boolean absent = one.match().value().isAbsent();
      Value value = absent ? null : value(use, one);
      matches.notes.add(Case.NO_VALUE, absent ? 1 : 0);
      if (value != null) {
        measured.put(one, value);
      }
    }
    long baseline =
        measured.keySet().stream()
            .filter(one -> one.isExact() && !one.isAfter(entry))
            .mapToLong(Timed::day)
            .max()
            .orElse(Long.MIN_VALUE);
    List<Timed> needed =
        matches.of(use).stream()
            .filter(one -> measured.containsKey(one) && !one.isBefore(baseline))
            .filter(matches::requireDay)
            .sorted(IN_ORDER)
            .toList();
    Timed previous = null;
    for (Timed one : needed) {
      Value value = requireNonNull(measured.get(one));
      if (previous != null
          && previous.day() == one.day()
          && !value.equals(measured.get(previous))) {
        countReplaced(previous, one);
      }
      set(use, one, value);
      previous = one;
    }
  }

  private void countReplaced(Timed earlier, Timed later) {
    if (Objects.equals(earlier.time(), later.time())) {
      matches.notes.add(Case.SAME_TIME);
    } else {
      matches.facts.tally.add(ImportCounts.Case.VALUE_REPLACED_BY_TIME);
    }
  }

  private void readSwitch(Use use) {
    Value from = bound.values(use).from();
    Value to = bound.values(use).to();
    List<Timed> all = upToEnd(use);
    if (all.stream().anyMatch(one -> one.isBefore(entry + 1))) {
      atEntry.put(use.name(), to);
      return;
    }
    Timed first = all.stream().filter(Timed::isExact).min(IN_ORDER).orElse(null);
    all.stream()
        .filter(one -> first == null || one.equals(first) || !one.isAfter(first.day() - 1))
        .forEach(matches::requireDay);
    // A file that does not date the entry may lack the first match too.
    boolean whole = !matches.facts.entryAssumed;
    if (whole || !withdrawals.hasStandingValue(use, null, entry, entry)) {
      atEntry.put(use.name(), from);
    }
    if (first != null && (whole || !withdrawals.hasStandingValue(use, to, first.day(), entry))) {
      set(use, first, to);
    }
    if (first != null && whole) {
      matches.facts.steady.add(
          new FileFacts.Steady(
              use.name(), from, Long.MIN_VALUE, first.day(), first.match().line(), Match.TIME));
    }
  }
}
