package org.riskset.intake.fhir.read;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Text;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.format.cell.ReadOptions;
import org.riskset.intake.fhir.mapping.ResourceValue;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.mapping.Use.Kind;
import org.riskset.intake.fhir.read.FhirNotes.Case;
import org.riskset.intake.fhir.read.PatientMatches.Timed;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.mapping.IdentifierColumn;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.result.Problem.Reason;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/** Turns one patient's matches into facts: the entry, the outcomes and the contacts. */
final class FhirFacts {
  private static final long NEVER = Long.MAX_VALUE;
  private static final Comparator<Timed> BY_DAY = Comparator.comparingLong(Timed::day);
  private static final ReadOptions AS_WRITTEN =
      ReadOptions.read(Fields.nested(Json.object(), "format"));

  private final PatientMatches matches;
  private final BoundMapping bound;
  private final FileFacts facts;
  private final History recorded;
  private final Withdrawals withdrawals;
  private final List<Match> beforeEntry = new ArrayList<>();
  private final List<Match> afterEnd = new ArrayList<>();
  private long entry;
  private long end = NEVER;

  FhirFacts(PatientMatches matches, History recorded, Set<Integer> series) {
    this.matches = matches;
    this.bound = matches.bound;
    this.facts = matches.facts;
    this.recorded = recorded;
    withdrawals = new Withdrawals(matches, recorded, series);
  }

  FileFacts read() {
    Optional<Match> replaced =
        matches.all.stream().filter(match -> match.mark() == Match.Mark.REPLACED).findFirst();
    replaced.ifPresent(this::checkMerged);
    if (replaced.isPresent() && matches.of(Kind.PATIENT).isEmpty()) {
      return facts;
    }
    matches.notes.addResources(
        Case.NOT_COUNTED,
        matches.all.stream()
            .filter(match -> !match.counts() && !match.isOf(ResourceType.PATIENT))
            .toList());
    long death = death();
    List<Timed> entries =
        matches.of(Kind.ENTRY).stream().filter(one -> !one.isAfter(death)).toList();
    if (!recorded.isEnrolled() && (entries.isEmpty() || matches.of(Kind.PATIENT).isEmpty())) {
      countNotEnrolled();
      return facts;
    }
    matches.checkMarks();
    matches.countForNotes();
    Timed first = firstEntry(entries);
    if (first != null || (entries.isEmpty() && !withdrawals.ofEntry())) {
      follow(first, death);
    }
    return facts;
  }

  /** A replaced Patient who is enrolled would be counted twice, until the cohort knows of it. */
  private void checkMerged(Match replaced) {
    String successor = replaced.cell(Match.MARKED);
    List<String> formerIds = Identities.formerIds(recorded);
    if (recorded.isEnrolled()
        && !formerIds.contains(facts.patient)
        && !formerIds.contains(successor)) {
      matches.fault(
          replaced,
          -1,
          Reason.INCONSISTENT_ROWS,
          Message.of(
              "This enrolled patient has been replaced by %s. Give them that id, or merge the two records.",
              quote(successor)));
    }
  }

  private void countNotEnrolled() {
    if (matches.of(Kind.PATIENT).isEmpty()) {
      matches.notes.addResources(Case.ABSENT_PATIENT, matches.all);
    } else if (bound.mapping.link()) {
      matches.notes.add(Case.NOT_IN_COHORT);
    } else {
      matches.notes.add(matches.of(Kind.ENTRY).isEmpty() ? Case.NO_ENTRY : Case.DIED_BEFORE_ENTRY);
    }
  }

  private Stream<Timed> deaths() {
    return bound.uses(Kind.OUTCOME).stream()
        .filter(use -> bound.isTerminal(use.name()))
        .flatMap(use -> matches.of(use).stream())
        .filter(one -> one.match().isOf(ResourceType.PATIENT));
  }

  /** The last day on which the patient may have been alive. Nobody enters after it. */
  private long death() {
    return deaths()
        .flatMap(one -> Stream.ofNullable(one.time()))
        .mapToLong(FhirTime::to)
        .max()
        .orElse(NEVER);
  }

  /** Finds the first match, and reports each that may be earlier but has no day. */
  private @Nullable Timed firstEntry(List<Timed> entries) {
    Timed first = entries.stream().filter(Timed::isExact).min(BY_DAY).orElse(null);
    boolean known = true;
    for (Timed one : entries) {
      if (first == null || one.equals(first) || !one.isAfter(first.day() - 1)) {
        known &= matches.requireDay(one);
      }
    }
    return known ? first : null;
  }

  private void follow(@Nullable Timed first, long death) {
    // A file without the Patient has only some of their resources, so the first may be missing.
    facts.entryAssumed =
        first == null
            || (matches.of(Kind.PATIENT).isEmpty()
                && first.day() >= withdrawals.recordedEntry()
                && !withdrawals.voidsEntry());
    entry = first == null || facts.entryAssumed ? withdrawals.recordedEntry() : first.day();
    withdrawals.ofOutcomes();
    findEnd(death);
    PatientValues values = new PatientValues(matches, withdrawals, entry, end, afterEnd);
    Fact fact = new Fact.Entry(entry, null, born(), site(), values.atEntry());
    facts.facts.add(
        new Stated(fact, (first == null ? matches.all.get(0) : first.match()).line(), Match.TIME));
    values.stateChanges();
    for (Use use : bound.uses(Kind.OUTCOME)) {
      state(use, day -> new Fact.Outcome(day, use.name(), null));
    }
    bound.uses(Kind.CONTACT).forEach(use -> state(use, Fact.Contact::new));
    bound.uses(Kind.IDENTIFIER).forEach(this::identify);
    withdrawals.ofEvents(entry);
    matches.notes.addResources(Case.BEFORE_ENTRY, beforeEntry);
    matches.notes.addResources(Case.AFTER_END, afterEnd);
  }

  /** Follow-up ends at the file's first terminal outcome, or else at one that stays recorded. */
  private void findEnd(long death) {
    var unused = matches.single(deaths().filter(Timed::isExact).toList(), Match.TIME, Timed::day);
    if (death < entry) {
      matches.fault(
          deaths().findFirst().orElseThrow().match(),
          Match.TIME,
          Reason.IMPOSSIBLE_HISTORY,
          Message.of(
              "The patient died before their recorded entry. Correct the date, or retract the entry."));
    }
    end =
        bound.uses(Kind.OUTCOME).stream()
            .filter(use -> bound.isTerminal(use.name()))
            .flatMap(use -> matches.of(use).stream())
            .filter(one -> one.isExact() && !one.isBefore(entry))
            .mapToLong(Timed::day)
            .min()
            .orElseGet(() -> withdrawals.standingEnd().orElse(NEVER));
  }

  /** States one fact for each day of follow-up on which the use has a match. */
  private void state(Use use, LongFunction<Fact> fact) {
    Set<Long> days = new HashSet<>(use.kind() == Kind.CONTACT ? Set.of(entry) : Set.of());
    for (Timed one : matches.of(use)) {
      if (one.isBefore(entry)) {
        beforeEntry.add(one.match());
      } else if (one.isAfter(end)) {
        afterEnd.add(one.match());
      } else if (matches.requireDay(one) && days.add(one.day())) {
        facts.facts.add(new Stated(fact.apply(one.day()), one.match().line(), Match.TIME));
      }
    }
  }

  private @Nullable Long born() {
    return matches.single(
        matches.of(Kind.PATIENT),
        Match.TIME,
        one ->
            !one.match().cell(Match.TIME).isEmpty() && matches.requireDay(one) ? one.day() : null);
  }

  private @Nullable String site() {
    return matches.single(
        matches.of(Kind.SITE), Match.VALUE, one -> matches.attempt(one.match(), this::siteOf));
  }

  private @Nullable String siteOf(ResourceValue reading) {
    Map<String, String> meanings = bound.uses(Kind.SITE).get(0).values().meanings();
    String site =
        reading.spellings().stream()
            .map(meanings::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(reading.text());
    if (site.isEmpty()) {
      return null;
    }
    Text.checkLine("site", site);
    return site;
  }

  private void identify(Use use) {
    Identifier identifier = bound.definition.protocol().requireIdentifier(use.name());
    IdentifierColumn source = new IdentifierColumn(identifier, Match.VALUE, AS_WRITTEN);
    Function<ResourceValue, @Nullable String> checked =
        reading -> {
          identifier.check(reading.text());
          return Identifier.plain(reading.text());
        };
    List<Timed> given = matches.of(use);
    if (matches.single(given, Match.VALUE, one -> matches.attempt(one.match(), checked)) != null) {
      Match first = given.get(0).match();
      facts.identifiers.add(
          new FileFacts.Identifying(source, first.cell(Match.VALUE), first.line()));
    }
  }
}
