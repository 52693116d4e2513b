package org.riskset.intake.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.History;
import org.riskset.intake.file.FileLayout;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.merge.PlannedChanges.Item;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.read.ImportCounts;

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
  public record Terms(PatientFile file, Set<Integer> series, Set<Integer> retracted) {
    FileLayout layout() {
      return file.layout();
    }
  }

  final PlannedChanges planned;
  final Corrections corrections;
  final List<ImportCounts.Case> tally = new ArrayList<>();
  private final Terms terms;
  private final Definition definition;
  private final FileFacts fileFacts;
  private final ValueReconciliation values;
  private final SiteReconciliation sites;
  private final EntryReconciliation entries;

  /** The file's facts, in order of time. */
  private final List<Stated> facts;

  Reconciliation(Terms terms, FileFacts fileFacts, History history) {
    this.terms = terms;
    this.definition = terms.layout().definition();
    this.fileFacts = fileFacts;
    this.planned = new PlannedChanges(history);
    corrections = new Corrections(terms, planned, fileFacts.patient);
    values = new ValueReconciliation(this, planned, terms.layout());
    sites = new SiteReconciliation(corrections, planned, terms.layout(), fileFacts, tally);
    entries =
        new EntryReconciliation(corrections, planned, terms.layout(), fileFacts, values, sites);
    // In a log, the last of the events at one time gives the values.
    boolean isLog = terms.layout().kind() == Mapping.Layout.EVENTS;
    facts =
        fileFacts.facts.stream()
            .sorted(
                Comparator.comparingLong((Stated s) -> s.fact().at())
                    .thenComparingInt(s -> isLog ? s.line().row() : 0))
            .toList();
    facts.forEach(this::match);
    fileFacts.steady.forEach(values::hold);
    facts.forEach(this::take);
    fileFacts.complete.forEach(this::hold);
    fileFacts.denied.forEach(this::deny);
    if (!history.events().isEmpty()) {
      planned.live().forEach(item -> corrections.checkNotWithdrawn(item, history));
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

  static boolean isSameKind(Fact a, Fact b) {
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
      entries.take(stated, entry, matched);
    } else if (fact instanceof Fact.Change) {
      takeChange(stated);
    } else if (matched != null) {
      takeKnown(stated, matched);
    } else {
      rival(stated).ifPresentOrElse(item -> move(stated, item), () -> planned.add(stated, fact));
    }
  }

  /**
   * A change with nothing left in it, as after an erasure, still shows that the patient was seen.
   */
  private void takeChange(Stated stated) {
    long at = stated.fact().at();
    Map<String, Value> fresh = values.take(stated, at);
    String site = sites.takeTransfer(stated);
    boolean empty = stated.fact().covariates().isEmpty() && stated.fact().site() == null;
    if (!fresh.isEmpty() || site != null) {
      planned.add(stated, new Fact.Change(at, fresh, site));
    } else if ((empty || stated.visit() != null)
        && planned.live().stream()
            .noneMatch(
                item ->
                    item.fact.at() == at
                        && (stated.visit() == null || stated.visit().equals(item.visit)))) {
      planned.add(stated, new Fact.Contact(at));
    }
  }

  /** Compares the details of a contact, an outcome or an exit that is recorded at the same time. */
  private void takeKnown(Stated stated, Item known) {
    if (stated.fact() instanceof Fact.Outcome given
        && known.fact instanceof Fact.Outcome old
        && given.after() != null
        && !given.after().equals(old.after())) {
      corrections.correct(
          stated,
          known,
          new Fact.Outcome(old.at(), old.outcome(), given.after(), old.covariates()));
    }
    if (stated.visit() != null && !stated.visit().equals(known.visit)) {
      corrections.correct(stated, known, known.fact);
      known.visit = stated.visit();
    }
    values.add(stated, known.fact.at());
  }

  /** Puts a fact in the place of a recorded one, and keeps what the file does not speak of. */
  private void move(Stated stated, Item old) {
    Fact fact = stated.fact();
    if (fact instanceof Fact.Outcome outcome) {
      Map<String, Value> both = new LinkedHashMap<>(old.fact.covariates());
      both.putAll(outcome.covariates());
      fact = new Fact.Outcome(outcome.at(), outcome.outcome(), outcome.after(), both);
    }
    corrections.correct(stated, old, fact);
    old.visit = stated.visit() == null ? old.visit : stated.visit();
  }

  /** Returns the last value that the file gives a covariate at a time. */
  @Nullable Value lastStated(String covariate, long at) {
    Value last = null;
    for (Stated stated : facts) {
      if (stated.fact().at() == at) {
        last = stated.fact().covariates().getOrDefault(covariate, last);
      }
    }
    return last;
  }

  /** Finds the recorded fact that a new fact must be correcting, if there is one. */
  private Optional<Item> rival(Stated stated) {
    Fact fact = stated.fact();
    Mapping.Layout layout = terms.layout().kind();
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
                                  && e.at() > planned.firstEntry())
                      .isEmpty());
    }
    if (fact instanceof Fact.Outcome) {
      return layout == Mapping.Layout.PATIENTS
          ? planned.unmatched(other -> isSameKind(fact, other))
          : Optional.empty();
    }
    if (fileFacts.partial
        || terms.layout().repeats().stream().anyMatch(visit -> visit.at() == stated.column())) {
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

  private void hold(FileFacts.Complete claim) {
    for (Item item : planned.recorded(f -> f.at() >= claim.from() && f.at() <= claim.to())) {
      if (item.stated == null
          && item.fact instanceof Fact.Outcome outcome
          && claim.outcomes().contains(outcome.outcome())) {
        corrections.withdraw(claim.line(), claim.column(), item);
      }
    }
  }

  private void deny(FileFacts.Denied denied) {
    for (Item item : planned.recorded(fact -> true)) {
      if (requireNonNull(item.recorded).position() != denied.position()) {
        continue;
      }
      if (denied.covariate() != null) {
        values.remove(
            new Stated(item.fact, denied.line(), denied.column()), item, denied.covariate());
      } else if (item.stated == null || item.fact instanceof Fact.Entry) {
        corrections.withdraw(denied.line(), denied.column(), item);
      }
    }
  }

  static int importOf(Recorded recorded) {
    return requireNonNullElse(recorded.stamp().importNumber(), 0);
  }

  boolean isTerminal(Fact fact) {
    return fact instanceof Fact.Outcome outcome
        && definition.outcomes().get(definition.outcomeIndex(outcome.outcome())).terminal();
  }
}
