package org.riskset.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.json.Json;

@QuarkusTest
class FileFormsTest {
  private static final String DEFINITION =
      "{'timeZone': '-03:00', 'covariates': [{'name': 'cost', 'type': 'number'}], 'outcomes': [{'name': 'death', 'terminal': true}]}";
  private static final String MERGED =
      "{'layout': 'patients', 'patient': 'Doente', 'entry': 'Entrada Data', 'end': 'Saída Data', 'covariates': {'cost': 'Custo'}}";

  @Test
  void aCohortSavedInAnyCombinationOfFormsReadsBackTheSame() throws IOException {
    Random random = new Random(2020);
    for (int trial = 0; trial < 150; trial++) {
      SavedCohort saved = new SavedCohort(random);
      Client cohort = Client.admin().create(DEFINITION);
      Client.Reply reply = cohort.upload("imports", saved.save(), SavedCohort.MAPPING);
      assertThat(reply.status()).as("%s: %s", saved.form, reply.text()).isEqualTo(200);
      assertThat(cohort.rows("scale=age", "cost"))
          .as(saved.form.toString())
          .isEqualTo(saved.expected);
      assertThat(cohort.read("rows").findValuesAsText("site")).containsOnly("São João; piso \"2\"");
    }
  }

  private static byte[] merged(String... sheets) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", null)) {
      for (String name : sheets) {
        Worksheet sheet = book.newWorksheet(name);
        List<List<String>> header =
            List.of(
                List.of("Doente", "Entrada", "", "Saída"), List.of("", "Data", "Custo", "Data"));
        header.forEach(
            row ->
                IntStream.range(0, 4)
                    .forEach(c -> sheet.value(header.indexOf(row), c, row.get(c))));
        sheet.range(0, 0, 1, 0).merge();
        sheet.range(0, 1, 0, 2).merge();
        sheet.value(2, 0, 42);
        sheet.style(2, 0).format("0000").set();
        sheet.value(2, 1, 42_000);
        sheet.style(2, 1).format("dd/mm/yyyy").set();
        sheet.value(2, 2, 1.234);
        sheet.value(2, 3, 42_010);
      }
    }
    return out.toByteArray();
  }

  private static byte[] edited(byte[] workbook, UnaryOperator<String> edit) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (var in = ZipFile.builder().setByteArray(workbook).get();
        ZipOutputStream zip = new ZipOutputStream(out)) {
      for (var entry : Collections.list(in.getEntries())) {
        zip.putNextEntry(new ZipEntry(entry.getName()));
        zip.write(
            edit.apply(new String(in.getInputStream(entry).readAllBytes(), UTF_8)).getBytes(UTF_8));
      }
    }
    return out.toByteArray();
  }

  /**
   * Serial 42000 is 27 December 2014 counted from 1900, and four years and a day later from 1904.
   */
  @ParameterizedTest
  @CsvSource({"false, 2014-12-27", "true, 2018-12-28"})
  void aWorkbookKeepsItsDateSystemItsMergedHeadersAndItsZeros(boolean from1904, String entry)
      throws IOException {
    Client cohort = Client.admin().create(DEFINITION);
    cohort
        .upload(
            "imports",
            edited(
                merged("A"),
                xml -> xml.replace("date1904=\"false\"", "date1904=\"" + from1904 + '"')),
            MERGED)
        .json(200);
    assertThat(cohort.rows("", "cost")).containsExactly("0042 0-10 0 1.234");
    assertThat(cohort.read("patients/0042").at("/events/0/at").asText()).isEqualTo(entry);
  }

  @Test
  void aWorkbookThatIsAmbiguousDamagedOrTooLargeIsRefused() throws IOException {
    Client cohort = Client.admin().create(DEFINITION);
    cohort.upload("imports", merged("2019", "2020"), MERGED).refused(422, "format.sheet");
    cohort
        .upload(
            "imports",
            merged("2019", "2020"),
            MERGED.replace("{'layout'", "{'format': {'sheet': 2020}, 'layout'"))
        .json(200);
    cohort.upload("imports", Arrays.copyOf(merged("A"), 900), MERGED).refused(422, "damaged");
    cohort
        .upload("imports", edited(merged("A"), xml -> xml.replace("</sheetData>", "<row")), MERGED)
        .refused(422, "damaged");
    cohort
        .upload(
            "imports",
            edited(
                merged("A"),
                xml -> xml.replace("</sheetData>", " ".repeat(60 << 20) + "</sheetData>")),
            MERGED)
        .refused(413, "unpacks");
    cohort.upload("imports", "a,".repeat(3000) + "Doente\n", MERGED).refused(413, "2000 columns");
  }

  @ParameterizedTest
  @ValueSource(strings = {"format=csv", "format=csv&locale=pt", "format=xlsx"})
  void anExportedLogImportsToTheSameRows(String form) {
    Client original = Client.admin().create(Ward.JSON);
    for (String id :
        List.of("=1+1", "'=x", "NA", "0042", "-5").stream()
            .map(id -> id.replace("'", "\\u0027"))
            .toList()) {
      long wrong =
          original.append(
              Events.event("change", id, 0, "'covariates': {'age': 1.234}"),
              Events.event(
                  "entry",
                  id,
                  2,
                  "'origin': '2019-12-30', 'born': '1899-05-01', 'site': '@home', 'covariates': {'drug': 'A'}"),
              Events.event("change", id, 2, "'covariates': {'drug': 'B'}"),
              Events.event("change", id, 4, "'covariates': {'drug': null}"),
              Events.event("exit", id, 6, "'reason': 'moved;\\nfar'"),
              Events.entry(id, 8),
              Events.death(id, 9));
      original.append(
          Events.event(
              "outcome",
              id,
              12,
              "'outcome': 'death', 'after': '2020-01-10', 'reason': 'typo', 'replaces': " + wrong));
    }
    original.append(Events.retraction(original.append(Events.entry("gone", 0))));
    byte[] file = original.get("events?" + form).response().body();
    Client copy = Client.admin().create(Ward.JSON);
    copy.upload("imports", file, "{'layout': 'events'}").json(200);
    assertThat(copy.read("rows?scale=age").get("rows"))
        .hasSize(15)
        .isEqualTo(original.read("rows?scale=age").get("rows"));
    assertThat(copy.read("rows").get("rows")).isEqualTo(original.read("rows").get("rows"));
    for (Client cohort : List.of(copy, original)) {
      Matching.check(
          cohort.upload("imports", file, "{'layout': 'events'}").json(200), "{'appended': 0}");
    }
  }

  @Test
  void inAnExportTextStaysTextAndNumbersStayNumbers() throws IOException {
    Client cohort = Client.admin().create(DEFINITION);
    cohort.append(
        Events.event("entry", "=1+1", 0, "'covariates': {'cost': -1.5}"), Events.death("=1+1", 3));
    assertThat(cohort.get("rows?format=csv&locale=pt").text())
        .startsWith("\uFEFFpatient;start")
        .contains("'=1+1;0;3;1;1;death;-1,5;");
    try (var book =
        new ReadableWorkbook(
            new ByteArrayInputStream(cohort.get("rows?format=xlsx").response().body()))) {
      var row = book.getFirstSheet().read().get(1);
      assertThat(row.getCell(0).asString()).isEqualTo("=1+1");
      assertThat(row.getCell(0).getFormula()).isNull();
      assertThat(row.getCell(6).asNumber()).isEqualByComparingTo("-1.5");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"heart", "pbc", "mgus"})
  void aPreviewProposesTheSamplesOwnMappingAndAsksAboutCodes(String sample) {
    String file = Client.resource("samples/" + sample + "/data.csv");
    JsonNode preview = Client.admin().upload("imports/preview", file, null).json(200);
    ObjectNode known =
        (ObjectNode) Json.parse(Client.resource("samples/" + sample + "/mapping.json"));
    Matching.check(
        preview.get("mapping"),
        known.deepCopy().retain("layout", "patient", "born", "entry", "at", "end"),
        0,
        sample);
    assertThat(preview.at("/mapping/covariates").properties().stream().map(Map.Entry::getKey))
        .containsExactlyInAnyOrderElementsOf(known.get("covariates")::fieldNames);
    Matching.check(
        preview.at("/mapping/status"),
        "{'column': " + known.at("/status/column") + ", 'censored': []}");
    assertThat(preview.at("/mapping/status/outcomes")).isEmpty();
    assertThat(preview.at("/questions/0/values").findValuesAsText("value")).contains("0", "1");
    Client.admin()
        .create(preview.get("definition").toString())
        .upload("imports", file, preview.get("mapping").toString())
        .refused(422, "what this status means");
  }
}
