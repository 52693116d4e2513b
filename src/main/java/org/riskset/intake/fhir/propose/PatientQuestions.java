package org.riskset.intake.fhir.propose;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.intake.fhir.mapping.PatientField;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;
import org.riskset.json.Json;

/** Asks for the patient's id, site and identifiers. No identifier is stored unless it is chosen. */
final class PatientQuestions {
  private static final String OWN_ID = "id";
  private static final Set<String> PLACES =
      Set.of("managingOrganization", "address.state", "address.city");

  private final Map<PatientField, CodeCount> fields;
  private final CohortPlan cohort;
  private final Interview interview;
  private final ObjectNode mapping;

  PatientQuestions(CodeSurvey survey, CohortPlan cohort, Interview interview, ObjectNode mapping) {
    fields = survey.fields();
    this.cohort = cohort;
    this.interview = interview;
    this.mapping = mapping;
  }

  static boolean identifies(PatientField field) {
    return Set.of("name", "phone", PatientField.IDENTIFIER).contains(field.name());
  }

  static String answer(PatientField field) {
    return "Patient." + field.name() + (field.which().isEmpty() ? "" : ":" + field.which());
  }

  /** The field's name, or the last part of its system or URL. */
  static String title(PatientField field) {
    return (field.which().isEmpty() ? field.name().replace("address.", "") : field.which())
        .replaceFirst("^.*[/:](?=.)", "");
  }

  /** The values of a field that says who somebody is are not shown. */
  static Choice choice(PatientField field, CodeCount found) {
    Collection<String> values = identifies(field) ? List.of() : found.words().values();
    return new Choice(
        answer(field),
        Message.of(
            "%s: %s",
            ResourceType.PATIENT,
            field.name().equals(PatientField.IDENTIFIER) ? field.which() : title(field)),
        values.isEmpty()
            ? Message.of("%s in the file", found.count())
            : Message.list(
                values.stream().limit(3).map(value -> Message.of("%s", value)).toList(),
                values.size()));
  }

  static ObjectNode source(PatientField field) {
    ObjectNode source =
        Json.object().put("resource", ResourceType.PATIENT.toString()).put("field", field.name());
    return field.which().isEmpty()
        ? source
        : source.put(
            field.name().equals(PatientField.IDENTIFIER) ? "system" : "url", field.which());
  }

  private Optional<PatientField> choose(
      String about,
      String id,
      Message message,
      Choice otherwise,
      Predicate<PatientField> fits,
      boolean open) {
    List<Choice> choices = new ArrayList<>(List.of(otherwise));
    fields.forEach(
        (field, found) -> {
          if (fits.test(field)) {
            choices.add(choice(field, found));
          }
        });
    if (choices.size() == 1) {
      return Optional.empty();
    }
    String answer =
        interview.decide(
            new Question(about, id, null, message, choices, false),
            open ? null : otherwise.value());
    return fields.keySet().stream().filter(field -> answer(field).equals(answer)).findFirst();
  }

  void ask() {
    // With another kind of id than the cohort has, its patients would be enrolled again.
    choose(
            "patient",
            "patient",
            Message.of("What is the patient's id in the cohort?"),
            Choice.of(OWN_ID, Message.of("The id of the Patient resource")),
            field -> field.name().equals(PatientField.IDENTIFIER),
            cohort.hasPatients())
        .ifPresent(field -> mapping.putObject("patient").put("system", field.which()));
    choose(
            "site",
            "site",
            Message.of("What is the patient's site?"),
            Offers.none(),
            field -> PLACES.contains(field.name()),
            false)
        .ifPresent(field -> mapping.set("site", source(field)));
    Definition existing = cohort.existing();
    if (existing == null) {
      fields.keySet().stream().filter(PatientQuestions::identifies).forEach(this::offerIdentifier);
      return;
    }
    for (Identifier identifier : existing.protocol().identifiers()) {
      choose(
              "identifier",
              "identifier:" + identifier.name(),
              Message.of("The identifier %s", quote(identifier.title())),
              Offers.none(),
              PatientQuestions::identifies,
              false)
          .ifPresent(
              field ->
                  mapping.withObjectProperty("identifiers").set(identifier.name(), source(field)));
    }
  }

  private void offerIdentifier(PatientField field) {
    String shown = field.which().isEmpty() ? field.name() : field.which();
    Question question =
        new Question(
            "identifier",
            "identifier:" + shown,
            null,
            Message.of("Is %s to be stored, for the staff to find the patient by?", quote(shown)),
            List.of(Choice.of("false", Message.of("No")), Choice.of("true", Message.of("Yes"))),
            false);
    if ("true".equals(interview.decide(question, "false"))) {
      mapping
          .withObjectProperty("identifiers")
          .set(cohort.addIdentifier(title(field), kind(field), true), source(field));
    }
  }

  private static Identifier.Kind kind(PatientField field) {
    return switch (title(field).toLowerCase(Locale.ROOT)) {
      case "name" -> Identifier.Kind.NAME;
      case "phone" -> Identifier.Kind.PHONE;
      case "cpf" -> Identifier.Kind.CPF;
      case "cns" -> Identifier.Kind.CNS;
      case "nhs-number" -> Identifier.Kind.NHS;
      default -> Identifier.Kind.TEXT;
    };
  }
}
