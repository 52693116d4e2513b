package org.riskset.intake.propose;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Unit;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.Relations;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** Finds when follow-up starts, and with that the cohort's clock and its unit. */
final class EntryStep {
  private static final String ZERO = "zero";
  private static final String FIRST_VISIT = "firstVisit";

  /** An unnamed date that lies this long before the end may be a birth. */
  private static final double ADULT_DAYS = 15 * 365.25;

  private final ProposalDraft plan;

  /** The end column with the most filled cells, if there is one. */
  private final @Nullable Column end;

  private EntryStep(ProposalDraft plan) {
    this.plan = plan;
    end = plan.ends.stream().max(Comparator.comparingInt(Column::filled)).orElse(null);
  }

  /** Returns whether the entry is decided. The unit may still be open. */
  static boolean run(ProposalDraft plan) {
    EntryStep step = new EntryStep(plan);
    if (plan.layout != Layout.INTERVALS && !step.chooseEntry()) {
      return false;
    }
    step.setClock();
    return true;
  }

  private boolean chooseEntry() {
    Column visit =
        plan.rowTime != null ? plan.rowTime : plan.repeatTimes.stream().findFirst().orElse(null);
    Column model = visit != null ? visit : end;
    boolean dated =
        !plan.cohort.allows(Clock.NUMBER)
            || (model == null ? plan.times().stream().anyMatch(Column::isDate) : model.isDate());
    // A length of follow-up may count from a date.
    boolean mayBeDated =
        dated || (visit == null && plan.ends.size() == 1 && !plan.everyoneHadTheOutcome);
    List<Column> times =
        ProposalDraft.where(
            plan.times(),
            time ->
                plan.isConstant(time)
                    && (time.isDate()
                        ? mayBeDated
                        : !dated && (end == null || Relations.isOrdered(time, end))));
    List<Choice> others = new ArrayList<>();
    if (!dated) {
      others.add(Choice.of(ZERO, Message.of("None: everyone is followed from time 0")));
    } else if (!plan.cohort.isNew() && visit == null) {
      others.add(
          Choice.of(
              ProposalDraft.NONE, Message.of("None: the patients are in the cohort already")));
    }
    if (visit != null) {
      others.add(Choice.of(FIRST_VISIT, Message.of("The first visit")));
    }
    Message message =
        dated
            ? Message.of("Which column says when follow-up started?")
            : Message.of(
                "Does a column say when follow-up started? Patients who start after time 0 are at risk only from then on.");
    String answer =
        plan.ask(
            "entry",
            message,
            times,
            others,
            dated ? proposeDate(times, visit) : proposeNumber(times, visit));
    plan.entry = plan.column(answer).orElse(null);
    if (plan.entry != null) {
      plan.take(Role.ENTRY, plan.entry);
      return plan.entry.isDate() || chooseScale(plan.entry);
    } else if (ZERO.equals(answer) && visit != null) {
      plan.mapping.put("entry", 0);
    }
    return answer != null;
  }

  /**
   * Decides what the times count from. Ages at entry and exit look just like two days of a study's
   * calendar.
   */
  private boolean chooseScale(Column entry) {
    if (entry.values().allMatch(time -> time == 0)) {
      return true;
    }
    Question question =
        Question.of(
            "scale",
            Message.of(
                "What do the times count from? %s holds %s.", entry.quoted(), entry.contents()),
            List.of(
                Choice.of(
                    ZERO,
                    Message.of(
                        "Each patient's own time zero, such as birth or diagnosis: they enter late")),
                Choice.of(
                    "entry",
                    Message.of(
                        "A day that is the same for all: the curve is to count from each patient's start"))));
    boolean late =
        entry.isNamed(ColumnName.ENTRY)
            && end != null
            && end.isNamed(ColumnName.FOLLOW_UP, ColumnName.MEASURE);
    String answer = plan.interview.decide(question.on(entry), late ? ZERO : null);
    if ("entry".equals(answer)) {
      plan.mapping.put(Words.of(Role.ORIGIN), entry.name());
    }
    return answer != null;
  }

  private @Nullable String proposeDate(List<Column> times, @Nullable Column visit) {
    Column next = end != null && end.isDate() ? end : visit;
    List<Column> earlier =
        ProposalDraft.where(
            times,
            time ->
                time.isFull()
                    && !time.isNamed(ColumnName.BORN, ColumnName.DEATH)
                    && (next == null || Relations.isOrdered(time, next)));
    List<Column> named =
        ProposalDraft.where(ProposalDraft.named(times, ColumnName.ENTRY), Column::isFull);
    if (!named.isEmpty()) {
      return ProposalDraft.only(named);
    }
    if (earlier.isEmpty()) {
      return !ProposalDraft.named(times, ColumnName.ANY_ENTRY).isEmpty()
          ? null
          : visit != null ? FIRST_VISIT : ProposalDraft.NONE;
    }
    Column only = earlier.get(0);
    boolean plain =
        next != null
            && visit == null
            && plan.cohort.isNew()
            && Relations.medianGap(only, next) < ADULT_DAYS;
    return earlier.size() == 1 && (only.isNamed(ColumnName.ANY_ENTRY) || plain)
        ? Question.valueOf(only)
        : null;
  }

  private @Nullable String proposeNumber(List<Column> times, @Nullable Column visit) {
    List<Column> named =
        ProposalDraft.where(
            ProposalDraft.named(times, ColumnName.ENTRY, ColumnName.START), Column::isFull);
    if (!named.isEmpty()) {
      // A numbered name such as t1, beside t2, could be another outcome's time or an interval's
      // start.
      return ProposalDraft.only(
          ProposalDraft.where(
              named, time -> time.isDate() ? time.blank() == 0 : !time.name().matches(".*\\d")));
    }
    if (visit != null) {
      boolean fromZero =
          plan.patients == null
              ? visit.values().allMatch(time -> time == 0)
              : plan.patients.shareStarting(visit, time -> time == 0) == 1;
      boolean earlier = visit.values().anyMatch(time -> time < 0);
      return fromZero ? FIRST_VISIT : earlier || plan.patients == null ? ZERO : null;
    }
    List<Column> dates =
        ProposalDraft.where(
            times, time -> time.isDate() && time.isFull() && !time.isNamed(ColumnName.BORN));
    boolean lateEntry =
        end != null
            && times.stream()
                .anyMatch(
                    time ->
                        time.isNumber()
                            && time.isFull()
                            && !time.isNamed(ColumnName.LAST_FREE)
                            && mayBeLateEntry(time, end)
                            && !isAnotherOutcomes(time, end));
    if (dates.size() == 1
        && dates.get(0).blank() == 0
        && dates.get(0).isNamed(ColumnName.ANY_ENTRY)
        && !lateEntry) {
      return Question.valueOf(dates.get(0));
    }
    return lateEntry || !dates.isEmpty() ? null : ZERO;
  }

  /**
   * Whether a column may be a late entry. With an uninformative name, it is enough that using it
   * would change the curve.
   */
  private static boolean mayBeLateEntry(Column time, Column last) {
    boolean matters = time.values().max().orElse(0) >= last.values().min().orElse(0);
    return Relations.isOrderedBeyondChance(time, last)
        || (matters
            && time.isNamed(ColumnName.GENERIC, ColumnName.ANY_ENTRY)
            && !time.hasAtMost(Column.MOST_CODES / 2)
            && Relations.isOrdered(time, last));
  }

  private boolean isAnotherOutcomes(Column time, Column last) {
    return Relations.endTogether(time, last)
        && plan.flags().stream().anyMatch(flag -> Relations.marksEarlier(flag, time, last));
  }

  private void setClock() {
    Column model =
        Stream.of(
                plan.entry,
                plan.rowTime,
                plan.repeatTimes.isEmpty() ? null : plan.repeatTimes.get(0),
                end)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    boolean dated = !plan.cohort.allows(Clock.NUMBER) || (model != null && model.isDate());
    plan.clock = dated ? Clock.DATE : Clock.NUMBER;
    plan.cohort.propose("clock", plan.clock);
    boolean length =
        end != null && end.isNumber() && plan.ends.size() == 1 && plan.layout != Layout.INTERVALS;
    Definition existing = plan.cohort.existing();
    if (dated ? length : existing == null || (length && model == end)) {
      Unit unit =
          askUnit(plan, Stream.of(end, model).filter(Objects::nonNull).findFirst().orElse(null));
      if (unit != null) {
        plan.cohort.propose("unit", unit);
      }
      if (end != null && (dated || (existing != null && unit != existing.unit()))) {
        plan.mapping.remove("end");
        ObjectNode duration = plan.mapping.putObject("duration").put("column", end.name());
        duration.put("unit", unit == null ? null : Words.of(unit));
      }
    }

    askAboutSilence(dated);
  }

  static @Nullable Unit askUnit(ProposalDraft plan, @Nullable Column time) {
    List<Choice> choices =
        List.of(
            Choice.of("days", Message.of("Days")),
            Choice.of("weeks", Message.of("Weeks")),
            Choice.of("months", Message.of("Months")),
            Choice.of("years", Message.of("Years")));
    Message message =
        time == null
            ? Message.of("In which unit are the times?")
            : Message.of("In which unit is %s? It holds %s.", time.quoted(), time.contents());
    String proposed =
        Stream.of(time, plan.rowTime)
            .filter(column -> column != null && column.isNumber())
            .flatMap(column -> requireNonNull(column).timeUnit().stream())
            .findFirst()
            .map(Words::of)
            .orElse(null);
    String answer = plan.interview.decide(Question.of("unit", message, choices).on(time), proposed);
    return answer == null ? null : Words.find(Unit.class, answer).orElseThrow();
  }

  /**
   * Asks whether follow-up is passive. Otherwise a register that learns only of deaths would censor
   * everyone else at entry.
   */
  private void askAboutSilence(boolean dated) {
    if (!dated
        || !plan.cohort.isNew()
        || plan.layout != Layout.PATIENTS
        || !plan.repeatTimes.isEmpty()
        || Relations.coverage(plan.ends) >= 0.8) {
      return;
    }
    String answer =
        plan.ask(
            "followUp",
            Message.of("Many patients have no date of last contact. How long were they followed?"),
            List.of(),
            List.of(
                Choice.of(
                    "passive",
                    Message.of(
                        "Until the latest date in the cohort: an outcome would have been reported")),
                Choice.of("active", Message.of("It is not known: they have no time at risk yet"))),
            null);
    if (answer != null) {
      plan.cohort.propose("followUp", Words.find(Definition.FollowUp.class, answer).orElseThrow());
    }
  }
}
