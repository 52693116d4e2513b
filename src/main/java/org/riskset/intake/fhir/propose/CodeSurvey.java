package org.riskset.intake.fhir.propose;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.intake.fhir.mapping.PatientField;
import org.riskset.intake.fhir.mapping.ResourceValue;
import org.riskset.intake.fhir.resource.Coding;
import org.riskset.intake.fhir.resource.FhirExport;
import org.riskset.intake.fhir.resource.References;
import org.riskset.intake.fhir.resource.Resource;
import org.riskset.intake.fhir.resource.ResourceSink;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.question.CohortPlan;

/**
 * Counts the codes in a FHIR file, in bounded memory. When it is full it forgets the rarer half of
 * the codes, so the count of a rare code may be too low.
 */
public final class CodeSurvey implements ResourceSink {
  private static final long MOST_BYTES = 24_000_000;
  private static final int MOST_MEDICATIONS = 50_000;
  private static final int MOST_FIELDS = 40;
  private static final Comparator<CodeCount> COMMONEST =
      Comparator.comparingInt(CodeCount::count)
          .reversed()
          .thenComparing(one -> one.coding().token());

  private static final List<PatientField> FIXED_FIELDS =
      Stream.of(
              "gender",
              "maritalStatus",
              "managingOrganization",
              "address.state",
              "address.city",
              "name",
              "phone")
          .map(name -> new PatientField(name, ""))
          .toList();

  private final Map<ResourceType, Map<String, CodeCount>> codes = new EnumMap<>(ResourceType.class);
  private final Map<PatientField, CodeCount> fields = new LinkedHashMap<>();

  /** The codes of each Medication, and how often each type of resource names it, by its key. */
  private final Map<String, List<Coding>> medications = new HashMap<>();

  private final Map<String, Map<ResourceType, Integer>> prescriptions = new HashMap<>();
  private final FhirExport export;
  private long bytes;
  private int deaths;
  private boolean incomplete;

  public CodeSurvey(Path file, String fileName) {
    FIXED_FIELDS.forEach(this::addField);
    Set<String> elements =
        Stream.concat(
                FIXED_FIELDS.stream().map(PatientField::element), Stream.of(PatientField.EXTENSION))
            .collect(Collectors.toSet());
    export = FhirExport.read(file, fileName, EnumSet.allOf(ResourceType.class), elements, this);
    prescriptions.forEach(
        (key, counts) ->
            counts.forEach(
                (type, count) ->
                    medications
                        .getOrDefault(key, List.of())
                        .forEach(coding -> count(type, coding, one -> one.add(count)))));
    fields.values().removeIf(field -> field.count() == 0);
  }

  private void addField(PatientField field) {
    if (fields.size() < MOST_FIELDS
        && (field.which().isEmpty() || CohortPlan.isLine(field.which()))) {
      fields.computeIfAbsent(
          field, none -> new CodeCount(new Coding(field.which(), field.name(), "")));
    }
  }

  @Override
  public void resource(Resource resource) {
    ResourceType type = ResourceType.named(resource.type());
    if (resource.type().equals(ResourceType.MEDICATION) && resource.container() == null) {
      medication(resource);
    } else if (type == ResourceType.PATIENT && resource.container() == null) {
      patient(resource.json());
    } else if (type != null && resource.whyNotCounted().isEmpty()) {
      ResourceValue value = ResourceValue.valueOf(resource.json());
      resource.codings(type).stream()
          .distinct()
          .forEach(coding -> count(type, coding, one -> one.add(value)));
      for (JsonNode component : resource.json().path("component")) {
        Coding.all(component.path("code"))
            .forEach(
                coding -> count(type, coding, one -> one.add(ResourceValue.valueOf(component))));
      }
      prescription(resource, type);
    }
  }

  @Override
  public boolean needsDisplays() {
    return true;
  }

  private void patient(JsonNode patient) {
    deaths +=
        patient.has("deceasedDateTime") || patient.path("deceasedBoolean").asBoolean() ? 1 : 0;
    for (JsonNode identifier : patient.path(PatientField.IDENTIFIER)) {
      if (identifier.has("system")) {
        addField(new PatientField(PatientField.IDENTIFIER, identifier.get("system").asText()));
      }
    }
    for (JsonNode extension : patient.path(PatientField.EXTENSION)) {
      JsonNode holder =
          extension.has(PatientField.EXTENSION)
              ? extension.get(PatientField.EXTENSION).path(0)
              : extension;
      if (Stream.of("valueCode", "valueCoding", "valueCodeableConcept").anyMatch(holder::has)) {
        addField(new PatientField(PatientField.EXTENSION, extension.path("url").asText()));
      }
    }
    fields.forEach((field, count) -> field.of(patient).stream().limit(1).forEach(count::add));
  }

  private void medication(Resource resource) {
    List<Coding> codings =
        Coding.all(resource.json().path("code")).stream()
            .filter(CodeSurvey::isUsable)
            .limit(3)
            .map(coding -> new CodeCount(coding).coding())
            .toList();
    for (String key : References.keysOf(resource)) {
      incomplete |= medications.size() >= MOST_MEDICATIONS;
      if (medications.size() < MOST_MEDICATIONS && CohortPlan.isLine(key)) {
        medications.put(key, codings);
      }
    }
  }

  private void prescription(Resource resource, ResourceType type) {
    String key =
        References.key(resource.json().path("medicationReference"), ResourceType.MEDICATION);
    if (key.startsWith("#")) {
      resource
          .contained(key)
          .ifPresent(
              inner ->
                  Coding.all(inner.json().path("code"))
                      .forEach(coding -> count(type, coding, one -> one.add(1))));
    } else if (CohortPlan.isLine(key)
        && (prescriptions.size() < MOST_MEDICATIONS || prescriptions.containsKey(key))) {
      prescriptions
          .computeIfAbsent(key, none -> new EnumMap<>(ResourceType.class))
          .merge(type, 1, Integer::sum);
    }
  }

  /** Whether a mapping can name it exactly. */
  private static boolean isUsable(Coding coding) {
    String token = coding.token();
    return !coding.code().isBlank()
        && CohortPlan.isLine(token)
        && token.equals(token.strip())
        && !token.contains("*")
        && !coding.system().contains("|");
  }

  private void count(ResourceType type, Coding coding, Consumer<CodeCount> add) {
    Map<String, CodeCount> ofType = codes.computeIfAbsent(type, none -> new HashMap<>());
    CodeCount count = ofType.get(coding.token());
    if (count != null) {
      bytes -= count.size();
    } else if (isUsable(coding)) {
      count = new CodeCount(coding);
      ofType.put(coding.token(), count);
    } else {
      return;
    }
    add.accept(count);
    bytes += count.size();
    while (bytes > MOST_BYTES) {
      forgetRare();
    }
  }

  private void forgetRare() {
    incomplete = true;
    Map<String, CodeCount> largest =
        codes.values().stream().max(Comparator.comparingLong(CodeSurvey::size)).orElseThrow();
    for (CodeCount rare :
        largest.values().stream().sorted(COMMONEST).skip(largest.size() / 2).toList()) {
      largest.remove(rare.coding().token());
      bytes -= rare.size();
    }
  }

  private static long size(Map<String, CodeCount> codes) {
    return codes.values().stream().mapToLong(CodeCount::size).sum();
  }

  /** Lists a type's codes, the commonest first. */
  public List<CodeCount> codes(ResourceType type) {
    return codes.getOrDefault(type, Map.of()).values().stream().sorted(COMMONEST).toList();
  }

  /** Lists the codes of the type with this name, which may be one that cannot be selected. */
  public List<CodeCount> codes(String type) {
    ResourceType known = ResourceType.named(type);
    return known == null ? List.of() : codes(known);
  }

  /** The Patients' fields that the file fills. */
  Map<PatientField, CodeCount> fields() {
    return fields;
  }

  int deaths() {
    return deaths;
  }

  int count(ResourceType type) {
    return export.counts().getOrDefault(type.toString(), 0);
  }

  public FhirExport export() {
    return export;
  }

  List<Message> notes() {
    return incomplete
        ? List.of(
            Message.of(
                "The file has very many codes, so rare ones may be missing from the lists or counted too low. The import reads them all."))
        : List.of();
  }
}
