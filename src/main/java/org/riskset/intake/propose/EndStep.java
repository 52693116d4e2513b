package org.riskset.intake.propose;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.PatientGroups;
import org.riskset.intake.profile.Relations;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.question.StatusCodes;

/** Finds the column, or the columns, that end follow-up. */
final class EndStep {
  private static final String LAST_VISIT = "lastVisit";

  private final ProposalDraft plan;

  /** The times that are filled just for some codes of the status, such as a date of death. */
  private final List<Column> statusTimes = new ArrayList<>();

  private EndStep(ProposalDraft plan) {
    this.plan = plan;
  }

  /** Returns whether the end is decided. */
  static boolean run(ProposalDraft plan) {
    // Wait for the status, because it decides what an often blank date means.
    if (plan.statusIsOpen
        && plan.layout != Layout.INTERVALS
        && plan.times().stream()
            .anyMatch(time -> time.blank() > 0 && (time.isDate() || !time.isFull()))) {
      return false;
    }
    EndStep step = new EndStep(plan);
    return plan.layout == Layout.INTERVALS
        ? step.chooseIntervalsEnd()
        : step.findStatusTimes() && step.choose();
  }

  private boolean chooseIntervalsEnd() {
    Column start = requireNonNull(plan.rowTime);
    PatientGroups patients = requireNonNull(plan.patients);
    List<Column> times = ProposalDraft.where(plan.times(), time -> time.kind() == start.kind());
    List<Column> fitting =
        ProposalDraft.where(times, time -> time.isFull() && patients.chaining(start, time) >= 0);
    List<Column> chained =
        ProposalDraft.where(fitting, time -> patients.chaining(start, time) >= 0.5);
    String answer =
        plan.ask(
            "end",
            Message.of("Which column holds the end of the interval?"),
            times,
            List.of(),
            ProposalDraft.only(
                chained.isEmpty() ? ProposalDraft.named(fitting, ColumnName.STOP) : chained));
    plan.column(answer).ifPresent(plan.ends::add);
    write();
    return answer != null;
  }

  /** A time that is filled just where a flag is set belongs to that flag. */
  private boolean findStatusTimes() {
    Column status = plan.status;
    if (status == null) {
      return true;
    }
    List<Column> found =
        ProposalDraft.where(
            plan.times(),
            time ->
                plan.isConstant(time)
                    && (time.isDate()
                        || !time.hasAtMost(Math.min(Column.MOST_CODES, time.filled() / 2)))
                    && isOfRowsKind(time)
                    && !time.isNamed(ColumnName.LAST_FREE)
                    && !codes(status, time).isEmpty());
    boolean decided = true;
    for (Column time : found) {
      boolean alone =
          found.stream()
              .allMatch(
                  other ->
                      other.equals(time)
                          || Collections.disjoint(codes(status, time), codes(status, other)));
      Question question =
          new Question(
              "end",
              "end:" + time.name(),
              time,
              Message.of(
                  "%s is filled just where %s is %s. Is it when their follow-up ended?",
                  time.quoted(),
                  status.quoted(),
                  quote(String.join(", ", new TreeSet<>(codes(status, time))))),
              List.of(
                  new Choice("true", Message.of("Yes"), time.contents()),
                  Choice.of("false", Message.of("No"))),
              false);
      String answer =
          plan.interview.decide(
              question,
              alone && (time.isDate() || time.isNamed(ColumnName.FOLLOW_UP)) ? "true" : null);
      decided &= answer != null;
      if ("true".equals(answer)) {
        statusTimes.add(time);
      }
    }
    // Nobody has died yet, but a later export will date its deaths here.
    ProposalDraft.named(plan.times(), ColumnName.DEATH).stream()
        .filter(time -> time.isDate() && time.filled() == 0 && hasCodeForDeath(status))
        .forEach(statusTimes::add);
    statusTimes.sort(
        Comparator.comparing((Column time) -> !time.isNamed(ColumnName.DEATH))
            .thenComparingInt(Column::filled));
    return decided;
  }

  private boolean hasCodeForDeath(Column status) {
    return status.labels().codes().stream()
        .anyMatch(
            code ->
                StatusCodes.outcomeOf(StatusCodes.evident(status, code, plan.cohort)).isPresent());
  }

  /** In a table of visits the status may be on the last row only, and its date on every row. */
  private Set<String> codes(Column status, Column time) {
    return plan.patients == null
        ? Relations.codesThatFill(status, time)
        : plan.patients.codesThatFill(status, time, requireNonNull(plan.rowTime));
  }

  private boolean isOfRowsKind(Column time) {
    return plan.rowTime == null || time.kind() == plan.rowTime.kind();
  }

  private boolean choose() {
    if (statusTimes.size() > 1
        && statusTimes.stream().map(Column::kind).distinct().count() == 1
        && Relations.coverage(statusTimes) >= 0.98) {
      plan.ends.addAll(statusTimes);
      write();
      return true;
    }
    List<Column> times = ProposalDraft.where(plan.times(), this::mayEnd);
    List<Choice> others = new ArrayList<>();
    if (plan.layout == Layout.VISITS || !plan.repeatTimes.isEmpty()) {
      others.add(Choice.of(LAST_VISIT, Message.of("The last visit")));
    }
    if (plan.layout == Layout.PATIENTS && (plan.status == null || !statusTimes.isEmpty())) {
      others.add(
          Choice.of(
              ProposalDraft.NONE,
              Message.of("None: the file does not say when they were last seen")));
    }
    Message message =
        statusTimes.isEmpty()
            ? Message.of("Which column says when follow-up ended, or how long it lasted?")
            : Message.of(
                "Which column says when follow-up ended, where %s is blank?",
                statusTimes.get(0).quoted());
    String answer =
        plan.ask(
            "end",
            message,
            times,
            others,
            plan.layout == Layout.VISITS ? proposeForVisits(times) : propose(times));
    List<Column> chosen = new ArrayList<>(plan.column(answer).stream().toList());
    if (LAST_VISIT.equals(answer)) {
      chosen.addAll(plan.rowTime == null ? plan.repeatTimes : List.of(plan.rowTime));
      Collections.reverse(chosen);
    }
    if (answer != null) {
      Column model = Stream.concat(chosen.stream(), statusTimes.stream()).findFirst().orElse(null);
      statusTimes.stream()
          .filter(time -> model != null && time.kind() == model.kind())
          .forEach(plan.ends::add);
      plan.ends.addAll(chosen);
      write();
    }
    return answer != null;
  }

  private boolean mayEnd(Column time) {
    if (statusTimes.contains(time) || time.isNamed(ColumnName.BORN) || !plan.isConstant(time)) {
      return false;
    }
    if (time.isNumber()) {
      return time.values().filter(value -> value < 0).count() <= time.size() / 20;
    }
    // A new cohort needs an earlier date for the entry.
    return plan.rowTime != null
        ? plan.rowTime.isDate()
        : !plan.cohort.isNew()
            || !plan.repeatTimes.isEmpty()
            || plan.times().stream().filter(Column::isDate).count() > 1;
  }

  private boolean covers(Column time) {
    return Relations.coverage(Stream.concat(statusTimes.stream(), Stream.of(time)).toList()) >= 0.9;
  }

  private @Nullable String proposeForVisits(List<Column> times) {
    Column at = requireNonNull(plan.rowTime);
    if (plan.status != null && !plan.isConstant(plan.status)) {
      return LAST_VISIT;
    }
    List<Column> later =
        ProposalDraft.where(
            times,
            time ->
                (Relations.isOrdered(at, time)
                        && (time.isDate()
                            || Relations.isOrderedBeyondChance(at, time)
                            || time.isNamed(ColumnName.FOLLOW_UP, ColumnName.END)))
                    || time.isNamed(ColumnName.FOLLOW_UP));
    List<Column> rivals =
        ProposalDraft.where(
            later,
            time ->
                !(time.isNamed(ColumnName.DEATH) && plan.status == null)
                    && !time.isNamed(ColumnName.ENTRY));
    if (rivals.isEmpty() && ProposalDraft.named(times, ColumnName.END).isEmpty()) {
      // An undated closing form does not say that a death fell on the day of the last visit.
      boolean undated =
          plan.status != null
              && plan.isOfPatient.test(plan.status)
              && !plan.isDated.test(plan.status)
              && statusTimes.isEmpty();
      return undated ? null : LAST_VISIT;
    }
    return ProposalDraft.only(
        ProposalDraft.where(
            ProposalDraft.named(rivals, ColumnName.END, ColumnName.FOLLOW_UP), this::covers));
  }

  private @Nullable String propose(List<Column> times) {
    List<Column> full = ProposalDraft.where(times, this::covers);
    List<Column> dates = ProposalDraft.where(full, Column::isDate);
    List<Column> later =
        ProposalDraft.where(
            dates,
            date ->
                !plan.cohort.isNew()
                    || dates.stream()
                        .anyMatch(
                            other -> !other.equals(date) && Relations.isOrdered(other, date)));
    List<Column> numbers = ProposalDraft.where(full, Column::isNumber);
    if (!ProposalDraft.named(later, ColumnName.END).isEmpty()
        || (!later.isEmpty() && plan.cohort.isNew())) {
      return proposeDate(later, dates, numbers);
    }
    if (ProposalDraft.named(numbers, ColumnName.FOLLOW_UP).isEmpty()
        && plan.status == null
        && !plan.cohort.isNew()
        && times.stream()
            .allMatch(
                time -> time.isNamed(ColumnName.DEATH, ColumnName.ENTRY, ColumnName.MEASURE))) {
      return ProposalDraft.NONE;
    }
    return statusTimes.stream().anyMatch(Column::isDate) ? null : proposeLength(numbers);
  }

  /** Proposes the latest date, if it is named as an end or nothing else could be one. */
  private @Nullable String proposeDate(
      List<Column> later, List<Column> dates, List<Column> numbers) {
    List<Column> named = ProposalDraft.named(later, ColumnName.END);
    List<Column> likely = named.isEmpty() ? later : named;
    if (likely.size() != 1
        || !dates.stream()
            .filter(Column::isFull)
            .allMatch(date -> Relations.isOrdered(date, likely.get(0)))) {
      return null;
    }
    Column end = likely.get(0);
    Predicate<Column> agrees =
        length -> dates.stream().anyMatch(from -> Relations.isDifference(length, from, end));
    List<Column> lengths = ProposalDraft.named(numbers, ColumnName.FOLLOW_UP);
    boolean onlyCandidate =
        numbers.isEmpty()
            && plan.status != null
            && plan.repeatTimes.isEmpty()
            && plan.times().stream().filter(Column::isDate).count() == 2;
    boolean confirmed = !named.isEmpty() || !lengths.isEmpty() || onlyCandidate;
    return confirmed && lengths.stream().allMatch(agrees) ? Question.valueOf(end) : null;
  }

  /**
   * Proposes the only column named as a follow-up, unless another could be an end or another
   * outcome's time.
   */
  private @Nullable String proposeLength(List<Column> numbers) {
    // Leave out flags, which may also be called "Survival" or "OS".
    List<Column> named =
        ProposalDraft.where(
            ProposalDraft.named(numbers, ColumnName.FOLLOW_UP, ColumnName.END),
            time -> !time.hasAtMost(Math.min(3, time.filled() / 3)));
    if (named.size() != 1) {
      return null;
    }
    Column end = named.get(0);
    boolean rival =
        numbers.stream()
            .filter(
                other ->
                    !other.equals(end)
                        && !other.isNamed(ColumnName.ENTRY, ColumnName.START, ColumnName.LAST_FREE))
            .anyMatch(
                other ->
                    Relations.endTogether(other, end)
                        || numbers.stream()
                            .anyMatch(
                                from ->
                                    !from.equals(other)
                                        && !from.equals(end)
                                        && Relations.isDifference(end, from, other)));
    return rival ? null : Question.valueOf(end);
  }

  private void write() {
    plan.ends.forEach(plan::take);
    if (plan.ends.size() > 1) {
      plan.ends.forEach(end -> plan.mapping.withArrayProperty("end").add(end.name()));
    } else {
      plan.ends.stream()
          .filter(end -> !end.equals(plan.rowTime))
          .forEach(end -> plan.take(Role.END, end));
    }
  }
}
