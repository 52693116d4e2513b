package org.riskset.intake.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.merge.PlannedChanges.Item;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.result.Problem;

/**
 * Compares a patient's facts in a file with those recorded. It skips facts that are already
 * recorded, and adds new ones. Where the two disagree, it notes a conflict and plans a correction,
 * and the caller decides whether to apply it. Leaving something out of a file is not a conflict.
 */
public final class Reconciliation {
  /**
   * The context that all patients of an import share.
   *
   * @param series the earlier imports under the same mapping, of which this file is a later extract
   * @param retracted the imports that were retracted whole
   */
  public record Terms(Binding binding, Set<Integer> series, Set<Integer> retracted) {}

  final PlannedChanges planned;
  final List<Problem> conflicts = new ArrayList<>();
  private final Terms terms;
  private final Definition definition;
  private final FileFacts fileFacts;
  private final History history;

  Reconciliation(Terms terms, FileFacts fileFacts, History history) {
    this.terms = terms;
    this.definition = terms.binding().definition;
    this.fileFacts = fileFacts;
    this.history = history;
    this.planned = new PlannedChanges(history);
    List<Stated> facts =
        fileFacts.facts.stream().sorted(Comparator.comparingLong(s -> s.fact().at())).toList();
    facts.forEach(this::match);
    fileFacts.steady.forEach(this::hold);
    facts.forEach(this::take);
    fileFacts.complete.forEach(this::hold);
    if (!history.events().isEmpty()) {
      planned.live().forEach(this::checkNotWithdrawn);
    }
  }

  /** Pairs a fact with the recorded one of its kind and time. */
  private void match(Stated stated) {
    Fact fact = stated.fact();
    if (!(fact instanceof Fact.Change)) {
      planned
          .unmatched(other -> other.at() == fact.at() && isSameKind(fact, other))
          .ifPresent(item -> item.stated = stated);
    }
  }

  private static boolean isSameKind(Fact a, Fact b) {
    return a.type() == b.type()
        && !(a instanceof Fact.Outcome x
            && b instanceof Fact.Outcome y
            && !x.outcome().equals(y.outcome()));
  }

  private void take(Stated stated) {
    Fact fact = stated.fact();
    Item matched =
        planned.recorded(other -> true).stream()
            .filter(item -> stated.equals(item.stated))
            .findFirst()
            .orElse(null);
    if (fact instanceof Fact.Entry entry) {
      takeEntry(stated, entry, matched);
    } else if (fact instanceof Fact.Change) {
      takeValues(stated, fact.at());
    } else if (matched != null) {
      if (fact instanceof Fact.Outcome outcome
          && outcome.after() != null
          && !fact.equals(matched.fact)) {
        correct(stated, matched, fact);
      }
    } else {
      rival(stated)
          .ifPresentOrElse(item -> correct(stated, item, fact), () -> planned.add(stated, fact));
    }
  }

  /** Finds the recorded fact that a new fact must be correcting, if there is one. */
  private Optional<Item> rival(Stated stated) {
    Fact fact = stated.fact();
    Mapping.Layout layout = terms.binding().mapping.layout();
    if (isTerminal(fact)) {
      return planned.unmatched(this::isTerminal);
    }
    if (fact instanceof Fact.Exit) {
      return planned.unmatched(
          other ->
              other instanceof Fact.Exit
                  && planned
                      .recorded(
                          e ->
                              e instanceof Fact.Entry
                                  && e.at() >= Math.min(other.at(), fact.at())
                                  && e.at() > firstEntry())
                      .isEmpty());
    }
    if (fact instanceof Fact.Outcome) {
      return layout == Mapping.Layout.PATIENTS
          ? planned.unmatched(other -> isSameKind(fact, other))
          : Optional.empty();
    }
    if (terms.binding().repeats.stream().anyMatch(visit -> visit.at() == stated.column())) {
      return Optional.empty();
    }
    // A later extract may move the last contact forward, but not back.
    return planned
        .recorded(
            other ->
                layout == Mapping.Layout.PATIENTS
                    && other instanceof Fact.Contact
                    && other.at() > fact.at())
        .stream()
        .filter(item -> terms.series().contains(importOf(requireNonNull(item.recorded))))
        .max(Comparator.comparingLong(item -> item.fact.at()));
  }

  private long firstEntry() {
    return planned.recorded(Fact.Entry.class::isInstance).stream()
        .mapToLong(item -> item.fact.at())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  private void takeEntry(Stated stated, Fact.Entry entry, @Nullable Item matched) {
    boolean first = stated.equals(fileFacts.facts.get(0));
    Item known = matched;
    if (known == null && first) {
      known =
          planned
              .recorded(other -> other instanceof Fact.Entry && other.at() == firstEntry())
              .stream()
              .findFirst()
              .orElse(null);
    }
    Mapping.Layout layout = terms.binding().mapping.layout();
    boolean continues =
        layout == Mapping.Layout.INTERVALS
            && !terms.binding().mapping.has(Mapping.Role.ENTRY)
            && matched == null
            && known != null
            && isLaterPart(entry.at());
    if (known == null || (continues && !isObservedAt(entry.at()))) {
      Map<String, Value> values = new LinkedHashMap<>(entry.covariates());
      values
          .keySet()
          .removeIf(
              name ->
                  values.get(name) instanceof Value.Unknown
                      && planned.setting(name, entry.at()) == null);
      if (known != null && !isLeftBefore(entry.at())) {
        planned.add(
            stated, new Fact.Exit(latest())); // a gap between two files is a gap in follow-up
      }
      planned.add(
          stated, new Fact.Entry(entry.at(), entry.origin(), entry.born(), entry.site(), values));
      return;
    }
    Fact.Entry old = (Fact.Entry) known.fact;
    long at = fileFacts.entryAssumed || continues ? old.at() : entry.at();
    Fact.Entry merged =
        new Fact.Entry(
            at,
            entry.origin() == null || (old.origin() == null && entry.origin() == at)
                ? old.origin()
                : entry.origin(),
            entry.born() == null ? old.born() : entry.born(),
            entry.site() == null ? old.site() : entry.site(),
            old.covariates());
    if (!merged.equals(old)) {
      correct(stated, known, merged);
    }
    boolean hasVisits = terms.binding().mapping.hasVisits();
    boolean undated = layout == Mapping.Layout.PATIENTS && !(hasVisits && fileFacts.entryAssumed);
    takeValues(stated, undated || entry.at() == Timeline.NO_TIME ? at : entry.at());
    if (hasVisits
        && entry.covariates().isEmpty()
        && entry.at() > at
        && planned.recorded(f -> f.at() == entry.at()).isEmpty()) {
      planned.add(stated, new Fact.Contact(entry.at()));
    }
  }

  /** Whether intervals that start here continue recorded ones, instead of restating the entry. */
  private boolean isLaterPart(long start) {
    return start > firstEntry()
        && (start >= latest() || !planned.recorded(fact -> fact.at() == start).isEmpty());
  }

  private long latest() {
    return planned.recorded(fact -> true).stream()
        .mapToLong(item -> item.fact.at())
        .max()
        .orElseThrow();
  }

  private boolean isLeftBefore(long time) {
    return planned.recorded(f -> f instanceof Fact.Exit && f.at() <= time).size()
        >= planned.recorded(f -> f instanceof Fact.Entry && f.at() <= time).size();
  }

  private boolean isObservedAt(long time) {
    return !isLeftBefore(time) && time <= latest();
  }

  /**
   * Records a measurement even if its value is unchanged, but not an interval that repeats the
   * previous value.
   */
  private void takeValues(Stated stated, long at) {
    Map<String, Value> fresh = new LinkedHashMap<>();
    for (Map.Entry<String, Value> given : stated.fact().covariates().entrySet()) {
      String name = given.getKey();
      Item setter = planned.setting(name, at);
      Value held =
          setter == null ? Value.UNKNOWN : requireNonNull(setter.fact.covariates().get(name));
      if (setter == null
          || setter.fact.at() != at
          || (held instanceof Value.Unknown && !held.equals(given.getValue()))) {
        boolean measured =
            (terms.binding().mapping.hasVisits()
                    || terms.binding().mapping.layout() == Mapping.Layout.EVENTS)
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
    if (!fresh.isEmpty()) {
      planned.add(stated, new Fact.Change(at, fresh));
    }
  }

  /**
   * A switch happens once, so one recorded on a later date is the same switch, whose date has
   * changed.
   */
  private void checkSwitchNotLater(Stated stated, String covariate, long at) {
    Value to = stated.fact().covariates().get(covariate);
    if (!history.events().isEmpty()
        && terms.binding().switches.stream()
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

  private void hold(FileFacts.Steady claim) {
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

  private void hold(FileFacts.Complete claim) {
    for (Item item : planned.recorded(f -> f.at() >= claim.from() && f.at() <= claim.to())) {
      if (item.stated == null
          && item.fact instanceof Fact.Outcome outcome
          && claim.outcomes().contains(outcome.outcome())) {
        withdraw(claim.line(), claim.column(), item);
      }
    }
  }

  /** Changes or removes one covariate's value in a recorded fact. */
  private void restate(Stated stated, Item item, String covariate, @Nullable Value value) {
    int column =
        Stream.concat(
                terms.binding().repeats.stream()
                    .filter(visit -> visit.at() == stated.column())
                    .flatMap(visit -> visit.covariates().stream()),
                terms.binding().covariates.stream())
            .filter(fed -> fed.covariate().name().equals(covariate))
            .mapToInt(Binding.Fed::column)
            .findFirst()
            .orElse(stated.column());
    Map<String, Value> values = new LinkedHashMap<>(item.fact.covariates());
    values.compute(covariate, (name, old) -> value);
    Stated cell = new Stated(stated.fact(), stated.line(), column);
    if (item.fact instanceof Fact.Entry e) {
      correct(cell, item, new Fact.Entry(e.at(), e.origin(), e.born(), e.site(), values));
    } else if (values.isEmpty()) {
      withdraw(stated.line(), column, item);
    } else {
      correct(cell, item, new Fact.Change(item.fact.at(), values));
    }
  }

  private void correct(Stated stated, Item item, Fact fact) {
    conflict(stated.line(), stated.column(), item);
    item.stated = stated;
    planned.replace(item, fact);
  }

  void withdraw(Line line, int column, Item item) {
    conflict(line, column, item);
    item.withdrawn = true;
  }

  private void conflict(Line line, int column, Item item) {
    if (item.recorded != null) {
      conflict(
          line,
          column,
          Message.of(
              "It contradicts %s, recorded at position %s. If the file is right, import it with onConflict=correct.",
              requireNonNull(item.recorded.event().fact()).describe(definition.clock()),
              item.recorded.position()));
    }
  }

  private void conflict(Line line, int column, Message message) {
    conflicts.add(
        terms
            .binding()
            .cells
            .problem(line, column, fileFacts.patient, Problem.Reason.CONFLICT, message));
  }

  /** Stops an extract from silently restoring a fact that someone has withdrawn. */
  private void checkNotWithdrawn(Item item) {
    if (item.recorded != null || item.stated == null) {
      return;
    }
    Map<Long, Recorded> retractions = history.retractions();
    for (Recorded old : history.events()) {
      Fact fact = old.event().fact();
      Recorded retraction = retractions.get(old.position());
      if (fact != null
          && retraction != null
          && !terms.retracted().contains(importOf(old))
          && repeats(item.fact, fact)) {
        conflict(
            item.stated.line(),
            item.stated.column(),
            Message.of(
                "It restates %s, which was retracted or corrected at position %s. If the file is right, import it with onConflict=correct.",
                fact.describe(definition.clock()), retraction.position()));
        return;
      }
    }
  }

  private static boolean repeats(Fact fresh, Fact old) {
    return fresh.at() == old.at()
        && (fresh instanceof Fact.Change
            ? !Collections.disjoint(fresh.covariates().entrySet(), old.covariates().entrySet())
            : isSameKind(fresh, old));
  }

  private static int importOf(Recorded recorded) {
    return requireNonNullElse(recorded.stamp().importNumber(), 0);
  }

  boolean isTerminal(Fact fact) {
    return fact instanceof Fact.Outcome outcome
        && definition.outcomes().get(definition.outcomeIndex(outcome.outcome())).terminal();
  }
}
