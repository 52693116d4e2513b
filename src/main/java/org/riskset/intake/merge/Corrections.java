package org.riskset.intake.merge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.History;
import org.riskset.format.Line;
import org.riskset.intake.merge.PlannedChanges.Item;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.result.Problem;

/**
 * Plans the corrections of one patient's recorded facts, and notes each as a conflict with the
 * file.
 */
final class Corrections {
  final List<Problem> conflicts = new ArrayList<>();
  private final Reconciliation.Terms terms;
  private final Clock clock;
  private final PlannedChanges planned;
  private final String patient;

  Corrections(Reconciliation.Terms terms, PlannedChanges planned, String patient) {
    this.terms = terms;
    this.clock = terms.layout().definition().clock();
    this.planned = planned;
    this.patient = patient;
  }

  /** Corrects a change. One with nothing left is withdrawn, unless it does a planned visit. */
  void correctChange(Stated stated, Item item, Fact.Change change) {
    if (!change.covariates().isEmpty() || change.site() != null) {
      correct(stated, item, change);
    } else if (item.visit != null) {
      correct(stated, item, new Fact.Contact(change.at()));
    } else {
      withdraw(stated.line(), stated.column(), item);
    }
  }

  /** Corrects a detail of a fact, which stays paired with whatever the file says of the whole. */
  void amend(Stated stated, Item item, Fact fact) {
    conflict(stated.line(), stated.column(), item);
    planned.replace(item, fact);
  }

  void correct(Stated stated, Item item, Fact fact) {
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
              requireNonNull(item.recorded.event().fact()).describe(clock),
              item.recorded.position()));
    }
  }

  void conflict(Line line, int column, Message message) {
    conflicts.add(terms.file().problem(line, column, patient, Problem.Reason.CONFLICT, message));
  }

  /** Stops an extract from silently restoring a fact that someone has withdrawn. */
  void checkNotWithdrawn(Item item, History history) {
    if (item.recorded != null || item.stated == null) {
      return;
    }
    Map<Long, Recorded> retractions = history.retractions();
    for (Recorded old : history.events()) {
      Fact fact = old.event().fact();
      Recorded retraction = retractions.get(old.position());
      if (fact != null
          && retraction != null
          && !terms.retracted().contains(Reconciliation.importOf(old))
          && repeats(item.fact, fact)) {
        conflict(
            item.stated.line(),
            item.stated.column(),
            Message.of(
                "It restates %s, which was retracted or corrected at position %s. If the file is right, import it with onConflict=correct.",
                fact.describe(clock), retraction.position()));
        return;
      }
    }
  }

  private static boolean repeats(Fact fresh, Fact old) {
    return fresh.at() == old.at()
        && (fresh instanceof Fact.Change
            ? !Collections.disjoint(fresh.covariates().entrySet(), old.covariates().entrySet())
                || (fresh.site() != null && fresh.site().equals(old.site()))
            : Reconciliation.isSameKind(fresh, old));
  }
}
