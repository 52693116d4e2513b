package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;

import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.mapping.Use.Kind;
import org.riskset.intake.fhir.read.PatientMatches.Timed;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.result.Problem.Reason;

/**
 * Finds what earlier FHIR imports recorded from resources that no longer count. The log does not
 * keep a resource's id, so a recorded fact is taken to be a resource's if it has that resource's
 * day and value, and nothing else in the file supports it.
 */
final class Withdrawals {
  /** The status of the death of a Patient that says nothing of one. */
  static final String NO_DEATH = "not deceased";

  /** The status of the death of a Patient whose {@code deceasedBoolean} is false. */
  static final String ALIVE = "alive";

  private final PatientMatches matches;
  private final BoundMapping bound;
  private final FileFacts facts;
  private final History history;
  private final List<Recorded> live;

  /** The live events that FHIR imports recorded. */
  private final List<Recorded> imported;

  Withdrawals(PatientMatches matches, History history, Set<Integer> series) {
    this.matches = matches;
    this.bound = matches.bound;
    this.facts = matches.facts;
    this.history = history;
    live = history.live();
    imported =
        live.stream()
            .filter(
                one ->
                    one.stamp().importNumber() != null
                        && series.contains(one.stamp().importNumber()))
            .toList();
  }

  private static Fact fact(Recorded recorded) {
    return requireNonNull(recorded.event().fact());
  }

  private void deny(Recorded recorded, @Nullable String covariate, Match because) {
    facts.denied.add(
        new FileFacts.Denied(
            recorded.position(),
            covariate,
            because.line(),
            because.counts() ? Match.TIME : Match.STATUS));
  }

  /** The time of the first recorded entry. The patient must be enrolled. */
  long recordedEntry() {
    return live.stream()
        .map(Withdrawals::fact)
        .filter(Fact.Entry.class::isInstance)
        .mapToLong(Fact::at)
        .min()
        .orElseThrow();
  }

  /** Whether a match may be of this day. A resource in error may have lost its date. */
  private static boolean mayBeOn(Timed one, long day) {
    return !one.isBefore(day)
        && !one.isAfter(day)
        && (one.time() != null || one.match().cell(Match.STATUS).equals("entered-in-error"));
  }

  private Optional<Timed> voidedOn(Use use, long day) {
    return matches.voided(use).stream()
        .filter(one -> !one.match().isOf(ResourceType.PATIENT) && mayBeOn(one, day))
        .findFirst();
  }

  private Optional<Timed> voidedEntry() {
    long day = recordedEntry();
    return imported.stream()
            .anyMatch(one -> fact(one) instanceof Fact.Entry && fact(one).at() == day)
        ? voidedOn(bound.uses(Kind.ENTRY).get(0), day)
        : Optional.empty();
  }

  boolean voidsEntry() {
    return voidedEntry().isPresent();
  }

  /** If what enrolled the patient no longer counts, denies their whole history and returns true. */
  boolean ofEntry() {
    Match because = voidedEntry().map(Timed::match).orElse(null);
    if (because != null && !Identities.absorbed(history).isEmpty()) {
      matches.fault(
          because,
          Match.TIME,
          Reason.IMPOSSIBLE_HISTORY,
          Message.of(
              "This record was merged with another, and its entry no longer counts. Separate the records first."));
    } else if (because != null) {
      facts.entryAssumed = true;
      facts.facts.add(
          new Stated(
              new Fact.Entry(recordedEntry(), null, null, null, Map.of()),
              because.line(),
              Match.TIME));
      live.forEach(recorded -> deny(recorded, null, because));
    }
    return because != null;
  }

  /**
   * Denies a recorded outcome whose resource does not count, or whose Patient is alive after it.
   */
  void ofOutcomes() {
    for (Use use : bound.uses(Kind.OUTCOME)) {
      for (Recorded recorded : outcomes(use)) {
        long day = fact(recorded).at();
        voidedOn(use, day)
            .or(
                () ->
                    matches.voided(use).stream()
                        .filter(one -> isAliveAfter(one.match(), day))
                        .findFirst())
            .filter(
                one ->
                    matches.of(use).stream()
                        .noneMatch(other -> other.isExact() && other.day() == day))
            .ifPresent(one -> deny(recorded, null, one.match()));
      }
    }
  }

  private List<Recorded> outcomes(Use use) {
    return imported.stream()
        .filter(
            one ->
                fact(one) instanceof Fact.Outcome outcome && outcome.outcome().equals(use.name()))
        .toList();
  }

  /**
   * An older export does not know of a death, so a Patient's silence counts only if it is later.
   */
  private static boolean isAliveAfter(Match match, long death) {
    FhirTime updated = FhirTime.parse(match.cell(Match.UPDATED), ZoneOffset.UTC);
    return match.isOf(ResourceType.PATIENT)
        && (updated == null ? match.cell(Match.STATUS).equals(ALIVE) : updated.from() > death);
  }

  /** The day of a recorded terminal outcome that the file does not deny. */
  OptionalLong standingEnd() {
    return live.stream()
        .filter(
            one -> facts.denied.stream().noneMatch(denied -> denied.position() == one.position()))
        .map(Withdrawals::fact)
        .filter(fact -> fact instanceof Fact.Outcome outcome && bound.isTerminal(outcome.outcome()))
        .mapToLong(Fact::at)
        .min();
  }

  /**
   * Whether a covariate has been given this value, or any, by a day, and the file does not deny it.
   */
  boolean hasStandingValue(Use use, @Nullable Value wanted, long day, long entry) {
    return live.stream()
        .map(Withdrawals::fact)
        .filter(fact -> fact.at() <= day && fact.covariates().containsKey(use.name()))
        .filter(fact -> wanted == null || wanted.equals(fact.covariates().get(use.name())))
        .anyMatch(fact -> voidedValue(use, fact, entry).isEmpty());
  }

  /** Denies contacts, values and moved outcomes, once the file's facts have been stated. */
  void ofEvents(long entry) {
    if (imported.isEmpty()) {
      return;
    }
    Use contacts = bound.uses(Kind.CONTACT).get(0);
    for (Recorded recorded : imported) {
      Fact fact = fact(recorded);
      if (fact instanceof Fact.Contact) {
        voidedOn(contacts, fact.at())
            .filter(one -> !states(fact))
            .ifPresent(one -> deny(recorded, null, one.match()));
      }
    }
    for (Use use : bound.mapping.uses()) {
      if (use.kind() == Kind.MEASURE || use.kind() == Kind.SWITCH) {
        ofValues(use, entry);
      } else if (use.kind() == Kind.OUTCOME && !facts.entryAssumed) {
        ofMovedOutcome(use);
      }
    }
  }

  private boolean states(Fact fact) {
    return facts.facts.stream().anyMatch(stated -> stated.fact().equals(fact));
  }

  private void ofValues(Use use, long entry) {
    Set<Long> stated = new HashSet<>();
    facts.facts.stream()
        .map(Stated::fact)
        .filter(fact -> fact.covariates().containsKey(use.name()))
        .forEach(fact -> stated.add(fact.at()));
    for (Recorded recorded : imported) {
      Fact fact = fact(recorded);
      if (!fact.covariates().containsKey(use.name())
          || stated.contains(fact instanceof Fact.Entry ? entry : fact.at())) {
        continue;
      }
      // An entry that moves takes its values along, though they may have been measured later.
      if (fact instanceof Fact.Entry && fact.at() > entry && fact.at() == recordedEntry()) {
        deny(recorded, use.name(), new Match(facts.facts.get(0).line()));
      } else {
        voidedValue(use, fact, entry).ifPresent(one -> deny(recorded, use.name(), one.match()));
      }
    }
  }

  /** Finds a match that does not count, and that would have given a fact its value. */
  private Optional<Timed> voidedValue(Use use, Fact fact, long entry) {
    Value held = fact.covariates().get(use.name());
    return matches.voided(use).stream()
        .filter(one -> mayBeOn(one, fact.at()) || (fact.at() <= entry && one.isBefore(entry)))
        .filter(
            one ->
                use.kind() == Kind.SWITCH
                    ? bound.values(use).to().equals(held)
                    : mayHave(use, one.match(), held))
        .findFirst();
  }

  /** A resource in error may have lost its value. */
  private boolean mayHave(Use use, Match match, @Nullable Value held) {
    try {
      return match.value().isAbsent()
          || bound.values(use).read(match.value(), bound.usualUnit(use)).equals(held);
    } catch (Refusal unreadable) {
      return false;
    }
  }

  /** An outcome that has gone from the file, while a new one has come, has had its date changed. */
  private void ofMovedOutcome(Use use) {
    Set<Long> recordedDays =
        live.stream()
            .map(Withdrawals::fact)
            .filter(
                fact ->
                    fact instanceof Fact.Outcome outcome && outcome.outcome().equals(use.name()))
            .map(Fact::at)
            .collect(Collectors.toSet());
    facts.facts.stream()
        .filter(
            stated ->
                stated.fact() instanceof Fact.Outcome outcome
                    && outcome.outcome().equals(use.name())
                    && !recordedDays.contains(outcome.at()))
        .findFirst()
        .ifPresent(
            fresh ->
                outcomes(use).stream()
                    .filter(
                        recorded ->
                            !states(new Fact.Outcome(fact(recorded).at(), use.name(), null)))
                    .forEach(recorded -> deny(recorded, null, new Match(fresh.line()))));
  }
}
