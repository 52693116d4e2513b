package org.riskset.intake.fhir.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.format.cell.ReadOptions;
import org.riskset.intake.fhir.resource.ResourceType;

/**
 * A mapping whose layout is {@code fhir}.
 *
 * @param id the identifier that is the patient's id, or null for the Patient's own id
 * @param uses everything that it takes from a file, starting with the Patient
 * @param link whether the file only adds to known patients
 * @param json the mapping as it was given, which is stored with the import
 */
public record FhirMapping(
    @Nullable PatientField id,
    List<Use> uses,
    ReadOptions.@Nullable PartialDates partialDates,
    boolean link,
    boolean newIds,
    ObjectNode json) {
  public static final String LAYOUT = "fhir";

  /** Whether a mapping's JSON has this layout. */
  public static boolean isOne(JsonNode json) {
    return json.path("layout").asText().equals(LAYOUT);
  }

  public static FhirMapping read(JsonNode json) {
    return FhirMappingJson.read(json);
  }

  /** The types that it selects. Patient is always one. */
  public Set<ResourceType> types() {
    Set<ResourceType> types = EnumSet.of(ResourceType.PATIENT);
    selectors().forEach(selector -> types.add(selector.type()));
    return types;
  }

  private Stream<Selector> selectors() {
    return uses.stream().flatMap(use -> use.selectors().stream());
  }

  /** Names the types that an export must have for this mapping, starting with Patient. */
  public List<String> resourceTypes() {
    boolean medication =
        selectors().anyMatch(one -> one.type().namesMedication() && !one.codes().isEmpty());
    return Stream.concat(
            types().stream().map(ResourceType::toString),
            medication ? Stream.of(ResourceType.MEDICATION) : Stream.empty())
        .toList();
  }

  /** The elements of a Patient that it asks for by name. */
  public Set<String> patientElements() {
    return uses.stream()
        .flatMap(use -> Stream.ofNullable(use.field()))
        .map(PatientField::element)
        .collect(Collectors.toSet());
  }

  /** Refuses a mapping that does not fit the cohort. */
  public void check(Definition definition) {
    if (definition.clock() != Clock.DATE) {
      throw Refusal.invalid(
          "FHIR resources have dates, and this cohort's times are numbers. Import them into a cohort on the date clock.");
    }
    for (Use use : uses) {
      if (use.kind() == Use.Kind.OUTCOME) {
        definition.requireOutcome(use.name());
      } else if (use.kind() == Use.Kind.IDENTIFIER) {
        definition.protocol().requireIdentifier(use.name());
      } else if (use.isCovariate()) {
        var unused = new CovariateValues(use, definition);
      }
    }
  }
}
