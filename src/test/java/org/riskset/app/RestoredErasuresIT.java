package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.db.PrivateFiles;
import org.riskset.log.erasure.ErasureLedger;

/** A restore does not bring the erased back. */
@Timeout(300)
@ExtendWith(TestRun.Resolver.class)
class RestoredErasuresIT {
  private static Path folder;
  private static Path data;
  private static String cohortId;

  private static String riskset(Path in, String... arguments) throws Exception {
    return Product.run(
            0,
            Map.of(),
            Stream.concat(Stream.of(arguments), Stream.of("--data=" + in)).toArray(String[]::new))
        .ends(0);
  }

  private static void ask(Client cohort, String path, String patient) {
    cohort.post(path, "{'patient': '" + patient + "', 'reason': 'asked'}").json(200);
  }

  /**
   * Between the two backups, three are erased. One of them came after the first, and one returns.
   */
  @BeforeAll
  static void backUpAndErase(TestRun run) throws Exception {
    folder = TestDatabase.temporaryFolder();
    data = run.withEmptyDatabase(folder.resolve("data"));
    Files.createDirectories(folder.resolve("first"));
    Files.createDirectories(folder.resolve("second"));
    try (Product node = Product.serve(data, Product.freePort())) {
      Client cohort =
          node.admin()
              .create(
                  Ward.JSON.replace(
                      "\"covariates\": [",
                      "'identifiers': [{'name': 'cpf', 'kind': 'cpf', 'unique': true}], \"covariates\": ["));
      cohortId = cohort.id();
      cohort.append(
          Events.entry("GONE-1", 0),
          Events.entry("BACK-2", 0),
          Events.entry("kept", 0),
          Events.event("exit", "kept", 4, "'reason': 'left with GONE-1'"));
      cohort.put("patients/GONE-1/identifiers", "{'cpf': '529.982.247-25'}").json(200);
      cohort.put("patients/kept/identifiers", "{'cpf': '123.456.789-09'}").json(200);
      cohort.post("patients/kept/renaming", "{'to': 'renamed', 'reason': 'typo'}").json(200);
      cohort.post("patients/kept/notes", "{'kind': 'attempt', 'text': 'Ask GONE-1'}").json(201);
      riskset(data, "backup", folder.resolve("first/backup.zip").toString());
      cohort.append(Events.entry("LATE-3", 0));
      List.of("GONE-1", "BACK-2", "LATE-3").forEach(id -> ask(cohort, "erasures", id));
      ask(cohort, "erasures/lifts", "BACK-2");
      cohort.append(Events.entry("BACK-2", 7));
      riskset(data, "backup", folder.resolve("second/backup.zip").toString());
    }
  }

  @AfterAll
  static void stop() throws IOException {
    PrivateFiles.delete(folder);
  }

  private static void checkErased(Product node) {
    Client cohort = node.admin().cohort(cohortId);
    assertThat(cohort.get("events").text())
        .contains("left with [erased]", "Ask [erased]")
        .doesNotContain("GONE", "BACK", "529.982");
    Matching.check(cohort.read("patients/kept"), "{'patient': 'renamed'}");
    cohort
        .post("events", Events.event("entry", "new", 0, "'identifiers': {'cpf': '12345678909'}"))
        .refused(409, "cpf");
    cohort.post("events", Events.entry("GONE-1", 0)).refused(409, "was erased");
    cohort.post("events", Events.entry("LATE-3", 0)).refused(409, "was erased");
    cohort.append(Events.entry("BACK-2", 9));
    cohort.verify();
  }

  @Test
  void aRestoreFindsTheListInTheOldDataFolder() throws Exception {
    assertThat(Files.readString(ErasureLedger.in(data).file()))
        .hasLineCount(5)
        .doesNotContain("GONE", cohortId);
    Path restored = folder.resolve("restored");
    assertThat(riskset(restored, "restore", folder.resolve("first/backup.zip").toString()))
        .contains("Patients erased again: 2");
    try (Product node = Product.serve(restored, Product.freePort())) {
      checkErased(node);
    }
  }

  @Test
  void someoneEnrolledAfterALiftStays(TestRun run) throws Exception {
    Path restored = run.withEmptyDatabase(folder.resolve("later"));
    assertThat(riskset(restored, "restore", folder.resolve("second/backup.zip").toString()))
        .contains("Patients erased again: 0");
  }

  @Test
  void withoutAListItSaysSoAndTheServiceAppliesOneBeforeItServes(TestRun run) throws Exception {
    Path restored = run.withEmptyDatabase(folder.resolve("elsewhere"));
    Path list = ErasureLedger.in(data).file();
    Path hidden = Files.move(list, folder.resolve("hidden"));
    try {
      assertThat(riskset(restored, "restore", folder.resolve("first/backup.zip").toString()))
          .contains("No list of erasures was found");
    } finally {
      Files.move(hidden, list);
    }
    Files.copy(
        ErasureLedger.in(folder.resolve("second")).file(), ErasureLedger.in(restored).file());
    try (Product node = Product.serve(restored, Product.freePort())) {
      checkErased(node);
    }
  }
}
