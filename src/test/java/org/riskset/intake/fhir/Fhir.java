package org.riskset.intake.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.riskset.json.Json;

/** Writes synthetic FHIR resources and exports. Single quotes stand for double ones. */
public final class Fhir {
  public static final String ICD = "http://hl7.org/fhir/sid/icd-10";
  public static final String LOINC = "http://loinc.org";

  public static final String DEFINITION =
      """
      {'clock': 'date', 'timeZone': 'America/Sao_Paulo',
       'outcomes': [{'name': 'death', 'terminal': true}, {'name': 'stroke', 'terminal': false}],
       'identifiers': [{'name': 'fullName', 'kind': 'name'}, {'name': 'cpf', 'kind': 'cpf', 'unique': true}],
       'covariates': [{'name': 'systolic', 'type': 'number'},
                      {'name': 'sex', 'type': 'category', 'levels': ['F', 'M']},
                      {'name': 'smoker', 'type': 'category', 'levels': ['no', 'yes']},
                      {'name': 'statin', 'type': 'category', 'levels': ['no', 'yes']}]}
      """;

  public static final String MAPPING =
      """
      {'layout': 'fhir', 'entry': {'resource': 'Condition', 'codes': ['%1$s|E11*']},
       'contacts': [{'resource': 'Encounter'}],
       'outcomes': {'death': {'resource': 'Patient'}, 'stroke': {'resource': 'Condition', 'codes': ['%1$s|I63*', '%1$s|I64']}},
       'covariates': {'sex': {'resource': 'Patient', 'field': 'gender', 'values': {'female': 'F', 'male': 'M'}},
                      'systolic': {'resource': 'Observation', 'codes': ['%2$s|8480-6'], 'unit': 'mm[Hg]'},
                      'smoker': {'resource': 'Observation', 'codes': ['%2$s|72166-2'], 'values': {'sct|8517006': 'no', '449868002': 'yes'}},
                      'statin': {'resource': 'MedicationRequest', 'codes': ['atc|C10AA*'], 'from': 'no', 'to': 'yes'}}}
      """
          .formatted(ICD, LOINC);

  private Fhir() {}

  /** Sets some fields of an object. A null removes one. */
  public static String with(String object, String fields) {
    ObjectNode json = (ObjectNode) Json.parse(object.replace('\'', '"'));
    json.setAll((ObjectNode) Json.parse("{" + fields.replace('\'', '"') + "}"));
    return json.removeNulls().toString();
  }

  public static String concept(String system, String code) {
    return "{'coding': [{'system': '%s', 'code': '%s', 'display': 'Name of %s'}]}"
        .formatted(system, code, code);
  }

  public static String patient(String id, String fields) {
    return with("{'resourceType': 'Patient', 'id': '%s'}".formatted(id), fields);
  }

  public static String of(String patient, String type, String fields) {
    return with(
        "{'resourceType': '%s', 'subject': {'reference': 'Patient/%s'}}".formatted(type, patient),
        fields);
  }

  public static String condition(String patient, String code, String at) {
    return of(
        patient,
        "Condition",
        "'code': %s, 'onsetDateTime': '%s'".formatted(concept(ICD, code), at));
  }

  public static String encounter(String patient, String at) {
    return of(
        patient, "Encounter", "'status': 'finished', 'period': {'start': '%s'}".formatted(at));
  }

  public static String observation(String patient, String code, String at, String value) {
    return with(
        of(
            patient,
            "Observation",
            "'status': 'final', 'code': %s, 'effectiveDateTime': '%s'"
                .formatted(concept(LOINC, code), at)),
        value);
  }

  public static String systolic(String patient, String at, int value) {
    return observation(
        patient,
        "8480-6",
        at,
        "'valueQuantity': {'value': %s, 'unit': 'mmHg', 'code': 'mm[Hg]'}".formatted(value));
  }

  public static String statin(String patient, String at) {
    return of(
        patient,
        "MedicationRequest",
        "'status': 'active', 'intent': 'order', 'authoredOn': '%s', 'medicationCodeableConcept': %s"
            .formatted(at, concept("atc", "C10AA01")));
  }

  public static byte[] ndjson(List<String> resources) {
    return (String.join("\n", resources) + "\n").replace('\'', '"').getBytes(UTF_8);
  }

  /** A Bundle on one line, whose type comes after its entries. */
  public static String bundle(List<String> resources) {
    return resources.stream()
        .map(resource -> "{\"resource\": " + resource + "}")
        .collect(Collectors.joining(",", "{\"entry\": [", "], \"resourceType\": \"Bundle\"}"));
  }

  public static byte[] gzip(byte[] content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  public static byte[] zip(Map<String, byte[]> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTime(0);
        out.putNextEntry(entry);
        out.write(file.getValue());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /** A Bulk Data export: a file for each type, and a log. */
  public static byte[] bulk(List<String> resources) {
    Map<String, byte[]> files =
        new TreeMap<>(Map.of("log.ndjson", ndjson(List.of("{'eventId': 'kickoff'}"))));
    resources.stream()
        .collect(
            Collectors.groupingBy(resource -> Json.parse(resource).get("resourceType").asText()))
        .forEach((type, some) -> files.put(type + ".ndjson", ndjson(some)));
    return zip(files);
  }
}
