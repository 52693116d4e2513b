package org.riskset.intake.fhir;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.riskset.json.Json;

/** A random cohort, written both as FHIR resources and as a table of visits with the same facts. */
public record RandomClinic(List<String> resources, String table) {
  static final String TABLE_MAPPING =
      """
      {'layout': 'visits', 'patient': 'id', 'entry': 'entry', 'born': 'born', 'at': 'at',
       'outcomeDates': {'death': 'died', 'stroke': 'stroke'}, 'covariates': {'sex': 'sex', 'systolic': 'systolic'},
       'switchDates': [{'column': 'statin', 'covariate': 'statin', 'from': 'no', 'to': 'yes'}]}
      """;

  public static RandomClinic of(Random random, int patients) {
    List<String> resources = new ArrayList<>();
    StringBuilder table = new StringBuilder("id,born,entry,died,statin,at,sex,systolic,stroke\n");
    for (int number = 0; number < patients; number++) {
      addPatient("p" + number, random, resources, table);
    }
    resources.add(
        "{\"resourceType\": \"Medication\", \"id\": \"m\", \"code\": %s}"
            .formatted(Fhir.concept("atc", "C10AA05").replace('\'', '"')));
    resources.add(Fhir.patient("never-diagnosed", ""));
    resources.add(Fhir.encounter("absent", "2020-01-01"));
    return new RandomClinic(resources, table.toString());
  }

  private static void addPatient(String id, Random random, List<String> all, StringBuilder table) {
    LocalDate entry = LocalDate.of(2015, 1, 20).plusDays(random.nextInt(900));
    LocalDate born = entry.minusDays(9000 + random.nextInt(9000));
    int days = 1 + random.nextInt(60);
    String died = random.nextBoolean() ? entry.plusDays(days).toString() : "";
    String statin =
        random.nextBoolean() ? entry.plusDays(random.nextInt(days + 9) - 9).toString() : "";
    boolean female = random.nextBoolean();
    int baseline = 100 + random.nextInt(60);
    List<String> own = new ArrayList<>();
    own.add(Fhir.condition(id, "E11.9", timed(entry, random)));
    own.add(Fhir.condition(id, "E11.2", entry.plusDays(99).toString()));
    own.add(Fhir.encounter(id, entry.minusDays(5).toString()));
    own.add(Fhir.systolic(id, entry.minusDays(30).toString(), 222));
    own.add(Fhir.systolic(id, timed(entry.minusDays(random.nextInt(9)), random), baseline));
    own.add(
        Fhir.with(
            Fhir.systolic(id, entry.plusDays(1).toString(), 333), "'status': 'entered-in-error'"));
    String start = String.join(",", id, born.toString(), entry.toString(), died, statin);
    table.append("%s,%s,%s,%s,\n".formatted(start, entry, female ? "F" : "M", baseline));
    for (int day = 1 + random.nextInt(20); day <= days; day += 1 + random.nextInt(20)) {
      LocalDate at = entry.plusDays(day);
      int systolic = random.nextBoolean() ? 100 + random.nextInt(60) : 0;
      boolean stroke = random.nextInt(5) == 0;
      own.add(
          systolic > 0
              ? Fhir.systolic(id, timed(at, random), systolic)
              : Fhir.encounter(id, timed(at, random)));
      own.add(Fhir.condition(id, stroke ? "I63.9" : "J06", at.toString()));
      table.append(
          "%s,%s,,%s,%s\n".formatted(start, at, systolic > 0 ? systolic : "", stroke ? at : ""));
    }
    if (!statin.isEmpty()) {
      own.add(
          Fhir.with(
              Fhir.statin(id, statin),
              random.nextBoolean()
                  ? ""
                  : "'medicationCodeableConcept': null, 'medicationReference': {'reference': 'Medication/m'}"));
    }
    if (!died.isEmpty()) {
      own.add(Fhir.encounter(id, entry.plusDays(days + 3).toString()));
    }
    all.add(
        Fhir.patient(
            id,
            "'birthDate': '%s', 'gender': '%s', 'identifier': [{'system': 'mrn', 'value': 'n%s'}], 'deceasedDateTime': %s"
                .formatted(
                    born,
                    female ? "female" : "male",
                    id,
                    died.isEmpty() ? null : "'" + died + "'")));
    own.forEach(
        resource ->
            all.add(
                Fhir.with(
                    resource,
                    "'id': 'r%s', 'subject': %s".formatted(all.size(), reference(id, random)))));
  }

  /** Each of these falls on the same day in São Paulo, whether or not it had summer time. */
  private static String timed(LocalDate day, Random random) {
    return List.of(
            day.toString(),
            day + "T10:00:00-03:00",
            day.plusDays(1) + "T01:30:00.25Z",
            day.minusDays(1) + "T23:00:00-10:00")
        .get(random.nextInt(4));
  }

  private static String reference(String id, Random random) {
    return List.of(
            "{'reference': 'Patient/%s'}",
            "{'reference': 'https://example.org/fhir/Patient/%s/_history/2'}",
            "{'reference': 'urn:uuid:%s'}",
            "{'reference': 'Patient?identifier=mrn%%7Cn%s'}",
            "{'identifier': {'system': 'mrn', 'value': 'n%s'}}")
        .get(random.nextInt(5))
        .formatted(id);
  }

  /** The resources in a random order, some of them twice, and each with its elements shuffled. */
  public List<String> shuffled(Random random) {
    List<String> all = new ArrayList<>();
    for (String resource : resources) {
      List<Map.Entry<String, JsonNode>> elements =
          new ArrayList<>(Json.parse(resource).properties());
      Collections.shuffle(elements, random);
      ObjectNode json = Json.object();
      elements.forEach(element -> json.set(element.getKey(), element.getValue()));
      all.addAll(Collections.nCopies(random.nextInt(9) == 0 ? 2 : 1, json.toString()));
    }
    Collections.shuffle(all, random);
    return all;
  }
}
