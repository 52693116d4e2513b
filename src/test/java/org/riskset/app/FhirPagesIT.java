package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.riskset.app.ImportPagesIT.press;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.intake.fhir.Fhir;

/**
 * A synthetic Bulk Data export, from upload to curve, by clicks alone. Its six patients die on days
 * 10, 30 and 50, and are last seen on days 20, 40 and 60. On paper the Kaplan-Meier curve is 5/6,
 * then 5/6 × 3/4 = 5/8, and then 5/8 × 1/2 = 5/16.
 */
class FhirPagesIT extends InBrowser {
  private static List<String> resources() {
    List<String> all = new ArrayList<>();
    for (int number = 1; number <= 6; number++) {
      String id = "p" + number;
      LocalDate entry = LocalDate.of(2020, number, 1);
      LocalDate end = entry.plusDays(10L * number);
      boolean dies = number % 2 == 1;
      all.add(
          Fhir.patient(
              id,
              "'gender': '%s', 'deceasedDateTime': %s"
                  .formatted(number <= 3 ? "female" : "male", dies ? "'" + end + "'" : null)));
      all.add(
          Fhir.condition(id, "E11." + number % 2, entry.toString())
              .replaceAll("Name of E11..", "Type 2 diabetes"));
      all.add(
          Fhir.systolic(id, entry.minusDays(3).toString(), 120 + number)
              .replace("Name of 8480-6", "Systolic blood pressure"));
      all.add(Fhir.encounter(id, end.plusDays(dies ? 2 : 0).toString()));
    }
    all.add(Fhir.patient("healthy", ""));
    all.add(Fhir.encounter("healthy", "2020-01-01"));
    return all;
  }

  private static void upload(Page page, List<String> resources) {
    page.setInputFiles(
        "#file", new FilePayload("fhir-diabetes.zip", "application/zip", Fhir.bulk(resources)));
  }

  private static void choose(Page page, String question, String words) {
    Locator list = page.getByLabel(question);
    list.selectOption(
        list.locator("option")
            .filter(new Locator.FilterOptions().setHasText(words))
            .getAttribute("value"));
  }

  @Test
  void anExportBecomesACohortAndTheNextOneCorrectsIt() {
    Page page = signIn("admin", "en");
    page.navigate("/new");
    upload(page, resources());
    assertThat(page.locator("#steps")).containsText("Systolic blood pressure (6)");
    inspect(page, "fhir-questions");
    // A screenshot leaves an empty style on each text box, which htmx would copy against the
    // policy.
    page.getByLabel("Look for codes").evaluate("box => box.removeAttribute('style')");
    page.getByLabel("Look for codes").fill("E11*");
    press(page, "Continue");
    choose(page, "What enrols a patient?", "Condition: E11* — 6 in the file");
    choose(page, "Covariate 2", "Systolic blood pressure");
    press(page, "Continue");
    assertThat(page.locator("#reading"))
        .containsText("6 patients, 3 deaths, followed for 10 to 60 days (median 35).");
    assertThat(page.locator("#reading")).containsText("who were not enrolled: 1.");
    inspect(page, "fhir-read-back");
    button(page, "Create the cohort and import").click();
    page.getByText("See the Kaplan-Meier curve").click();
    assertThat(page.locator(".reading")).containsText("3");
    Client cohort = demo.admin().cohort("fhir-diabetes");
    org.assertj.core.api.Assertions.assertThat(
            cohort
                .read("analyses/kaplan-meier?times=10,30,50")
                .at("/groups/0/table")
                .valueStream()
                .mapToDouble(row -> row.get("estimate").asDouble())
                .toArray())
        .containsExactly(new double[] {5 / 6.0, 5 / 8.0, 5 / 16.0}, within(1e-12));

    Page next = signIn("admin", "pt-BR");
    next.setViewportSize(375, 800);
    next.navigate("/cohorts/fhir-diabetes/import");
    List<String> corrected = resources();
    corrected.set(2, Fhir.with(corrected.get(2), "'status': 'entered-in-error'"));
    upload(next, corrected);
    assertThat(next.locator("#problems")).containsText("1 de \"Observation.ndjson\"");
    inspect(next, "fhir-conflict");
    next.getByLabel("Deixar o arquivo corrigir").check();
    press(next, "Verificar de novo");
    press(next, "Importar");
    assertThat(next.getByText("Ver a curva de Kaplan-Meier")).isVisible();
    org.assertj.core.api.Assertions.assertThat(cohort.rows("", "sex", "systolic_blood_pressure"))
        .contains("p1 0-10 1 female null", "p4 0-40 0 male 124");
  }
}
