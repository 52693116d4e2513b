package org.riskset.intake.propose;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.time.Clock;
import org.riskset.intake.mapping.EventColumns;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.profile.PersonalColumns;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** Recognises a log that Riskset exported, and infers a definition from its rows. */
final class ExportedLogStep {
  private static final String COVARIATE = EventColumns.COVARIATE;
  private static final String CHOICES = "choices";

  private ExportedLogStep() {}

  static boolean recognises(FileProfile file) {
    return Stream.of("position", "type", "patient", "at", "recordedAt")
        .allMatch(name -> file.find(name).isPresent());
  }

  static void run(ProposalDraft plan) {
    plan.mapping.put("layout", Words.of(Layout.EVENTS));
    plan.file.columns().forEach(plan::take);
    if (!plan.cohort.isNew()) {
      return;
    }
    Column at = plan.file.find("at").orElseThrow();
    plan.cohort.propose("clock", at.isDate() ? Clock.DATE : Clock.NUMBER);
    if (!at.isDate()) {
      Optional.ofNullable(EntryStep.askUnit(plan, at))
          .ifPresent(unit -> plan.cohort.propose("unit", unit));
    }
    plan.file
        .find("outcome")
        .ifPresent(
            column -> column.counts().keySet().forEach(name -> addOutcome(plan, column, name)));
    for (Column column : plan.file.columns()) {
      if (column.name().startsWith(COVARIATE)) {
        addCovariate(plan, column, column.name().substring(COVARIATE.length()));
      } else if (column.name().startsWith(EventColumns.IDENTIFIER)) {
        addIdentifier(plan, column, column.name().substring(EventColumns.IDENTIFIER.length()));
      }
    }
  }

  private static void addIdentifier(ProposalDraft plan, Column column, String name) {
    Identifier.Kind kind =
        PersonalColumns.find(column, null)
            .map(PersonalColumns.Finding::kind)
            .orElse(ColumnName.FULL_NAME.fits(name) ? Identifier.Kind.NAME : Identifier.Kind.TEXT);
    plan.cohort.addIdentifier(name, kind, false);
  }

  /** The file does not say which columns were free text, so it asks unless the values repeat. */
  private static void addCovariate(ProposalDraft plan, Column column, String name) {
    Set<String> cells = column.counts().keySet();
    if (column.isNumber() || column.kind() == Column.Kind.EMPTY) {
      plan.cohort.addCovariate(name, List.of());
    } else if (column.isDate()) {
      plan.cohort.addCovariate(name, "date", List.of());
    } else if (cells.stream()
        .anyMatch(cell -> cell.equals(Value.Choices.NONE) || cell.matches("\\w+(\\|\\w+)+"))) {
      plan.cohort.addCovariate(
          name,
          CHOICES,
          cells.stream()
              .filter(cell -> !cell.equals(Value.Choices.NONE))
              .flatMap(cell -> Stream.of(cell.split("\\|", -1)))
              .distinct()
              .toList());
    } else if (cells.isEmpty() || PersonalColumns.isProse(column) || isText(plan, column, name)) {
      plan.cohort.addCovariate(name, CovariateStep.TEXT, List.of());
    } else {
      plan.cohort.addCovariate(name, cells);
    }
  }

  private static boolean isText(ProposalDraft plan, Column column, String name) {
    boolean doubtful =
        ColumnName.PERSONAL.fits(name)
            || (2 * column.counts().size() > column.filled()
                && column.counts().keySet().stream().anyMatch(cell -> cell.contains(" ")));
    Question question =
        new Question(
            "use",
            "use:" + column.name(),
            column,
            Message.of("How is %s to be used?", column.quoted()),
            List.of(
                Choice.of(CovariateStep.CATEGORY, Message.of("A category")),
                CovariateStep.textChoice()),
            false);
    return !CovariateStep.CATEGORY.equals(
        plan.interview.decide(question, doubtful ? null : CovariateStep.CATEGORY));
  }

  private static void addOutcome(ProposalDraft plan, Column column, String name) {
    Question question =
        new Question(
            "terminal",
            "terminal:" + name,
            column,
            Message.of("Does the outcome %s end follow-up?", quote(name)),
            List.of(Choice.of("true", Message.of("Yes")), Choice.of("false", Message.of("No"))),
            false);
    String answer = plan.interview.decide(question, name.equals(CohortPlan.DEATH) ? "true" : null);
    plan.cohort.addOutcome(name, !"false".equals(answer));
  }
}
