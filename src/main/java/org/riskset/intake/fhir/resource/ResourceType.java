package org.riskset.intake.fhir.resource;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types of resource that a mapping can select, with the elements that date and code each. */
public enum ResourceType {
  PATIENT(
      "Patient",
      List.of("deceasedDateTime"),
      List.of(),
      List.of("identifier", "birthDate", "deceasedBoolean", "link")),
  CONDITION(
      "Condition",
      List.of("onsetDateTime", "onsetPeriod", "recordedDate"),
      List.of("code"),
      List.of("verificationStatus")),
  PROCEDURE(
      "Procedure", List.of("performedDateTime", "performedPeriod"), List.of("code"), List.of()),
  ENCOUNTER("Encounter", List.of("period"), List.of("class", "type"), List.of()),
  OBSERVATION(
      "Observation",
      List.of("effectiveDateTime", "effectiveInstant", "effectivePeriod"),
      List.of("code"),
      List.of("component")),
  IMMUNIZATION("Immunization", List.of("occurrenceDateTime"), List.of("vaccineCode"), List.of()),
  MEDICATION_REQUEST(
      "MedicationRequest",
      List.of("authoredOn"),
      List.of("medicationCodeableConcept"),
      List.of("medicationReference", "doNotPerform", "intent")),
  MEDICATION_ADMINISTRATION(
      "MedicationAdministration",
      List.of("effectiveDateTime", "effectivePeriod"),
      List.of("medicationCodeableConcept"),
      List.of("medicationReference"));

  /** It is not about a patient, but gives the code of a request or an administration. */
  public static final String MEDICATION = "Medication";

  private static final Map<String, ResourceType> BY_NAME =
      Arrays.stream(values()).collect(Collectors.toMap(ResourceType::toString, type -> type));

  private final String fhirName;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  private final List<String> times;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> concepts;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> others;

  ResourceType(String fhirName, List<String> times, List<String> concepts, List<String> others) {
    this.fhirName = fhirName;
    this.times = times;
    this.concepts = concepts;
    this.others = others;
  }

  public static @Nullable ResourceType named(String name) {
    return BY_NAME.get(name);
  }

  public static List<String> names() {
    return Arrays.stream(values()).map(ResourceType::toString).toList();
  }

  /** The elements that may date it. The first that is filled counts, and of a period its start. */
  public List<String> times() {
    return times;
  }

  List<String> concepts() {
    return concepts;
  }

  Stream<String> elements() {
    return Stream.of(times, concepts, others).flatMap(List::stream);
  }

  public boolean namesMedication() {
    return others.contains("medicationReference");
  }

  @Override
  public String toString() {
    return fhirName;
  }
}
