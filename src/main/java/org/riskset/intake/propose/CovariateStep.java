package org.riskset.intake.propose;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.mapping.TickColumns;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.PersonalColumns;
import org.riskset.intake.question.Categories;
import org.riskset.intake.question.Checkboxes;
import org.riskset.intake.question.KnownCovariates;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** Proposes the remaining columns as covariates, or gives the reason for leaving each out. */
final class CovariateStep {
  static final String LEAVE = "leave";
  static final String NUMBER = "number";
  static final String CATEGORY = "category";
  static final String TEXT = "text";
  static final String COVARIATE = "covariate:";
  private final ProposalDraft plan;
  private final Hindsight hindsight;

  private CovariateStep(ProposalDraft plan, List<Column> during) {
    this.plan = plan;
    hindsight = new Hindsight(plan, during);
  }

  /** Runs the step. {@code during} lists the columns that hold times after the entry. */
  static void run(ProposalDraft plan, List<Column> during) {
    CovariateStep step = new CovariateStep(plan, during);
    step.takeCheckboxes();
    plan.free().toList().forEach(step::decide);
  }

  static Message leftOnRequest() {
    return Message.of("It is left out, as was answered.");
  }

  private void takeCheckboxes() {
    Checkboxes boxes = new Checkboxes(plan.file, plan.mapping, plan.cohort, plan.interview);
    boxes
        .find(plan.unused::containsKey)
        .forEach(
            (field, byLevel) -> {
              if (byLevel.values().stream().allMatch(this::mayBeTick)
                  && boxes.map(field, byLevel, KnownCovariates.match(plan, field).orElse(null))) {
                byLevel.values().forEach(plan::take);
              }
            });
  }

  private boolean mayBeTick(Column column) {
    return plan.isUsable(column)
        && plan.isFree(column)
        && (!plan.cohort.isNew() || hindsight.reason(column).isEmpty());
  }

  private void decide(Column column) {
    if (column.isDate()) {
      plan.unused.put(column, Message.of("It holds dates, and follow-up is timed in numbers."));
      return;
    }
    Optional<Message> reason = reasonToLeave(column);
    String proposed =
        isSite(column) ? Words.of(Role.SITE) : reason.isPresent() ? LEAVE : use(column);
    String answer = plan.interview.decide(question(plan, column), proposed);
    if (answer == null) {
      plan.take(column);
    } else if (answer.equals(LEAVE)) {
      plan.unused.put(column, reason.orElse(leftOnRequest()));
    } else if (answer.equals(Words.of(Role.SITE))) {
      plan.take(Role.SITE, column);
    } else if (IdentifierStep.isAnswer(answer)) {
      IdentifierStep.apply(plan, column, answer);
    } else if (answer.equals(TEXT)) {
      map(plan, plan.cohort.addCovariate(column.name(), TEXT, List.of()), column);
    } else if (answer.startsWith(COVARIATE)) {
      mapKnown(answer.substring(COVARIATE.length()), column);
    } else if (answer.equals(CATEGORY) && column.isLabelledCodes()) {
      mapLabelled(
          plan.cohort.addCovariate(column.name(), column.labels().levels().values()), column);
    } else {
      map(
          plan,
          plan.cohort.addCovariate(
              column.name(), answer.equals(CATEGORY) ? column.counts().keySet() : List.of()),
          column);
    }
  }

  /** Levels that include all the column's labels, and not all its codes, are those labels. */
  private void mapKnown(String covariate, Column column) {
    Set<String> levels = Set.copyOf(plan.cohort.levels(covariate));
    if (column.isLabelledCodes()
        && levels.containsAll(column.labels().levels().values())
        && !levels.containsAll(column.labels().codes())) {
      mapLabelled(covariate, column);
    } else {
      map(plan, covariate, column);
    }
  }

  /** Writes out what each code stands for, so that the mapping also reads a file without labels. */
  private void mapLabelled(String covariate, Column column) {
    map(plan, covariate, column);
    ObjectNode values =
        plan.mapping
            .withObjectProperty("covariates")
            .putObject(covariate)
            .put("column", column.name())
            .putObject("values");
    column
        .labels()
        .levels()
        .forEach((code, level) -> values.put(column.labels().keyOf(code), level));
  }

  static Question question(ProposalDraft plan, Column column) {
    return new Question(
        "use",
        "use:" + column.name(),
        column,
        Message.of("How is %s to be used?", column.quoted()),
        choices(plan, column),
        false);
  }

  private boolean isSite(Column column) {
    return column.isNamed(ColumnName.SITE)
        && KnownCovariates.match(plan, column).isEmpty()
        && !(column.isNumber()
            && column.hasAtMost(2)
            && column.counts().containsKey("0")
            && !hasNames(column))
        && mayBeSite(plan, column)
        && (plan.isConstant(column) || !plan.cohort.isNew());
  }

  private static boolean hasNames(Column column) {
    return column.isLabelledCodes() && !TickColumns.isYesOrNo(column.labels().labelOf("0"));
  }

  private static boolean mayBeSite(ProposalDraft plan, Column column) {
    return !plan.mapping.has(Words.of(Role.SITE))
        && (plan.isConstant(column) || column.isNamed(ColumnName.SITE));
  }

  private String use(Column column) {
    if (!plan.cohort.isNew()) {
      return COVARIATE + KnownCovariates.match(plan, column).orElseThrow();
    }
    if (column.isLabelledCodes()) {
      return CATEGORY;
    }
    if (column.isNumber() && (column.isDeclaredNumber() || !column.labels().isEmpty())) {
      return NUMBER;
    }
    if (Categories.isDeclaredText(column)) {
      return TEXT;
    }
    return PersonalColumns.isProse(column)
        ? TEXT
        : Categories.isCategory(List.of(column)) ? CATEGORY : NUMBER;
  }

  private static List<Choice> choices(ProposalDraft plan, Column column) {
    List<Choice> choices = new ArrayList<>();
    Definition existing = plan.cohort.existing();
    if (existing != null) {
      existing.covariates().recorded().stream()
          .filter(covariate -> !KnownCovariates.isMapped(plan, covariate.name()))
          .forEach(
              covariate ->
                  choices.add(
                      Choice.of(
                          COVARIATE + covariate.name(),
                          Message.of(
                              "The covariate %s",
                              requireNonNullElse(covariate.label(), covariate.name())))));
    } else if (hasRoom(plan)) {
      if (column.isNumber()) {
        choices.add(Choice.of(NUMBER, Message.of("A number")));
      }
      if (column.isLabelledCodes() || (column.filled() > 0 && Categories.canBeLevels(column))) {
        choices.add(Choice.of(CATEGORY, Message.of("A category")));
      }
      if (!column.isNumber() || Categories.isDeclaredText(column)) {
        choices.add(textChoice());
      }
    }
    choices.addAll(IdentifierStep.choices(plan, column));
    if (mayBeSite(plan, column)) {
      choices.add(Choice.of(Words.of(Role.SITE), Message.of("The site")));
    }
    choices.add(Choice.of(LEAVE, Message.of("Leave it out")));
    return choices;
  }

  static Choice textChoice() {
    return Choice.of(TEXT, Message.of("Free text, which only the staff see"));
  }

  private Optional<Message> reasonToLeave(Column column) {
    if (!plan.cohort.isNew()) {
      return KnownCovariates.match(plan, column).isPresent()
          ? Optional.empty()
          : Optional.of(whyNot(plan));
    }
    if (column.isNamed(ColumnName.PERSONAL) && !column.isLabelledCodes()) {
      return Optional.of(Message.of("It may identify a person."));
    }
    if (column.isNamed(ColumnName.PATIENT, ColumnName.UNIQUE_SUBJECT)
        || (column.isNamed(ColumnName.OTHER_ID) && !column.hasAtMost(Column.MOST_CODES))) {
      return Optional.of(Message.of("It is another id."));
    }
    // A dictionary says that other values may come in a later export.
    boolean declared = column.declaredType() != null;
    if (!declared && column.hasAtMost(1) && column.blank() == 0) {
      return Optional.of(Message.of("It has the same value in every row."));
    }
    boolean switchesOn = column.hasAtMost(2) && column.isWithin(0, 1);
    if (!declared && !switchesOn && plan.patients != null && plan.patients.numbersRows(column)) {
      return Optional.of(Message.of("It numbers each patient's rows."));
    }
    Optional<Message> later = hindsight.reason(column);
    if (later.isPresent()) {
      return later;
    }
    return hasRoom(plan)
            && (column.isNumber()
                || column.isLabelledCodes()
                || Categories.isDeclaredText(column)
                || Categories.isCategory(List.of(column))
                || PersonalColumns.isProse(column))
        ? Optional.empty()
        : Optional.of(whyNot(plan));
  }

  /** Returns the reason that a column cannot be a covariate, when no more specific one applies. */
  static Message whyNot(ProposalDraft plan) {
    if (!plan.cohort.isNew()) {
      return Message.of("The cohort has no covariate of this name.");
    }
    return hasRoom(plan)
        ? Message.of("It is text with too many different values for a category.")
        : Message.of("A cohort has at most %s covariates.", DefinitionRules.MOST_COVARIATES);
  }

  private static boolean hasRoom(ProposalDraft plan) {
    return plan.cohort.covariateCount() < DefinitionRules.MOST_COVARIATES;
  }

  /** Finds or adds the covariate for several columns of one measurement, if that is possible. */
  static Optional<String> declare(ProposalDraft plan, String name, List<Column> columns) {
    if (!plan.cohort.isNew()) {
      return KnownCovariates.match(plan, name);
    }
    Column first = columns.get(0);
    if (hasRoom(plan) && columns.stream().allMatch(Column::isLabelledCodes)) {
      return Optional.of(
          plan.cohort.addCovariate(
              name,
              columns.stream()
                  .flatMap(column -> column.labels().levels().values().stream())
                  .distinct()
                  .toList()));
    }
    boolean category =
        Categories.isCategory(columns) && !first.isDeclaredNumber() && first.labels().isEmpty();
    return hasRoom(plan) && (category || first.isNumber())
        ? Optional.of(
            plan.cohort.addCovariate(name, category ? Categories.levels(columns) : List.of()))
        : Optional.empty();
  }

  static void map(ProposalDraft plan, String covariate, Column column) {
    plan.take(column);
    plan.cohort.label(covariate, column.label());
    plan.mapping.withObjectProperty("covariates").put(covariate, column.name());
  }
}
