package org.riskset.intake.merge;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.intake.file.FileLayout;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.merge.PlannedChanges.Item;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;

/** Compares the values that a file gives a patient's covariates with those recorded. */
final class ValueReconciliation {
  private final Reconciliation whole;
  private final PlannedChanges planned;
  private final FileLayout layout;
  private final boolean isLog;

  ValueReconciliation(Reconciliation whole, PlannedChanges planned, FileLayout layout) {
    this.whole = whole;
    this.planned = planned;
    this.layout = layout;
    isLog = layout.kind() == Mapping.Layout.EVENTS;
  }

  /**
   * Returns the values that are to be added, and corrects those that differ. A measurement is added
   * even if its value is unchanged, but not an interval that repeats the previous value.
   */
  Map<String, Value> take(Stated stated, long at) {
    Map<String, Value> fresh = new LinkedHashMap<>();
    for (Map.Entry<String, Value> given : stated.fact().covariates().entrySet()) {
      String name = given.getKey();
      Item setter = planned.setting(name, at);
      Value held =
          setter == null ? Value.UNKNOWN : requireNonNull(setter.fact.covariates().get(name));
      if (setter != null
          && isLog
          && setter.recorded != null
          && setter.fact.at() == at
          && held.equals(whole.lastStated(name, at))) {
        continue;
      }
      if (setter == null
          || setter.fact.at() != at
          || (isLog && setter.recorded == null)
          || (held instanceof Value.Unknown && !held.equals(given.getValue()))) {
        boolean measured =
            (layout.hasVisits() || isLog)
                && !(given.getValue() instanceof Value.Unknown
                    && stated.fact() instanceof Fact.Entry);
        if (!held.equals(given.getValue()) || measured) {
          fresh.put(name, given.getValue());
        }
        checkSwitchNotLater(stated, name, at);
      } else if (!held.equals(given.getValue())) {
        restate(stated, setter, name, given.getValue());
      }
    }
    return fresh;
  }

  /**
   * A switch happens once, so one recorded on a later date is the same switch, whose date has
   * changed.
   */
  private void checkSwitchNotLater(Stated stated, String covariate, long at) {
    Value to = stated.fact().covariates().get(covariate);
    if (layout.switches().stream()
        .anyMatch(step -> step.covariate().equals(covariate) && step.to().equals(to))) {
      planned
          .recorded(
              f -> f instanceof Fact.Change && f.at() > at && f.covariates().containsKey(covariate))
          .stream()
          .min(Comparator.comparingLong(item -> item.fact.at()))
          .filter(item -> Objects.equals(item.fact.covariates().get(covariate), to))
          .ifPresent(item -> restate(stated, item, covariate, null));
    }
  }

  /** Adds the values that are new as a change. */
  void add(Stated stated, long at) {
    Map<String, Value> fresh = take(stated, at);
    if (!fresh.isEmpty()) {
      planned.add(stated, new Fact.Change(at, fresh));
    }
  }

  void hold(FileFacts.Steady claim) {
    for (Item item :
        planned.recorded(
            f -> f instanceof Fact.Change && f.at() > claim.from() && f.at() < claim.to())) {
      Value value = item.fact.covariates().get(claim.covariate());
      if (value != null
          && !value.equals(claim.value())
          && !(claim.value() instanceof Value.Unknown)) {
        restate(new Stated(item.fact, claim.line(), claim.column()), item, claim.covariate(), null);
      }
    }
  }

  /** Removes one covariate's value from a recorded fact, if it still has one. */
  void remove(Stated stated, Item item, String covariate) {
    if (item.fact.covariates().containsKey(covariate)) {
      restate(stated, item, covariate, null);
    }
  }

  /** Changes or removes one covariate's value in a recorded fact. */
  private void restate(Stated stated, Item item, String covariate, @Nullable Value value) {
    int column =
        Stream.concat(
                layout.repeats().stream()
                    .filter(visit -> visit.at() == stated.column())
                    .flatMap(visit -> visit.covariates().stream()),
                layout.covariates().stream())
            .filter(fed -> fed.covariate().name().equals(covariate))
            .mapToInt(Binding.Fed::column)
            .findFirst()
            .orElse(stated.column());
    Map<String, Value> values = new LinkedHashMap<>(item.fact.covariates());
    values.compute(covariate, (name, old) -> value);
    Stated cell = new Stated(stated.fact(), stated.line(), column);
    if (item.fact instanceof Fact.Entry e) {
      whole.corrections.correct(
          cell, item, new Fact.Entry(e.at(), e.origin(), e.born(), e.site(), values));
    } else if (item.fact instanceof Fact.Outcome o) {
      whole.corrections.amend(cell, item, new Fact.Outcome(o.at(), o.outcome(), o.after(), values));
    } else {
      whole.corrections.correctChange(
          cell, item, new Fact.Change(item.fact.at(), values, item.fact.site()));
    }
  }
}
