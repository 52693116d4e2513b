package org.riskset.intake.fhir.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.History;
import org.riskset.intake.fhir.Fhir;
import org.riskset.intake.fhir.RandomClinic;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.fhir.resource.FhirExport;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.read.Progress;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.TrialImport;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

/**
 * Sorting on disk, and damaged files. {@code -Dfuzz.copies} and {@code -Dfuzz.seed} make other
 * runs.
 */
class FhirFileTest {
  private static final Definition DEFINITION =
      DefinitionJson.read(Json.parse(Fhir.with(Fhir.DEFINITION, "'id': 'fhir'")));
  private static final JsonNode MAPPING =
      Json.parse(
          Fhir.with(
              Fhir.MAPPING,
              "'site': {'field': 'address.city'}, 'identifiers': {'fullName': {'field': 'name'}}"));
  private static final List<String> ODD_VALUES =
      List.of(
          "null",
          "true",
          "1e999",
          "\"\"",
          "\"#\"",
          "\"/\"",
          "\"?\"",
          "\"%\"",
          "\"\\u0000\\ud800\"",
          "[]",
          "[null]",
          "[[1]]",
          "{}",
          "\"0000\"",
          "\"9999-12-31T23:59:59-18:00\"",
          "\"Patient/\"",
          "\"http://\"",
          "\"Bundle\"",
          "\"Patient\"");
  private static final List<String> ELEMENTS =
      List.of(
          "contained",
          "entry",
          "meta",
          "link",
          "name",
          "address",
          "identifier",
          "component",
          "extension",
          "modifierExtension",
          "valueQuantity",
          "medicationReference",
          "verificationStatus");

  @TempDir Path folder;

  private List<String> facts(List<String> resources, int sortBytes) throws IOException {
    Path path = Files.write(folder.resolve("export"), Fhir.ndjson(resources));
    List<String> facts = new ArrayList<>();
    try (FhirFile file =
        new FhirFile(
            path, "export", FhirMapping.read(MAPPING), DEFINITION, new Progress(), sortBytes)) {
      file.forEachPatient(
          rows ->
              file.facts(rows, History.EMPTY, Set.of()).facts.stream()
                  .map(stated -> rows.patient() + stated.fact())
                  .sorted()
                  .forEach(facts::add),
          problems -> facts.add(problems.toString()));
      try (Stream<Path> temporary = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
        assertThat(temporary)
            .as("files that a kill would leave")
            .noneMatch(one -> one.toString().endsWith(".sort"));
      }
    }
    return facts;
  }

  @Test
  void sortingOnDiskGivesWhatSortingInMemoryDoes() throws IOException {
    Random random = new Random(5);
    RandomClinic clinic = RandomClinic.of(random, 100);
    List<String> inMemory = facts(clinic.resources(), 1 << 24);
    assertThat(inMemory).hasSizeGreaterThan(300);
    for (int bytes : new int[] {200, 5000, 100_000}) {
      assertThat(facts(clinic.shuffled(random), bytes)).isEqualTo(inMemory);
    }
  }

  @Test
  void aDamagedFileIsReadOrRefusedByTheImportAndThePreview() {
    Random random = new Random(Long.getLong("fuzz.seed", 1));
    RandomClinic clinic = RandomClinic.of(random, 2);
    int copies = Integer.getInteger("fuzz.copies", 300);
    int[] withProblems = {0};
    org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
        Duration.ofSeconds(120 + copies / 10),
        () -> {
          for (int copy = 0; copy < copies; copy++) {
            withProblems[0] +=
                hasProblems(Files.write(folder.resolve("damaged"), damaged(clinic, random)))
                    ? 1
                    : 0;
          }
        });
    assertThat(withProblems[0]).isBetween(copies / 4, copies - 1);
  }

  private static boolean hasProblems(Path file) {
    try {
      Map<String, String> answers =
          Map.of(
              "entry",
              "Encounter",
              "covariate:2",
              "Observation:" + Fhir.LOINC + "|8480-6",
              "codes",
              "I6*; name");
      if (FhirExport.recognises(file)) {
        assertThat(
                Preview.forNewCohort(
                        file, "export", null, new CohortPlan("export"), Json.object(), answers)
                    .json()
                    .has("resources"))
            .isTrue();
      }
    } catch (Refusal refusal) {
      assertThat(refusal.kind()).isEqualTo(Refusal.Kind.INVALID);
    }
    return TrialImport.run(file, "export", ImportMapping.read(MAPPING), DEFINITION)
            .problems()
            .count()
        > 0;
  }

  /** Gives some elements odd values, or else spoils some bytes. */
  private static byte[] damaged(RandomClinic clinic, Random random) {
    List<String> resources = clinic.shuffled(random);
    boolean bytewise = random.nextBoolean();
    for (int change = 0; !bytewise && change < 6; change++) {
      int index = random.nextInt(resources.size());
      JsonNode resource = Json.parse(resources.get(index));
      spoil((ObjectNode) resource, random);
      resources.set(index, resource.toString());
    }
    byte[] content =
        switch (random.nextInt(5)) {
          case 0 -> Fhir.zip(Map.of("all.ndjson", Fhir.ndjson(resources)));
          case 1 -> Fhir.gzip(Fhir.ndjson(resources));
          case 2 ->
              Fhir.bundle(resources)
                  .replace(",", random.nextBoolean() ? "," : ",\n")
                  .getBytes(UTF_8);
          default -> Fhir.ndjson(resources);
        };
    for (int change = bytewise ? random.nextInt(4) : 0; change > 0; change--) {
      content[random.nextInt(content.length)] = (byte) random.nextInt(256);
    }
    return bytewise && random.nextInt(3) == 0
        ? Arrays.copyOf(content, random.nextInt(content.length))
        : content;
  }

  private static void spoil(ObjectNode object, Random random) {
    List<String> names = object.propertyStream().map(Map.Entry::getKey).toList();
    List<String> among = names.isEmpty() || random.nextInt(4) == 0 ? ELEMENTS : names;
    String name = among.get(random.nextInt(among.size()));
    JsonNode inner = object.path(name).isArray() ? object.get(name).path(0) : object.path(name);
    if (inner.isObject() && random.nextBoolean()) {
      spoil((ObjectNode) inner, random);
    } else {
      object.set(name, Json.parse(ODD_VALUES.get(random.nextInt(ODD_VALUES.size()))));
    }
  }
}
