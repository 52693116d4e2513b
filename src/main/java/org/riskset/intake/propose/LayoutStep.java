package org.riskset.intake.propose;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Clock;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.PatientGroups;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question.Choice;

/**
 * Decides what one row represents. Where ids repeat, the rows may be intervals, visits, or neither.
 */
final class LayoutStep {
  private static final String SEPARATE = "rows";
  private static final String ONLY = "only:";

  /** The share of a patient's later rows that must start where the one before stops. */
  private static final double CHAINED = 0.5;

  /** The two columns of an interval. */
  record Chain(Column start, Column stop) {}

  private final ProposalDraft plan;

  private LayoutStep(ProposalDraft plan) {
    this.plan = plan;
  }

  static void run(ProposalDraft plan) {
    if (plan.patients == null) {
      plan.layout = Layout.PATIENTS;
    } else {
      new LayoutStep(plan).run(plan.patients);
    }
    if (plan.layout != null) {
      plan.mapping.put("layout", Words.of(plan.layout));
    }
  }

  /** The pairs of columns whose intervals follow on from each other, or are named as intervals. */
  static List<Chain> chains(ProposalDraft plan, PatientGroups patients, @Nullable Column id) {
    List<Column> times =
        ProposalDraft.where(
            plan.times(), c -> !c.equals(id) && c.isFull() && patients.tellsRowsApart(c));
    List<Chain> chains = new ArrayList<>();
    for (Column start : times) {
      for (Column stop : ProposalDraft.where(times, other -> !other.equals(start))) {
        boolean named = start.isNamed(ColumnName.START) && stop.isNamed(ColumnName.STOP);
        double chaining = patients.chaining(start, stop);
        if (named
            ? chaining >= 0
            : chaining >= CHAINED && patients.laterRows() > 2 && !patients.numbersRows(start)) {
          chains.add(new Chain(start, stop));
        }
      }
    }
    return chains;
  }

  private void run(PatientGroups patients) {
    boolean repeats = patients.laterRows() > 0;
    List<Chain> chains = repeats ? chains(plan, patients, null) : List.of();
    List<Column> stacking =
        repeats ? ProposalDraft.where(plan.flags(), patients::hasRowForEachCode) : List.of();
    Message message =
        repeats
            ? Message.of(
                "Ids repeat: %s rows belong to %s patients. What is a row?",
                patients.patients() + patients.laterRows(), patients.patients())
            : Message.of("What is a row?");
    String answer =
        plan.ask(
            "layout",
            message,
            List.of(),
            choices(repeats, stacking),
            propose(patients, chains, stacking));
    if (answer == null) {
      return;
    }
    plan.layout = Words.find(Layout.class, answer).orElse(Layout.PATIENTS);
    if (answer.equals(SEPARATE)) {
      Column id = plan.file.find(plan.mapping.remove("patient").asText()).orElseThrow();
      plan.unused.put(id, Message.of("Each row counts as a patient of its own."));
    } else if (answer.startsWith(ONLY)) {
      keepOnly(stacking, answer);
    } else if (plan.layout == Layout.VISITS) {
      chooseRowTime(
          Role.AT,
          Message.of("Which column holds the time of the visit?"),
          ProposalDraft.only(visitTimes(patients)));
    } else if (plan.layout == Layout.INTERVALS) {
      List<Column> starts =
          chains.isEmpty()
              ? ProposalDraft.named(plan.times(), ColumnName.START)
              : chains.stream().map(Chain::start).distinct().toList();
      chooseRowTime(
          Role.START,
          Message.of("Which column holds the start of the interval?"),
          ProposalDraft.only(starts));
    }
    plan.patients = plan.layout == Layout.PATIENTS ? null : patients;
  }

  private List<Choice> choices(boolean repeats, List<Column> stacking) {
    List<Choice> choices = new ArrayList<>();
    choices.add(
        Choice.of(
            Words.of(Layout.VISITS),
            Message.of("A visit: what was measured or happened at one time")));
    choices.add(
        Choice.of(
            Words.of(Layout.INTERVALS),
            Message.of("An interval of follow-up, with its start and its end")));
    for (Column column : stacking) {
      column
          .counts()
          .forEach(
              (code, rows) ->
                  choices.add(
                      new Choice(
                          ONLY + column.name() + "=" + code,
                          Message.of(
                              "One of several outcomes: read only the rows where %s is %s",
                              column.quoted(), quote(column.labels().described(code))),
                          Message.of("Rows: %s", rows))));
    }
    if (repeats) {
      choices.add(
          Choice.of(
              SEPARATE,
              Message.of(
                  "A follow-up of its own, such as one eye or one catheter: count each row as a patient")));
    }
    choices.add(
        Choice.of(
            Words.of(Layout.PATIENTS),
            repeats ? Message.of("A patient: the repeats are mistakes") : Message.of("A patient")));
    return choices;
  }

  private @Nullable String propose(
      PatientGroups patients, List<Chain> chains, List<Column> stacking) {
    if (patients.laterRows() == 0) {
      // For patients who are already enrolled, a date and some values may be one visit each.
      boolean mayBeVisits =
          plan.cohort.hasPatients()
              && !ProposalDraft.named(plan.times(), ColumnName.VISIT, ColumnName.START).isEmpty()
              && ProposalDraft.named(plan.times(), ColumnName.ENTRY, ColumnName.FOLLOW_UP)
                  .isEmpty();
      return mayBeVisits ? null : Words.of(Layout.PATIENTS);
    }
    if (!chains.isEmpty()) {
      return Words.of(Layout.INTERVALS);
    }
    List<Column> visits = visitTimes(patients);
    boolean otherEnd =
        plan.times().stream()
            .filter(column -> !visits.contains(column) && !patients.isConstant(column))
            .anyMatch(
                column -> column.isDate() || column.isNamed(ColumnName.FOLLOW_UP, ColumnName.STOP));
    boolean stacked =
        stacking.stream()
            .anyMatch(column -> !visits.contains(column) && !column.isNamed(ColumnName.VISIT));
    boolean rare = 10 * patients.laterRows() < patients.patients();
    return visits.size() == 1 && !otherEnd && !stacked && !rare ? Words.of(Layout.VISITS) : null;
  }

  /**
   * Returns the date columns that differ between a patient's rows, or else such number columns that
   * are named as visits.
   */
  private List<Column> visitTimes(PatientGroups patients) {
    List<Column> times =
        ProposalDraft.where(
            plan.times(),
            c -> c.isFull() && (patients.laterRows() == 0 || patients.tellsRowsApart(c)));
    List<Column> dates = ProposalDraft.where(times, Column::isDate);
    List<Column> named =
        ProposalDraft.where(
            ProposalDraft.named(dates.isEmpty() ? times : dates, ColumnName.VISIT),
            c -> !patients.numbersRows(c));
    return named.isEmpty() ? dates : named;
  }

  private void chooseRowTime(Role role, Message message, @Nullable String proposed) {
    List<Column> times =
        ProposalDraft.where(
            plan.times(), column -> column.isDate() || plan.cohort.allows(Clock.NUMBER));
    plan.rowTime =
        plan.column(plan.ask(Words.of(role), message, times, List.of(), proposed)).orElse(null);
    if (plan.rowTime != null) {
      plan.take(role, plan.rowTime);
    }
  }

  private void keepOnly(List<Column> stacking, String answer) {
    for (Column column : stacking) {
      for (String code : column.counts().keySet()) {
        if (answer.equals(ONLY + column.name() + "=" + code)) {
          plan.take(column);
          plan.mapping.putObject("only").put(column.name(), column.labels().keyOf(code));
          plan.file = plan.file.only(column, code);
        }
      }
    }
  }
}
