package org.riskset.intake;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Contradiction;
import org.riskset.cohort.Event;
import org.riskset.cohort.Fact;
import org.riskset.cohort.History;
import org.riskset.cohort.Message;
import org.riskset.cohort.Timeline;
import org.riskset.intake.Ledger.Item;
import org.riskset.intake.Problem.Reason;
import org.riskset.intake.sheet.Line;

/** What an import does with one patient: the events to append, or else the problems. */
record Admission(List<Event> events, List<Problem> problems) {
  /**
   * @param link whether only known patients are taken
   * @param correction the reason that corrections carry, or null if conflicts are problems
   */
  static Admission decide(
      Reconciliation.Terms terms,
      Account account,
      History history,
      boolean link,
      @Nullable String correction) {
    if (!account.problems.isEmpty() || account.facts.isEmpty()) {
      return new Admission(List.of(), account.problems);
    }
    Binding binding = terms.binding();
    Account.Stated entry = account.facts.get(0);
    if (!history.isEnrolled() && (link || entry.fact().at() == Timeline.NO_TIME)) {
      Message why =
          Message.of(
              "This patient is not in the cohort, and the file gives no entry. Check the id, or enrol them first.");
      return refused(
          binding,
          account,
          entry.line(),
          binding.column(Mapping.Role.PATIENT),
          Reason.NOT_LINKED,
          why);
    }
    Reconciliation reconciled = new Reconciliation(terms, account, history);
    Admission impossible = makeRoom(binding, account, reconciled);
    if (impossible != null) {
      return impossible;
    }
    return correction == null && !reconciled.conflicts.isEmpty()
        ? new Admission(List.of(), reconciled.conflicts.stream().distinct().toList())
        : new Admission(
            reconciled.ledger.events(requireNonNullElse(correction, ""), account.reasons),
            List.of());
  }

  /** Withdraws the recorded facts that cannot stand beside the file's; null once the rest can. */
  private static @Nullable Admission makeRoom(
      Binding binding, Account account, Reconciliation reconciled) {
    while (true) {
      List<Item> live = reconciled.ledger.live();
      Contradiction found =
          History.contradiction(binding.definition, live.stream().map(item -> item.fact).toList());
      if (found == null) {
        return null;
      }
      Item misfit =
          live.stream()
              .filter(item -> item.fact.equals(found.fact()))
              .reduce((a, b) -> b)
              .orElseThrow();
      Item obstacle = isRemovable(misfit) ? misfit : obstacle(reconciled, live, misfit.fact.at());
      Account.Stated stated = misfit.stated != null ? misfit.stated : cause(account, live);
      if (obstacle == null) {
        return refused(
            binding,
            account,
            stated.line(),
            stated.column(),
            Reason.IMPOSSIBLE_HISTORY,
            Message.of("This cannot be: %s", found.detail()));
      }
      reconciled.withdraw(stated.line(), stated.column(), obstacle);
    }
  }

  private static boolean isRemovable(Item item) {
    return item.recorded != null && item.stated == null && !(item.fact instanceof Fact.Entry);
  }

  /** The last recorded end of follow-up before a time. */
  private static @Nullable Item obstacle(Reconciliation reconciled, List<Item> live, long time) {
    return live.stream()
        .filter(item -> isRemovable(item) && item.fact.at() <= time)
        .filter(item -> item.fact instanceof Fact.Exit || reconciled.isTerminal(item.fact))
        .max(Comparator.comparingLong(item -> item.fact.at()))
        .orElse(null);
  }

  /** What the file has added or altered last. */
  private static Account.Stated cause(Account account, List<Item> live) {
    return live.stream()
        .filter(Item::isAltered)
        .map(item -> item.stated)
        .filter(Objects::nonNull)
        .reduce((a, b) -> b)
        .orElse(account.facts.get(0));
  }

  private static Admission refused(
      Binding binding, Account account, Line line, int column, Reason reason, Message why) {
    return new Admission(
        List.of(), List.of(binding.cells.problem(line, column, account.patient, reason, why)));
  }
}
