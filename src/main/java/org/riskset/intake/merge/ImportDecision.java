package org.riskset.intake.merge;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.timeline.Contradiction;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.format.Line;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.merge.PlannedChanges.Item;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.ImportCounts;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;

/**
 * What an import does with one patient: the events to append, or else the problems.
 *
 * @param tally the cases that the report counts if the events are appended
 */
public record ImportDecision(
    List<Event> events, List<Problem> problems, List<ImportCounts.Case> tally) {
  ImportDecision(List<Event> events, List<Problem> problems) {
    this(events, problems, List.of());
  }

  /**
   * Compares a patient's facts in a file with those recorded.
   *
   * @param link whether only known patients are accepted
   * @param correction the reason to give corrections, or null if conflicts are problems
   */
  public static ImportDecision decide(
      Reconciliation.Terms terms,
      FileFacts facts,
      History history,
      boolean link,
      @Nullable String correction) {
    if (!facts.problems.isEmpty() || facts.facts.isEmpty()) {
      return new ImportDecision(List.of(), facts.problems);
    }
    PatientFile file = terms.file();
    FileFacts.Stated entry = facts.facts.get(0);
    if (!history.isEnrolled() && (link || entry.fact().at() == Timeline.NO_TIME)) {
      Message why =
          Message.of(
              "This patient is not in the cohort, and the file gives no entry. Check the id, or enrol them first.");
      return refused(file, facts, entry.line(), file.layout().idColumn(), Reason.NOT_LINKED, why);
    }
    Reconciliation reconciled = new Reconciliation(terms, facts, history);
    ImportDecision impossible = makeRoom(file, facts, reconciled);
    if (impossible != null) {
      return impossible;
    }
    return correction == null && !reconciled.corrections.conflicts.isEmpty()
        ? new ImportDecision(
            List.of(), reconciled.corrections.conflicts.stream().distinct().toList())
        : new ImportDecision(
            reconciled.planned.events(requireNonNullElse(correction, ""), facts.reasons),
            List.of(),
            reconciled.tally);
  }

  /**
   * Withdraws the recorded facts that contradict the file's. Returns null once no contradiction
   * remains.
   */
  private static @Nullable ImportDecision makeRoom(
      PatientFile file, FileFacts facts, Reconciliation reconciled) {
    while (true) {
      List<Item> live = reconciled.planned.live();
      Contradiction found =
          History.contradiction(
              file.layout().definition(), live.stream().map(item -> item.fact).toList());
      if (found == null) {
        return null;
      }
      Item misfit =
          live.stream()
              .filter(item -> item.fact.equals(found.fact()))
              .reduce((a, b) -> b)
              .orElseThrow();
      Item obstacle = isRemovable(misfit) ? misfit : obstacle(reconciled, live, misfit.fact.at());
      FileFacts.Stated stated = misfit.stated != null ? misfit.stated : cause(facts, live);
      if (obstacle == null) {
        return refused(
            file,
            facts,
            stated.line(),
            stated.column(),
            Reason.IMPOSSIBLE_HISTORY,
            Message.of("This cannot be: %s", found.detail()));
      }
      reconciled.corrections.withdraw(stated.line(), stated.column(), obstacle);
    }
  }

  private static boolean isRemovable(Item item) {
    return item.recorded != null && item.stated == null && !(item.fact instanceof Fact.Entry);
  }

  /** Finds the last removable exit or terminal outcome at or before a time. */
  private static @Nullable Item obstacle(Reconciliation reconciled, List<Item> live, long time) {
    return live.stream()
        .filter(item -> isRemovable(item) && item.fact.at() <= time)
        .filter(item -> item.fact instanceof Fact.Exit || reconciled.isTerminal(item.fact))
        .max(Comparator.comparingLong(item -> item.fact.at()))
        .orElse(null);
  }

  /** Returns the last fact that the file added or changed. */
  private static FileFacts.Stated cause(FileFacts facts, List<Item> live) {
    return live.stream()
        .filter(Item::isAltered)
        .map(item -> item.stated)
        .filter(Objects::nonNull)
        .reduce((a, b) -> b)
        .orElse(facts.facts.get(0));
  }

  private static ImportDecision refused(
      PatientFile file, FileFacts facts, Line line, int column, Reason reason, Message why) {
    return new ImportDecision(
        List.of(), List.of(file.problem(line, column, facts.patient, reason, why)));
  }
}
