package org.riskset.intake;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.ConfigProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.format.SavedFile;
import org.riskset.format.dbc.Imploder;
import org.riskset.format.dbf.Dbf;

/** DATASUS's tables and archives, through the preview and the import. The records are synthetic. */
@QuarkusTest
class OtherFormatsTest {
  private static final String DEFINITION = "{'outcomes': [{'name': 'death', 'terminal': true}]}";

  /** SIH's admissions: text dates with the year first, and no language byte. */
  private static byte[] admissions() {
    return Imploder.dbc(
        new Dbf(
                "windows-1252",
                0,
                "N_AIH C 13",
                "DT_INTER C 8",
                "DT_SAIDA C 8",
                "MORTE N 1",
                "LOCAL C 12")
            .row("3520100000011", "20200115", "20200125", 1, "SÃO JOSÉ")
            .record('*', "3520100000022", "20200115", "20200116", 1, "SÃO JOSÉ")
            .row("3520100000033", "20200201", "20200303", 0, "BELÉM")
            .bytes());
  }

  @AfterEach
  void nothingUnpackedIsLeft() throws IOException {
    String uploads =
        ConfigProvider.getConfig().getValue("quarkus.http.body.uploads-directory", String.class);
    try (Stream<Path> files = Files.list(Path.of(uploads))) {
      assertThat(files).noneMatch(file -> file.getFileName().toString().startsWith("unpacked-"));
    }
  }

  @Test
  void aZippedTableOfAdmissionsIsProposedAndImportedOnce() {
    byte[] file = SavedFile.zip("RDSP2001.dbc", admissions());
    JsonNode preview = Client.admin().upload("imports/preview", file, null).json(200);
    Matching.check(
        preview.get("mapping"),
        "{'entry': 'DT_INTER', 'end': 'DT_SAIDA', 'status': {'column': 'MORTE'}}");

    String mapping =
        """
        {'layout': 'patients', 'patient': 'N_AIH', 'entry': 'DT_INTER', 'end': 'DT_SAIDA',
         'status': {'column': 'MORTE', 'outcomes': {'1': 'death'}, 'censored': ['0']}}
        """;
    Client cohort = Client.admin().create(DEFINITION);
    assertThat(cohort.upload("imports", file, mapping).json(200).get("notes").toString())
        .contains("marked as deleted, and were passed over: 1");
    assertThat(cohort.rows("")).containsExactly("3520100000011 0-10 1", "3520100000033 0-31 0");
    Matching.check(cohort.upload("imports", admissions(), mapping).json(200), "{'appended': 0}");
    cohort.upload("imports", file, mapping.replace("DT_INTER", "INTER")).refused(422, "INTER");
  }

  /** SIM writes the day first, and 20122010 must not be read as a year and a month. */
  @Test
  void theDatesOfADeathRegisterAreDayFirst() {
    Dbf deaths =
        new Dbf("US-ASCII", 0, "CONTADOR C 8", "DTNASC C 8", "DTOBITO C 8")
            .row(1, "20122010", "25122010")
            .row(2, "01022020", "03022020");
    Client cohort = Client.admin().create(DEFINITION);
    String mapping =
        "{'layout': 'patients', 'patient': 'CONTADOR', 'entry': 'DTNASC', 'outcomeDates': {'death': 'DTOBITO'}}";
    cohort.upload("imports", deaths.bytes(), mapping).json(200);
    assertThat(cohort.rows("")).containsExactly("1 0-5 1", "2 0-2 1");
  }

  @Test
  void thePreviewRefusesAnUnknownCodePageAndAnArchiveOfSeveralFiles() {
    byte[] table = new Dbf("IBM850", 0, "ID C 2", "LOCAL C 12").row("p1", "SÃO JOÃO").bytes();
    Client.admin()
        .upload("imports/preview", SavedFile.zip("a.dbf", table), null)
        .refused(422, "format.encoding");
    Client.admin()
        .upload("imports/preview", SavedFile.zip("a.dbf", table, "b.dbf", table), null)
        .refused(422, "several files");
  }
}
