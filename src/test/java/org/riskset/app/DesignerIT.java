package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Matching;
import org.riskset.language.Language;

class DesignerIT extends InBrowser {
  @ParameterizedTest
  @CsvSource({
    "en, Chronic-disease clinic, systolic, diastolic, Save",
    "pt, Consulta de doença crónica, sistolica, diastolica, Guardar"
  })
  void anAdministratorAddsAFormulaAFormAndAVisitToATemplate(
      String locale, String template, String systolic, String diastolic, String save) {
    String id = "designed-" + locale;
    Page page = signIn("admin", locale);
    page.navigate("/new");
    inspectAtBothWidths(page, "new");
    page.getByText(template).click();
    page.fill("#id", id);
    inspectAtBothWidths(page, "template");

    page.click("[name=add][value=covariates]");
    page.fill("#covariates18label", "Pulse pressure");
    assertThat(page.locator("#covariates18expression")).isHidden();
    page.selectOption("#covariates18type", "formula");
    assertThat(page.locator("#covariates18min")).isHidden();
    page.fill("#covariates18expression", systolic + " - " + diastolic + "x");
    page.fill("#covariates18unit", "mmHg");

    page.click("[name=add][value=forms]");
    page.fill("#forms3label", "Pressure check");
    page.check("[name=forms3more][value=" + systolic + "]");
    page.check("[name=forms3more][value=" + diastolic + "]");
    page.click("[value='show forms 3']");
    page.check("[name=forms3required][value=" + systolic + "]");
    page.click("[value='up forms 3 1']");
    assertThat(page.locator("[value='up forms 3 0']")).isVisible();
    inspectAtBothWidths(page, "form");

    page.click("[name=add][value=visits]");
    page.fill("#visits4label", "Week two");
    page.selectOption("#visits4form", "pressure_check");
    page.fill("#visits4day", "14");
    page.fill("#visits4after", "3");
    page.click("[name=preview]");
    page.click("[role=alert] a[href='#covariates18expression']");
    assertThat(page.locator("#covariates18expression")).isFocused();
    page.click("#covariates1 summary");
    page.click("#covariates6 summary");
    page.click("#visits4 summary");
    inspectAtBothWidths(page, "error");
    page.fill("#covariates18expression", systolic + " - " + diastolic);

    page.click("[name=preview]");
    LocalDate closes = LocalDate.now(ZoneOffset.UTC).plusDays(17);
    assertThat(page.locator("#preview tbody tr").first())
        .containsText(Language.find(locale).orElseThrow().date(closes));
    assertThat(page.locator("#preview .card:has(h3:text-is('Pressure check')) input")).hasCount(2);
    assertThat(demo.admin().get("cohorts/" + id).status()).isEqualTo(404);
    inspectAtBothWidths(page, "preview");
    button(page, save).click();
    page.waitForURL("**/cohorts/" + id + "/patients");

    JsonNode saved = demo.admin().cohort(id).read("");
    Matching.check(
        saved.at("/covariates/18"),
        "{'name': 'pulse_pressure', 'type': 'formula', 'unit': 'mmHg'}");
    Matching.check(
        saved.at("/forms/3"),
        "{'fields': ['%s', '%s'], 'required': ['%s']}".formatted(diastolic, systolic, systolic));
    Matching.check(saved.at("/visits/4"), "{'day': 14, 'after': 3, 'form': 'pressure_check'}");
    page.navigate("/cohorts/clinic/settings");
    page.click("#identifiers1 summary");
    inspectAtBothWidths(page, "settings");
  }

  @Test
  void aCohortIsDesignedWithoutScripts() {
    Page signedIn = signIn("admin", "en");
    Page page =
        signedIn
            .context()
            .browser()
            .newContext(
                new Browser.NewContextOptions()
                    .setJavaScriptEnabled(false)
                    .setStorageState(signedIn.context().storageState()))
            .newPage();
    page.navigate(signedIn.url() + "new");
    page.fill("#id", "designed-without-scripts");
    page.fill("#outcomes0label", "Death");
    page.fill("#covariates0label", "Arm");
    page.selectOption("#covariates0type", "category");
    button(page, "Show the settings of this kind").click();
    page.fill("#covariates0levels", "A\nB");
    assertThat(page.locator("#covariates0min")).isHidden();
    button(page, "Save").click();
    page.waitForURL("**/import");
    Matching.check(
        demo.admin().cohort("designed-without-scripts").read(""),
        "{'covariates': [{'name': 'arm', 'levels': ['A', 'B']}], 'outcomes': [{'name': 'death', 'terminal': true}]}");
  }

  private void inspectAtBothWidths(Page page, String name) {
    for (int width : new int[] {390, 820}) {
      page.setViewportSize(width, 1000);
      inspect(page, "designer-" + name + "-" + width);
      assertThat(page.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(width);
    }
  }
}
