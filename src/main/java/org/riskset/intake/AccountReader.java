package org.riskset.intake;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Clock;
import org.riskset.cohort.Fact;
import org.riskset.cohort.Message;
import org.riskset.cohort.Timeline;
import org.riskset.cohort.Value;
import org.riskset.intake.Mapping.Role;
import org.riskset.intake.PatientCells.Found;
import org.riskset.intake.Problem.Reason;
import org.riskset.intake.sheet.Line;

/** Turns one patient's rows into facts, as the file's layout says. */
final class AccountReader {
  private static final long EVER = Long.MIN_VALUE;

  private record Interval(long start, long end, Line line, Map<String, Value> values) {}

  private final Binding binding;
  private final PatientCells cells;
  private final Account account;
  private final NavigableMap<Long, Found<Map<String, Value>>> changes = new TreeMap<>();

  private AccountReader(Binding binding, String patient, List<Line> lines) {
    this.binding = binding;
    this.cells = new PatientCells(binding, patient, lines);
    this.account = cells.account;
  }

  static Account read(Binding binding, String patient, List<Line> lines) {
    if (binding.mapping.layout() == Mapping.Layout.EVENTS) {
      return EventReader.read(binding, patient, lines);
    }
    AccountReader reader = new AccountReader(binding, patient, lines);
    reader.readOutcomeDates();
    switch (binding.mapping.layout()) {
      case PATIENTS -> reader.readPatient(lines.get(0));
      case VISITS -> reader.readVisits();
      default -> reader.readIntervals();
    }
    return reader.account;
  }

  private void readOutcomeDates() {
    binding.outcomeDates.forEach(
        (outcome, column) -> {
          for (Line line : cells.lines) {
            Long at = cells.time(line, column);
            if (at != null && !account.states(new Fact.Outcome(at, outcome, null)::equals)) {
              account.state(new Fact.Outcome(at, outcome, null), line, column);
            }
          }
        });
  }

  private void readPatient(Line line) {
    enter(null, cells.values(line, false));
    readEnd();
  }

  private void readVisits() {
    int column = binding.column(Role.AT);
    for (Line line : cells.lines) {
      Map<String, Value> values = cells.values(line, false);
      Long at = values.isEmpty() ? cells.time(line, column) : cells.requiredTime(line, column);
      if (at != null) {
        change(at, values, line);
      }
    }
    enter(changes.isEmpty() ? null : changes.firstKey(), Map.of());
    if (binding.mapping.has(Role.END)) {
      readEnd();
    } else if (binding.statusColumn >= 0) {
      cells.lines.forEach(line -> end(cells.ending(line), line, column, false));
    }
  }

  private void readIntervals() {
    List<Interval> intervals = intervals();
    Interval previous = null;
    boolean observed = true;
    for (Interval next : intervals) {
      if (previous != null && next.start() < previous.end()) {
        cells.fault(
            next.line(),
            binding.column(Role.START),
            Reason.INCONSISTENT_ROWS,
            Message.of("It starts before the same patient's row %s ends.", previous.line().row()));
      } else if (previous != null && (next.start() > previous.end() || !observed)) {
        if (observed) {
          account.state(new Fact.Exit(previous.end()), previous.line(), binding.column(Role.END));
        }
        account.state(
            new Fact.Entry(next.start(), null, null, null, Map.of()),
            next.line(),
            binding.column(Role.START));
      }
      observed = readInterval(next, next.equals(intervals.get(intervals.size() - 1)));
      previous = next;
    }
    enter(intervals.isEmpty() ? null : intervals.get(0).start(), Map.of());
  }

  private List<Interval> intervals() {
    List<Interval> intervals = new ArrayList<>();
    for (Line line : cells.lines) {
      Long start = cells.requiredTime(line, binding.column(Role.START));
      Long end = cells.requiredTime(line, binding.column(Role.END));
      Map<String, Value> values = cells.values(line, true);
      if (start != null && end != null && start > end) {
        cells.fault(
            line,
            binding.column(Role.END),
            Reason.IMPOSSIBLE_HISTORY,
            Message.of("The row ends before it starts."));
      } else if (start != null && end != null) {
        intervals.add(new Interval(start, end, line, values));
      }
    }
    intervals.sort(Comparator.comparingLong(Interval::start).thenComparingLong(Interval::end));
    return intervals;
  }

  /** Says whether the patient is still under observation at its end. */
  private boolean readInterval(Interval interval, boolean last) {
    Line line = interval.line();
    change(interval.start(), interval.values(), line);
    for (Binding.Fed fed : binding.covariates) {
      String name = fed.covariate().name();
      Value value = interval.values().getOrDefault(name, Value.UNKNOWN);
      account.steady.add(
          new Account.Steady(name, value, interval.start(), interval.end(), line, fed.column()));
    }
    Binding.Ending ending =
        binding.statusColumn < 0 ? new Binding.Ending(null, false) : cells.ending(line);
    requireStatus(ending, line);
    end(ending, line, binding.column(Role.END), last);
    account.complete.add(
        new Account.Complete(
            binding.statusOutcomes,
            interval.start() + 1,
            interval.end(),
            line,
            binding.statusColumn));
    return ending == null || !ending.lost();
  }

  /** The status and the end that belong to the patient, and not to a row. */
  private void readEnd() {
    int column = binding.column(Role.END);
    Found<Long> end = cells.singleTime(column);
    Found<Binding.Ending> status = cells.single(binding.statusColumn, cells::ending);
    Line line = end != null ? end.line() : status != null ? status.line() : cells.lines.get(0);
    if (binding.statusColumn < 0) {
      end(new Binding.Ending(null, false), line, column, true);
    } else if (status == null) {
      requireStatus(null, line);
    } else if (end != null || cells.isBlank(line, column)) {
      end(status.value(), line, column, true);
    }
    if (end != null) {
      account.complete.add(
          new Account.Complete(
              binding.statusOutcomes, EVER, end.value(), line, binding.statusColumn));
    }
  }

  private void requireStatus(Binding.@Nullable Ending ending, Line line) {
    if (ending == null && cells.isBlank(line, binding.statusColumn)) {
      cells.fault(
          line,
          binding.statusColumn,
          Reason.BAD_VALUE,
          Message.of(
              "The status is blank. If that means censored, list \"\" under status.censored."));
    }
  }

  private void end(Binding.@Nullable Ending ending, Line line, int column, boolean contact) {
    if (ending == null) {
      return;
    }
    String outcome = ending.outcome();
    int afterColumn = binding.column(Role.AFTER);
    if (outcome != null) {
      Predicate<Fact> dated = fact -> fact instanceof Fact.Outcome o && o.outcome().equals(outcome);
      boolean known = account.states(dated) && binding.outcomeDates.containsKey(outcome);
      Long at = known ? cells.time(line, column) : cells.requiredTime(line, column);
      if (at != null && !(known && account.states(dated.and(fact -> fact.at() == at)))) {
        account.state(new Fact.Outcome(at, outcome, cells.time(line, afterColumn)), line, column);
      }
    } else if (ending.lost()) {
      Long at = cells.requiredTime(line, column);
      if (at != null) {
        account.state(new Fact.Exit(at), line, column);
      }
    } else if (contact) {
      int dating = cells.isBlank(line, column) ? afterColumn : column;
      Long at = cells.time(line, dating);
      if (at != null) {
        account.state(new Fact.Contact(at), line, dating);
      }
    }
  }

  /** Of several values at one time, the last in the file wins. */
  private void change(long at, Map<String, Value> values, Line line) {
    changes
        .computeIfAbsent(at, time -> new Found<>(new LinkedHashMap<>(), line))
        .value()
        .putAll(values);
  }

  /**
   * States the entry, by default at the first row, and then the changes that are not part of it.
   */
  private void enter(@Nullable Long firstRow, Map<String, Value> baseline) {
    int column = binding.column(Role.ENTRY);
    Line first = cells.lines.get(0);
    Found<Long> given = cells.singleTime(column);
    Found<Long> origin = cells.singleTime(binding.column(Role.ORIGIN));
    Long at = given != null ? given.value() : firstRow;
    if (column >= 0 && cells.lines.stream().allMatch(line -> cells.isBlank(line, column))) {
      cells.requiredTime(first, column);
    } else if (at == null
        && binding.mapping.has(Role.ORIGIN)
        && binding.definition.clock() == Clock.DATE) {
      at =
          origin != null
              ? origin.value()
              : cells.isBlank(first, binding.column(Role.ORIGIN))
                  ? cells.requiredTime(first, binding.column(Role.ORIGIN))
                  : null;
    } else {
      account.entryAssumed = column < 0 && binding.mapping.layout() != Mapping.Layout.INTERVALS;
    }
    long time = at != null ? at : binding.definition.clock() == Clock.NUMBER ? 0 : Timeline.NO_TIME;
    Long latest = time == Timeline.NO_TIME ? null : time;
    Found<Long> born =
        cells.single(
            binding.column(Role.BORN), line -> cells.time(line, binding.column(Role.BORN), latest));
    Found<String> site = cells.single(binding.column(Role.SITE), cells::site);
    Map<String, Value> values = new LinkedHashMap<>(baseline);
    readSwitches(values);
    Found<Map<String, Value>> atEntry = changes.remove(time);
    if (atEntry != null) {
      values.putAll(atEntry.value());
    }
    Fact entry = new Fact.Entry(time, valueOf(origin), valueOf(born), valueOf(site), values);
    account.facts.add(0, new Account.Stated(entry, given != null ? given.line() : first, column));
    changes.forEach(this::stateChange);
  }

  private void readSwitches(Map<String, Value> atEntry) {
    for (Binding.Switch step : binding.switches) {
      boolean first = atEntry.putIfAbsent(step.covariate(), step.from()) == null;
      Found<Long> date = cells.singleTime(step.column());
      if (date != null) {
        change(date.value(), Map.of(step.covariate(), step.to()), date.line());
        if (first) {
          account.steady.add(
              new Account.Steady(
                  step.covariate(), step.from(), EVER, date.value(), date.line(), step.column()));
        }
      }
    }
  }

  private void stateChange(long at, Found<Map<String, Value>> values) {
    int column =
        binding.switches.stream()
            .filter(step -> values.value().containsKey(step.covariate()))
            .mapToInt(Binding.Switch::column)
            .findFirst()
            .orElse(Math.max(binding.column(Role.AT), binding.column(Role.START)));
    if (!values.value().isEmpty()) {
      account.state(new Fact.Change(at, values.value()), values.line(), column);
    } else if (binding.mapping.layout() == Mapping.Layout.VISITS) {
      account.state(new Fact.Contact(at), values.line(), column);
    }
  }

  private static <T> @Nullable T valueOf(@Nullable Found<T> found) {
    return found == null ? null : found.value();
  }
}
