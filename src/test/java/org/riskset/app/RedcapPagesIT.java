package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.json.Json;

/**
 * A synthetic REDCap project, from upload to curve. src/test/r/redcap.R wrote it and R's answers.
 */
class RedcapPagesIT extends InBrowser {
  private static final Path FOLDER = Path.of("src/test/resources/redcap");

  private static void choose(Page page, String field, String file) {
    page.waitForResponse(
        response -> response.request().method().equals("POST"),
        () -> page.setInputFiles(field, FOLDER.resolve(file)));
    assertThat(page.locator(".htmx-request, .htmx-swapping, .htmx-settling")).hasCount(0);
  }

  @Test
  void aLongitudinalProjectAndItsDictionaryGiveRsCurveAndModel() throws IOException {
    Page page = signIn("admin", "en");
    page.navigate("/new");
    choose(page, "#file", "labelled.csv");
    assertThat(page.locator("#questions")).containsText("When were the values of the instrument");
    photograph(page, "redcap-questions");
    choose(page, "#dictionary", "dictionary.csv");
    assertThat(page.locator("#reading")).containsText("40 patients, 21 deaths");
    inspect(page, "redcap-read-back");
    page.fill("#cohort-id", "redcap-project");
    button(page, "Create the cohort and import").click();
    page.getByText("See the Kaplan-Meier curve").click();
    assertThat(page.locator(".reading")).containsText("21");

    JsonNode answers = Json.parse(Files.readString(FOLDER.resolve("answers.json")));
    Client cohort = demo.admin().cohort("redcap-project");
    JsonNode curve = cohort.read("analyses/kaplan-meier?times=100,200,300").at("/groups/0/table");
    Matching.check(
        Json.object().arrayNode().addAll(curve.findValues("estimate")),
        answers.get("survival"),
        1e-9,
        "survival");
    JsonNode model =
        cohort.read("analyses/cox?terms=" + answers.get("terms").asText()).get("coefficients");
    Matching.check(
        Json.object().arrayNode().addAll(model.findValues("estimate")),
        answers.get("coefficients"),
        1e-6,
        "coefficients");

    Page phone = signIn("admin", "pt-PT");
    phone.setViewportSize(375, 800);
    phone.navigate("/cohorts/redcap-project/import");
    choose(phone, "#dictionary", "raw.csv");
    choose(phone, "#file", "dictionary.csv");
    assertThat(phone.locator("#steps")).containsText("podem estar trocados");
    photograph(phone, "redcap-swapped");
    choose(phone, "#dictionary", "dictionary.csv");
    choose(phone, "#file", "raw.csv");
    assertThat(phone.locator("#reading")).containsText("Eventos a registar: 0");
    assertThat(phone.locator("#steps")).containsText("O dicionário de dados não foi usado");
  }
}
