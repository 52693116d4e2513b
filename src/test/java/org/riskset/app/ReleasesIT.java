package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.db.PrivateFiles;
import org.riskset.json.Json;
import org.riskset.report.issue.EditionText;

/**
 * Holds the product to every release: its data opens and gives the same answers, and its programs
 * work.
 */
@Timeout(300)
class ReleasesIT {
  static List<Release> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Release.ALL)) {
      return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsBackupGivesTheSameAnswersAndItsApiIsWhole(Release release) throws Exception {
    Path folder = TestDatabase.temporaryFolder();
    Product.run(0, Map.of(), "restore", release.backup().toString(), "--data=" + folder).ends(0);
    try (Product node = Product.serve(folder, Product.freePort())) {
      List<String> lines = Files.readAllLines(release.answers());
      assertThat(lines).isNotEmpty();
      for (String line : lines) {
        JsonNode check = Json.parse(line);
        String path = check.get("get").asText();
        Matching.check(
            node.admin().read(path), release.corrected(path, check.get("expect")), 1e-6, path);
      }
      Surfer browser = new Surfer(node.admin());
      assertThat(browser.signIn(ReleaseRecorder.PERSON, Surfer.PASSWORD).status()).isEqualTo(303);
      assertThat(browser.get("/cohorts/ward").text())
          .as("a pinned panel follows the default ones, and is still drawn")
          .containsSubsequence(
              "panel-curve",
              "panel-quality",
              "/analyses/kaplan-meier\">" + ReleaseRecorder.PANEL,
              "<svg");
      itsEditionsOpenAndAreFollowed(node.admin().cohort("ward"));

      Set<String> promised = Release.parts(Json.parse(Files.readString(release.openApi())));
      Set<String> offered = Release.parts(node.admin().read("/q/openapi?format=json"));
      assertThat(promised)
          .hasSizeGreaterThan(1000)
          .filteredOn(part -> !offered.contains(part) && !Release.isDemand(part))
          .as("gone from the API")
          .isEmpty();
      assertThat(offered)
          .filteredOn(
              part ->
                  Release.isDemand(part) && !part.endsWith("= false") && !promised.contains(part))
          .filteredOn(
              part -> promised.contains(part.replaceAll("( parameters \\S+)? required = .*", "")))
          .as("newly required")
          .isEmpty();
    } finally {
      PrivateFiles.delete(folder);
    }
  }

  /** The second edition has four patients, of whom two died, and a median of 19 days. */
  private static void itsEditionsOpenAndAreFollowed(Client ward) throws IOException {
    for (String format : List.of("html", "pdf", "docx", "xlsx")) {
      assertThat(EditionText.of(ward.get("reports/r/editions/2?format=" + format), format))
          .as(format)
          .containsPattern("2 em 4 doentes")
          .containsPattern("Mediana \\(dias\\)\\s+19\\s+19\\s+0");
    }
    Matching.check(ward.read("reports/r/editions/2/verification"), "{'problems': []}");
    ward.post("reports/r/editions", "").json(201);
    Matching.check(
        ward.read("reports/r/editions/3").at("/since/changes/0"),
        "{'label': 'Doentes', 'previous': 4, 'method': 0}");
    assertThat(ward.read("reports/r/editions/3").at("/since/changes").valueStream())
        .hasSize(4)
        .allMatch(change -> change.get("previous").isNumber() && change.get("value").isNumber());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsFlagsClassesAndMigrationsAreUnchanged(Release release) throws IOException {
    assertThat(Release.currentSurface()).containsAll(Files.readAllLines(release.surface()));
  }
}
