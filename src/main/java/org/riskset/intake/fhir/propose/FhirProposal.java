package org.riskset.intake.fhir.propose;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Spelling;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.FormatQuestions;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.result.Causes;
import org.riskset.json.Json;

/** A mapping for a FHIR file, and for a new cohort its definition, as far as the answers allow. */
public final class FhirProposal {
  /** The number of each type's codes that are listed. */
  public static final int MOST_LISTED = 50;

  /** The question whose answer is text: codes or words to look for. */
  public static final String SEARCH = "codes";

  static final String COVARIATE = "covariate";
  private static final String ENTRY = "entry";
  private static final String CONTACTS = "contacts";
  private static final String OUTCOME = "outcome";
  private static final String ANY_CARE = "care";
  private static final List<ResourceType> CARE =
      List.of(
          ResourceType.ENCOUNTER,
          ResourceType.OBSERVATION,
          ResourceType.PROCEDURE,
          ResourceType.IMMUNIZATION,
          ResourceType.MEDICATION_ADMINISTRATION);

  private final CodeSurvey survey;
  private final CohortPlan cohort;
  private final Offers offers;
  private final ObjectNode mapping;
  private final FhirRemedies remedies;

  /**
   * Asks the questions, and applies their answers.
   *
   * @param earlier an earlier import's mapping, if it is to be used again
   */
  public FhirProposal(
      CodeSurvey survey,
      @Nullable ObjectNode earlier,
      ObjectNode format,
      CohortPlan cohort,
      Interview interview) {
    this.survey = survey;
    this.cohort = cohort;
    offers = new Offers(survey, interview);
    mapping =
        earlier != null ? earlier.deepCopy() : Json.object().put("layout", FhirMapping.LAYOUT);
    if (earlier == null) {
      cohort.propose("clock", Clock.DATE);
      askEntry();
      askContacts();
      askOutcomes();
      new CovariateQuestions(survey, offers, cohort, interview, mapping).ask();
      offers.offerSearch();
      new PatientQuestions(survey, cohort, interview, mapping).ask();
    }
    FormatQuestions.apply(interview, format);
    if (!format.isEmpty()) {
      mapping.withObjectProperty("format").setAll(format);
    }
    remedies = new FhirRemedies(mapping, cohort, interview);
    remedies.apply();
  }

  /** Whether a question is one of those that say what the cohort is. */
  public static boolean defines(Question question) {
    return Set.of(ENTRY, CONTACTS, OUTCOME, COVARIATE, SEARCH).contains(question.about());
  }

  private void askEntry() {
    List<Choice> others =
        cohort.hasPatients()
            ? List.of(
                Choice.of(Offers.NONE, Message.of("Nothing: only add to the cohort's patients")))
            : List.of();
    String answer =
        offers.ask(
            ENTRY,
            ENTRY,
            Message.of("What enrols a patient? They enter on the day of their first."),
            others,
            offer -> offer.type() != ResourceType.PATIENT,
            null);
    offers.read(answer).ifPresent(offer -> mapping.set(ENTRY, offer.selector()));
    if (Offers.NONE.equals(answer)) {
      mapping.put("link", true);
    }
  }

  private void askContacts() {
    List<Choice> others =
        List.of(
            Offers.none(),
            Choice.of(
                ANY_CARE,
                Message.of("Any encounter, observation, procedure, immunization or dose given")));
    String answer =
        offers.ask(
            CONTACTS,
            CONTACTS,
            Message.of(
                "What shows that a patient was still followed? Follow-up ends at their last."),
            others,
            offer ->
                offer.type() == ResourceType.ENCOUNTER
                    || (offer.type() != ResourceType.PATIENT && offer.tokens().isEmpty()),
            ResourceType.ENCOUNTER.toString());
    offers
        .read(answer)
        .ifPresent(offer -> mapping.withArrayProperty(CONTACTS).add(offer.selector()));
    if (ANY_CARE.equals(answer)) {
      CARE.forEach(
          type -> mapping.withArrayProperty(CONTACTS).addObject().put("resource", type.toString()));
    }
  }

  private void askOutcomes() {
    Definition existing = cohort.existing();
    if (existing != null) {
      existing.outcomes().forEach(this::askOutcome);
      return;
    }
    Set<String> chosen = new HashSet<>();
    for (int slot = 1; slot <= offers.slots(OUTCOME, Definition.MOST_OUTCOMES); slot++) {
      Message message = slot == 1 ? Message.of("The main outcome") : Message.of("Outcome %s", slot);
      String proposed = slot == 1 ? ResourceType.PATIENT.toString() : Offers.NONE;
      offers
          .read(
              offers.ask(
                  OUTCOME,
                  OUTCOME + ":" + slot,
                  message,
                  slot == 1 ? List.of() : List.of(Offers.none()),
                  offer -> true,
                  proposed))
          .filter(offer -> chosen.add(offer.answer()))
          .ifPresent(this::addOutcome);
    }
    // Without it, a death would look like a loss to follow-up and not a competing risk.
    offers
        .read(ResourceType.PATIENT.toString())
        .filter(death -> chosen.add(death.answer()))
        .ifPresent(this::addOutcome);
  }

  private void addOutcome(Offer offer) {
    boolean death = offer.type() == ResourceType.PATIENT;
    String name = death ? CohortPlan.DEATH : offer.name();
    for (int copy = 2;
        !death && (name.equals(CohortPlan.DEATH) || cohort.outcomes().contains(name));
        copy++) {
      name = offer.name() + "_" + copy;
    }
    name = cohort.addOutcome(name, death);
    if (!death) {
      cohort.annotate(name, "label", offer.title());
    }
    mapping.withObjectProperty("outcomes").set(name, offer.selector());
  }

  private void askOutcome(Definition.Outcome outcome) {
    String proposed =
        Set.of(CohortPlan.DEATH, "obito", "morte").contains(Spelling.fold(outcome.name()))
            ? ResourceType.PATIENT.toString()
            : offers.named(outcome.name(), outcome.label(), offer -> true);
    Message message =
        Message.of("The outcome %s", quote(requireNonNullElse(outcome.label(), outcome.name())));
    offers
        .read(
            offers.ask(
                OUTCOME,
                OUTCOME + ":" + outcome.name(),
                message,
                List.of(Offers.none()),
                offer -> true,
                proposed))
        .ifPresent(
            offer -> mapping.withObjectProperty("outcomes").set(outcome.name(), offer.selector()));
  }

  public CodeSurvey survey() {
    return survey;
  }

  public ObjectNode mapping() {
    return mapping;
  }

  /** What the survey and the search for codes have to say. */
  public List<Message> notes() {
    return Stream.concat(survey.notes().stream(), offers.notes.stream()).toList();
  }

  /** Returns the question whose answer would fix a cause, if there is one. */
  public Optional<Question> remedy(Causes.Cause cause) {
    return remedies.question(cause);
  }
}
