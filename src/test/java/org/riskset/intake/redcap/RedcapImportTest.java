package org.riskset.intake.redcap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.intake.preview.Preview;
import org.riskset.json.DefinitionJson;

/** The synthetic files of src/test/r/redcap.R, through the API and into the log. */
@QuarkusTest
class RedcapImportTest {
  private static Client create(Preview preview) {
    return Client.admin()
        .create(DefinitionJson.write(preview.definition()).without("id").toString());
  }

  private static JsonNode send(Client cohort, byte[] file, JsonNode mapping) {
    return cohort.upload("imports", file, mapping.toString()).json(200);
  }

  @Test
  void aLabelledExportsMappingReadsLaterRawOnes() throws IOException {
    Preview preview = Read.preview(Read.fixture("labelled.csv"), Read.fixture("dictionary.csv"));
    Client cohort = create(preview);
    Matching.check(
        send(cohort, Files.readAllBytes(Read.fixture("labelled.csv")), preview.mapping()),
        "{'enrolled': 40}");
    String raw = Files.readString(Read.fixture("raw.csv"));
    Matching.check(send(cohort, raw.getBytes(UTF_8), preview.mapping()), "{'appended': 0}");
    String later =
        raw
            + "101,baseline_arm_1,labs,4,st_marys_universit"
            + ",".repeat(17)
            + "2021-09-01,\"1,250\",2,,,,\n";
    send(cohort, later.getBytes(UTF_8), preview.mapping());
    assertThat(cohort.rows("", "creatinine")).contains("101 376-390 0 1.323");
  }

  @Test
  void labelledSitesKeepTheNamesThatTheCohortUses() throws IOException {
    Client cohort =
        Client.admin()
            .create("{'clock': 'number', 'outcomes': [{'name': 'death', 'terminal': true}]}");
    JsonNode mapping =
        Read.json("{'layout': 'patients', 'patient': 'id', 'end': 'v1', 'site': 'v6'}");
    send(cohort, "id,v1,v6\n102,100,1\n".getBytes(UTF_8), mapping);
    send(cohort, Files.readAllBytes(Read.fixture("labelled.sav")), mapping);
    assertThat(cohort.read("events").findValuesAsText("site")).containsOnly("1", "2");
  }
}
