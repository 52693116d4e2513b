package org.riskset.intake.propose;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Spelling;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.Relations;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.KnownCovariates;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.question.StatusCodes;

/** Asks what the remaining times are: of an outcome, of a change, of birth, or of no use. */
final class OtherTimesStep {
  private static final String SWITCH = "switch";
  private static final String DATE = "date";

  private final ProposalDraft plan;

  /** The columns that hold a time within follow-up, whether or not they are used. */
  private final List<Column> during = new ArrayList<>();

  private OtherTimesStep(ProposalDraft plan) {
    this.plan = plan;
  }

  /** Gives the columns that date something after the entry. */
  static List<Column> run(ProposalDraft plan) {
    OtherTimesStep step = new OtherTimesStep(plan);
    plan.free().filter(step::isTime).toList().forEach(step::decide);
    return step.during;
  }

  private Optional<Column> end() {
    return plan.ends.stream().max(Comparator.comparingInt(Column::filled));
  }

  /**
   * Whether a column holds times. On the number clock, such a column is often blank and never after
   * the end. As a covariate it would leak the future.
   */
  private boolean isTime(Column column) {
    if (plan.clock == Clock.DATE || !column.isNumber()) {
      return plan.clock == Clock.DATE && column.isDate();
    }
    if (column.isNamed(ColumnName.LAST_FREE, ColumnName.DEATH) && !column.hasAtMost(2)) {
      return true;
    }
    if (column.blank() == 0
        || column.isLabelledCodes()
        || plan.isDated.test(column)
        || column.hasAtMost(Math.min(3, column.filled() - 1))
        || column.isNamed(ColumnName.MEASURE)
        || KnownCovariates.match(plan, column.name()).isPresent()) {
      return false;
    }
    // With no status, the outcome must have a time of its own.
    boolean named =
        column.isNamed(ColumnName.ANY_DURATION, ColumnName.OTHER_OUTCOME) || plan.status == null;
    return end()
        .map(
            end ->
                Relations.isOrderedBeyondChance(column, end)
                    || (!column.isFull()
                        && named
                        && (plan.status == null || Relations.isOrdered(column, end))))
        .orElse(named);
  }

  private void decide(Column column) {
    boolean early = isBeforeEntry(column);
    Question question =
        new Question(
            "time",
            "use:" + column.name(),
            column,
            Message.of("What is %s the time of? It holds %s.", column.quoted(), column.contents()),
            choices(column, early),
            plan.cohort.isNew() && !early);
    String answer = plan.interview.decide(question, propose(column, early));
    plan.take(column);
    if (!early) {
      during.add(column);
    }
    if (answer == null) {
      return;
    }
    if (answer.equals(CovariateStep.LEAVE)) {
      plan.unused.put(column, reasonToLeave(column).orElse(CovariateStep.leftOnRequest()));
    } else if (answer.startsWith(SWITCH)) {
      addSwitch(column, answer);
    } else if (answer.startsWith(Question.OUTCOME)) {
      addOutcome(column, StatusCodes.outcomeOf(answer).orElseThrow());
    } else if (answer.equals(DATE)) {
      CovariateStep.map(plan, plan.cohort.addCovariate(column.name(), DATE, List.of()), column);
    } else if (answer.equals(CovariateStep.NUMBER)) {
      during.remove(column);
      CovariateStep.map(plan, plan.cohort.addCovariate(column.name(), List.of()), column);
    } else {
      plan.mapping.put(answer, column.name());
    }
  }

  private boolean isBeforeEntry(Column column) {
    Column entry = plan.entry != null ? plan.entry : plan.rowTime;
    return column.isNamed(ColumnName.BORN)
        || (column.isDate() && entry != null && Relations.isOrdered(column, entry));
  }

  private List<Choice> choices(Column column, boolean early) {
    List<Choice> choices = new ArrayList<>();
    if (!early) {
      String own =
          CohortPlan.nameFor(
              column
                  .name()
                  .replaceFirst(
                      "(?i)^(date|data|dt)([ _.-]+(of|de|d[ao])\\b)?[ _.-]+|[ _.-]+(date|dt)$",
                      ""));
      List<String> outcomes =
          plan.cohort.isNew()
              ? Stream.of(
                      CohortPlan.DEATH, column.isNamed(ColumnName.DEATH) ? CohortPlan.DEATH : own)
                  .distinct()
                  .toList()
              : plan.cohort.outcomes();
      outcomes.stream()
          .filter(name -> !plan.mapping.path("outcomeDates").has(name))
          .forEach(name -> choices.add(StatusCodes.outcomeChoice(name)));
    }
    if (plan.isConstant(column)) {
      addSwitchChoices(choices);
      addRoleChoices(column, choices);
    }
    if (column.isNumber() && plan.cohort.isNew()) {
      choices.add(
          Choice.of(
              CovariateStep.NUMBER, Message.of("It is no time, but a number known at entry")));
    }
    if (plan.cohort.isNew() && plan.mayBeDateField.test(column)) {
      choices.add(
          Choice.of(DATE, Message.of("Only a date for the staff to see, which is not analysed")));
    }
    choices.add(Choice.of(CovariateStep.LEAVE, Message.of("Leave it out")));
    return choices;
  }

  private void addSwitchChoices(List<Choice> choices) {
    Definition existing = plan.cohort.existing();
    if (existing == null) {
      choices.add(
          Choice.of(
              SWITCH,
              Message.of("A change, such as a transplant: no until then, and yes afterwards")));
      return;
    }
    existing.covariates().recorded().stream()
        .map(Covariate::name)
        .filter(name -> plan.cohort.levels(name).size() > 1)
        .forEach(
            name ->
                choices.add(Choice.of(SWITCH + ":" + name, Message.of("A change of %s", name))));
  }

  private void addRoleChoices(Column column, List<Choice> choices) {
    Stream.of(
            Choice.of(Words.of(Role.BORN), Message.of("Birth")),
            Choice.of(
                Words.of(Role.ORIGIN),
                Message.of("Time zero, such as the diagnosis: the entry is then a late one")))
        .filter(choice -> column.isDate() && !plan.mapping.has(choice.value()))
        .forEach(choices::add);
    if (plan.status != null && !plan.mapping.has("after")) {
      choices.add(
          Choice.of(
              Words.of(Role.AFTER),
              Message.of("The last time at which the patient was free of the outcome")));
    }
  }

  private @Nullable String propose(Column column, boolean early) {
    if (column.isDate() && column.isNamed(ColumnName.BORN) && !plan.mapping.has("born")) {
      return Words.of(Role.BORN);
    }
    if (reasonToLeave(column).isPresent()) {
      return CovariateStep.LEAVE;
    }
    if (column.isNamed(ColumnName.LAST_FREE)) {
      return Words.of(Role.AFTER);
    }
    boolean death = column.isNamed(ColumnName.DEATH) && plan.status == null && !early;
    return death ? Question.OUTCOME + CohortPlan.DEATH : null;
  }

  private Optional<Message> reasonToLeave(Column column) {
    Predicate<Column> same =
        other ->
            other.kind() == column.kind()
                && other.filled() >= column.filled()
                && Relations.isOrdered(other, column)
                && Relations.shareBefore(other, column) == 0
                && Relations.shareBefore(column, other) == 0;
    // With no status, an outcome's time is the only evidence of it, so keep it even if it equals
    // the end.
    Optional<Column> twin =
        Stream.concat(
                Stream.ofNullable(plan.entry),
                plan.ends.stream().filter(end -> plan.status != null))
            .filter(same)
            .findFirst();
    if (twin.isPresent() && !column.isNamed(ColumnName.LAST_FREE)) {
      return Optional.of(Message.of("It repeats %s.", twin.get().quoted()));
    }
    return column.distinct() == 1 && column.blank() == 0 && column.size() > 2
        ? Optional.of(Message.of("It has the same value in every row."))
        : Optional.empty();
  }

  /** Adds an outcome. It is terminal if it is death, or if nobody is seen after it. */
  private void addOutcome(Column column, String name) {
    boolean death = name.equals(CohortPlan.DEATH);
    double seenLater = end().map(end -> Relations.shareBefore(column, end)).orElse(0.0);
    boolean last =
        plan.status == null
            && plan.layout == Layout.PATIENTS
            && plan.isConstant(column)
            && seenLater == 0
            && plan.times().stream()
                .noneMatch(time -> time.isDate() && Relations.shareBefore(column, time) > 0)
            && during.stream().noneMatch(time -> Relations.shareBefore(column, time) > 0);
    plan.mapping
        .withObjectProperty("outcomeDates")
        .put(plan.cohort.addOutcome(name, death || last), column.name());
    if (plan.status != null || plan.ends.size() != 1 || !plan.mapping.has("end")) {
      return;
    }
    Column end = plan.ends.get(0);
    if (end.isNamed(ColumnName.LAST_FREE) && plan.mapping.path("outcomeDates").size() == 1) {
      plan.mapping.put("after", end.name()).remove("end");
    } else if (death && seenLater > 0.5) {
      // The end column is the study's closing date even for the dead, so this column comes first.
      plan.mapping.putArray("end").add(column.name()).add(end.name());
    }
  }

  private void addSwitch(Column column, String answer) {
    String covariate =
        plan.cohort.isNew()
            ? plan.cohort.addCovariate(column.name(), List.of("no", "yes"))
            : answer.substring(SWITCH.length() + 1);
    plan.cohort.label(covariate, column.label());
    List<String> levels = plan.cohort.levels(covariate);
    boolean plain = levels.size() == 2 && Spelling.fold(levels.get(0)).matches("no|nao|0|false");
    String from =
        level(
            column,
            "from",
            Message.of("What is %s before the time in %s?", covariate, column.quoted()),
            levels,
            plain ? levels.get(0) : null);
    String to =
        level(
            column,
            "to",
            Message.of("What is %s after the time in %s?", covariate, column.quoted()),
            levels,
            plain ? levels.get(1) : null);
    if (from != null && to != null) {
      plan.mapping
          .withArrayProperty("switchDates")
          .addObject()
          .put("column", column.name())
          .put("covariate", covariate)
          .put("from", from)
          .put("to", to);
    }
  }

  private @Nullable String level(
      Column column, String side, Message message, List<String> levels, @Nullable String proposed) {
    if (plan.cohort.isNew()) {
      return proposed;
    }
    List<Choice> choices =
        levels.stream().map(level -> Choice.of(level, Message.of("%s", level))).toList();
    return plan.interview.decide(
        new Question("time", side + ":" + column.name(), column, message, choices, false),
        proposed);
  }
}
