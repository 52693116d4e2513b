package org.riskset.intake.propose;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Clock;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** Recognises a log that Riskset exported, and infers a definition from its rows. */
final class ExportedLogStep {
  private static final String COVARIATE = "covariates.";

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
        plan.cohort.addCovariate(
            column.name().substring(COVARIATE.length()),
            column.isNumber() ? List.of() : column.counts().keySet());
      }
    }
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
