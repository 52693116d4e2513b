package org.riskset.intake.merge;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.Identities;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.read.ImportCounts;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;

/**
 * Decides an import for a patient whose records were merged. The file may have rows for any of
 * those records, and each record's rows tell only part of the history.
 */
public final class MergedRecords {
  /**
   * The rows of one record.
   *
   * @param record that record's own history
   */
  public record Part(FileFacts facts, History record) {}

  private static final Recorded.Stamp PLANNED = new Recorded.Stamp(Instant.EPOCH, "", null);

  private final Reconciliation.Terms terms;
  private final History history;

  /** Takes the history of the record that was kept. */
  public MergedRecords(Reconciliation.Terms terms, History history) {
    this.terms = terms;
    this.history = history;
  }

  /** Decides the parts in turn, and refuses them all if one would undo another. */
  public ImportDecision decide(List<Part> parts, @Nullable String correction) {
    List<Problem> unread = parts.stream().flatMap(part -> part.facts().problems.stream()).toList();
    if (!unread.isEmpty()) {
      return new ImportDecision(List.of(), unread);
    }
    List<FileFacts> news = parts.stream().filter(part -> !isOld(part)).map(this::adapted).toList();
    List<Event> events = new ArrayList<>();
    List<ImportCounts.Case> tally = new ArrayList<>();
    for (FileFacts facts : news) {
      ImportDecision next = ImportDecision.decide(terms, facts, after(events), true, "");
      if (next.events().stream()
          .anyMatch(event -> event.target() != null && event.target() > history.position())) {
        return disagreement(facts);
      }
      next = ImportDecision.decide(terms, facts, after(events), true, correction);
      if (!next.problems().isEmpty()) {
        return next;
      }
      events.addAll(next.events());
      tally.addAll(next.tally());
    }
    for (FileFacts facts : news.subList(0, Math.max(0, news.size() - 1))) {
      if (!ImportDecision.decide(terms, facts, after(events), true, null).problems().isEmpty()) {
        return disagreement(facts);
      }
    }
    return new ImportDecision(events, List.of(), tally);
  }

  private History after(List<Event> events) {
    return history.plus(
        IntStream.range(0, events.size())
            .mapToObj(i -> new Recorded(history.position() + i + 1, events.get(i), PLANNED))
            .toList());
  }

  private ImportDecision disagreement(FileFacts facts) {
    return new ImportDecision(
        List.of(),
        List.of(
            terms
                .file()
                .problem(
                    facts.facts.get(0).line(),
                    terms.layout().idColumn(),
                    facts.patient,
                    Reason.INCONSISTENT_ROWS,
                    Message.of(
                        "This record was merged with another, and the file's rows for the two disagree. Make them agree."))));
  }

  private static History beforeMerger(History record) {
    return record.upTo(
        Identities.mergers(record).stream()
            .mapToLong(logged -> ((StaffAction.Merger) logged.action()).first() - 1)
            .min()
            .orElse(Long.MAX_VALUE));
  }

  /**
   * Whether the rows only repeat what their record held when it was merged, all of which stands.
   */
  private boolean isOld(Part part) {
    if (part.facts().facts.isEmpty()) {
      return true;
    }
    long merged =
        Identities.mergers(history).stream().mapToLong(LoggedAction::position).min().orElseThrow();
    if (history.events().stream()
        .anyMatch(event -> event.position() > merged && event.event().target() != null)) {
      return false;
    }
    ImportDecision alone =
        ImportDecision.decide(terms, part.facts(), beforeMerger(part.record()), true, null);
    return alone.events().isEmpty() && alone.problems().isEmpty();
  }

  private static List<Long> entries(History history) {
    return history.live().stream()
        .map(live -> live.event().fact())
        .filter(Fact.Entry.class::isInstance)
        .map(Fact::at)
        .sorted()
        .toList();
  }

  /**
   * Drops the claims that nothing else happened, and turns an entry into a change as the merger
   * did.
   */
  private FileFacts adapted(Part part) {
    FileFacts facts = part.facts();
    facts.partial = true;
    facts.steady.clear();
    facts.complete.clear();
    Stated first = facts.facts.get(0);
    List<Long> standing = entries(history);
    List<Long> own = entries(beforeMerger(part.record()));
    if (facts.entryAssumed
        || !(first.fact() instanceof Fact.Entry entry)
        || standing.isEmpty()
        || standing.get(0) == entry.at()
        || own.isEmpty()
        || own.get(0).equals(standing.get(0))) {
      return facts;
    }
    boolean continues =
        terms.layout().kind() == Mapping.Layout.INTERVALS
            && !terms.layout().namesEntry()
            && entry.at() > own.get(0);
    if (own.get(0) != entry.at() && !continues) {
      facts.problems.add(
          terms
              .file()
              .problem(
                  first.line(),
                  first.column(),
                  facts.patient,
                  Reason.IMPOSSIBLE_HISTORY,
                  Message.of(
                      "This record was merged with an earlier one, and had another entry. Correct the file, or the patient's history.")));
    } else if (!continues) {
      Map<String, Value> values = new LinkedHashMap<>(entry.covariates());
      values.values().removeIf(Value.UNKNOWN::equals);
      facts.entryAssumed = true;
      facts.facts.set(
          0,
          new Stated(
              new Fact.Entry(Timeline.NO_TIME, null, entry.born(), null, Map.of()),
              first.line(),
              first.column()));
      facts.facts.add(
          1,
          new Stated(
              new Fact.Change(entry.at(), values, entry.site()), first.line(), first.column()));
    }
    return facts;
  }
}
