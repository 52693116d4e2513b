package org.riskset.cohort.ward;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.History;

/**
 * Decides the events that join a duplicate record to the one that is kept. The duplicate's events
 * are retracted and copied, so the log before the merger still shows two patients.
 */
public final class MergerPlan {
  /**
   * An event for the kept record.
   *
   * @param original the position of the duplicate's event that it copies, or null for a correction
   */
  public record Step(Event event, @Nullable Long original) {}

  private final Definition definition;
  private final String reason;
  private final List<Recorded> kept;
  private final List<Recorded> duplicate;

  /** What each entry becomes, by its position, where it does not stay as it is. */
  private final Map<Long, Fact> rewritten = new HashMap<>();

  private MergerPlan(Definition definition, History kept, History duplicate, String reason) {
    this.definition = definition;
    this.reason = reason;
    this.kept = kept.live();
    this.duplicate = duplicate.live();
  }

  /** Plans the kept record's new events, and refuses two records whose values disagree. */
  public static List<Step> of(
      Definition definition, History kept, History duplicate, String reason) {
    MergerPlan plan = new MergerPlan(definition, kept, duplicate, reason);
    plan.checkValues();
    plan.rewriteEntries();
    return plan.steps();
  }

  /**
   * Returns the duplicate's identifiers that the kept record lacks. Unique ones must not differ.
   */
  public static Map<String, String> addedIdentifiers(
      Protocol protocol, History kept, History duplicate) {
    Map<String, String> own = Identities.identifiers(kept);
    Map<String, String> added = new LinkedHashMap<>();
    Identities.identifiers(duplicate)
        .forEach(
            (name, value) -> {
              String known = own.get(name);
              if (known == null) {
                added.put(name, value);
              } else if (protocol.requireIdentifier(name).unique()
                  && !Identifier.plain(known).equals(Identifier.plain(value))) {
                throw Refusal.conflict(
                    "The two records differ in %s. If they are one person, correct it first.",
                    name);
              }
            });
    return added;
  }

  private static Fact fact(Recorded recorded) {
    return requireNonNull(recorded.event().fact());
  }

  private void checkValues() {
    for (Recorded first : kept) {
      for (Recorded second : duplicate) {
        if (fact(first).at() == fact(second).at()) {
          checkAgreement(fact(first), fact(second));
        }
      }
    }
  }

  private void checkAgreement(Fact first, Fact second) {
    first
        .covariates()
        .forEach(
            (name, value) -> {
              if (!value.equals(second.covariates().getOrDefault(name, value))) {
                throw Refusal.conflict(
                    "The two records give different values of %s in %s. Correct one of them first.",
                    name, first.describe(definition.clock()));
              }
            });
    if (first instanceof Fact.Outcome one
        && second instanceof Fact.Outcome other
        && isTerminal(one)
        && isTerminal(other)
        && !one.outcome().equals(other.outcome())) {
      throw Refusal.conflict(
          "One record ends with %s, and the other with %s. Correct one of them first.",
          one.describe(definition.clock()), other.describe(definition.clock()));
    }
  }

  private boolean isTerminal(Fact.Outcome outcome) {
    return definition.outcomes().get(definition.outcomeIndex(outcome.outcome())).terminal();
  }

  /** An entry that falls within the other record's follow-up becomes a change. */
  private void rewriteEntries() {
    List<Recorded> inOrder =
        Stream.concat(kept.stream(), duplicate.stream())
            .filter(
                recorded ->
                    fact(recorded) instanceof Fact.Entry || fact(recorded) instanceof Fact.Exit)
            .sorted(Comparator.comparingLong(recorded -> fact(recorded).at()))
            .toList();
    Recorded first =
        inOrder.stream()
            .filter(recorded -> fact(recorded) instanceof Fact.Entry)
            .findFirst()
            .orElseThrow();
    boolean followed = true;
    for (Recorded recorded : inOrder) {
      if (!recorded.equals(first)) {
        if (followed && fact(recorded) instanceof Fact.Entry later) {
          absorb(first, later);
          boolean empty = later.covariates().isEmpty() && later.site() == null;
          rewritten.put(
              recorded.position(),
              empty
                  ? new Fact.Contact(later.at())
                  : new Fact.Change(later.at(), later.covariates(), later.site()));
        }
        followed = fact(recorded) instanceof Fact.Entry;
      }
    }
  }

  /** Gives the first entry a later one's birth date, if it has none. Their dates must agree. */
  private void absorb(Recorded first, Fact.Entry later) {
    Fact.Entry entry = (Fact.Entry) rewritten.getOrDefault(first.position(), fact(first));
    long origin =
        definition.clock() == Clock.NUMBER ? 0 : requireNonNullElse(entry.origin(), entry.at());
    if (later.origin() != null && later.origin() != origin && later.origin() != later.at()) {
      throw Refusal.conflict(
          "The two records have different origins. Correct one of the entries first.");
    }
    if (entry.born() != null && later.born() != null && !entry.born().equals(later.born())) {
      throw Refusal.conflict(
          "The two records have different birth dates. If they are one person, correct one of the entries first.");
    }
    if (entry.born() == null && later.born() != null) {
      rewritten.put(
          first.position(),
          new Fact.Entry(
              entry.at(), entry.origin(), later.born(), entry.site(), entry.covariates()));
    }
  }

  /** An event that both records have is not copied, so one death does not count twice. */
  private List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    List<Fact> unmatched = new ArrayList<>();
    for (Recorded recorded : kept) {
      Fact fact = rewritten.get(recorded.position());
      if (fact != null) {
        steps.add(new Step(Event.correction(recorded.position(), fact, reason), null));
      }
      unmatched.add(requireNonNullElse(fact, fact(recorded)));
    }
    for (Recorded recorded : duplicate) {
      Fact fact = rewritten.getOrDefault(recorded.position(), fact(recorded));
      if (unmatched.remove(fact)) {
        continue;
      }
      if (fact instanceof Fact.Outcome outcome
          && unmatched.stream().anyMatch(own -> isSameOutcome(outcome, own))) {
        throw Refusal.conflict(
            "The two records give different details of %s. Make them agree first.",
            fact.describe(definition.clock()));
      }
      steps.add(new Step(copy(recorded.event(), fact), recorded.position()));
    }
    return steps;
  }

  private static boolean isSameOutcome(Fact.Outcome outcome, Fact other) {
    return other instanceof Fact.Outcome own
        && own.at() == outcome.at()
        && own.outcome().equals(outcome.outcome());
  }

  /** Makes a new event like another, with its visit and an exit's reason. */
  static Event copy(Event event, Fact fact) {
    return new Event(
        fact, null, fact instanceof Fact.Exit ? event.reason() : null, event.visit(), Map.of());
  }
}
