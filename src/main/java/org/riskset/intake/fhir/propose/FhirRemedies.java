package org.riskset.intake.fhir.propose;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.format.Remedy;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.FormatQuestions;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Remedies;
import org.riskset.intake.result.Causes;

/** Turns a FHIR file's problems into questions, and applies their answers to its mapping. */
final class FhirRemedies {
  private static final String COVARIATES = "covariates";

  private final ObjectNode mapping;
  private final CohortPlan cohort;
  private final Interview interview;

  FhirRemedies(ObjectNode mapping, CohortPlan cohort, Interview interview) {
    this.mapping = mapping;
    this.cohort = cohort;
    this.interview = interview;
  }

  Optional<Question> question(Causes.Cause cause) {
    Remedy remedy = cause.first().remedy();
    String column = requireNonNullElse(cause.first().column(), "");
    String covariate = column.substring(column.indexOf('.') + 1);
    return remedy == null
        ? Optional.empty()
        : switch (remedy) {
          case PARTIAL_DATES -> Optional.of(FormatQuestions.settled(remedy));
          case NEW_IDS -> Optional.of(Remedies.newIds());
          case LIMITS -> Optional.of(Remedies.limits(covariate));
          case LEVEL, MISSING ->
              Optional.ofNullable(cause.value()).map(value -> value(covariate, value));
          default -> Optional.empty();
        };
  }

  private Question value(String covariate, String value) {
    return new Question(
        "value",
        "value:" + covariate + ":" + value,
        null,
        Message.of("What is %s in %s?", quote(value), quote(covariate)),
        Remedies.meanings(value, covariate, cohort, false),
        false);
  }

  private Optional<String> answered(Question question) {
    return interview.given(question.id()).map(given -> interview.decide(question, null));
  }

  void apply() {
    answered(Remedies.newIds())
        .filter("true"::equals)
        .ifPresent(yes -> mapping.put("newIds", true));
    for (Map.Entry<String, JsonNode> covariate : mapping.path(COVARIATES).properties()) {
      String name = covariate.getKey();
      ObjectNode source = (ObjectNode) covariate.getValue();
      answered(Remedies.limits(name)).ifPresent(limits -> source.put("limits", limits));
      for (String value : interview.answeredAfter("value:" + name + ":")) {
        // Once the level has been added, the answer needs no further action.
        if (!cohort.levels(name).contains(value)) {
          answered(value(name, value)).ifPresent(answer -> apply(name, source, value, answer));
        }
      }
    }
  }

  private void apply(String covariate, ObjectNode source, String value, String answer) {
    if (answer.equals(Remedies.MISSING)) {
      source.withObjectProperty("values").putNull(value);
    } else if (answer.equals(Remedies.ADD)) {
      cohort.addLevel(covariate, value);
    } else if (answer.startsWith(Remedies.LEVEL)) {
      source.withObjectProperty("values").put(value, answer.substring(Remedies.LEVEL.length()));
    }
  }
}
