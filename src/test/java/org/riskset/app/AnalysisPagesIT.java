package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Page;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.Surfer;

/**
 * An analyst goes from a question to a result. The figures are those of coxph and cox.zph on R's
 * pbcseq.
 */
class AnalysisPagesIT extends InBrowser {
  private Page analyst(String cohort) {
    Page page = open("en", "http://127.0.0.1:" + demo.port);
    page.navigate("/");
    page.fill("#name", epidemic.cohort(cohort).addPerson("analyst"));
    page.fill("#password", Surfer.PASSWORD);
    page.press("#password", "Enter");
    page.waitForURL("**/");
    return page;
  }

  @Test
  void aModelIsBuiltFromMenusAndShowsItsChecks() {
    Page page = analyst("pbc");
    page.navigate("/cohorts/pbc/analyses");
    inspect(page, "catalogue");
    page.getByText("Cox regression").click();
    for (String term : List.of("age", "sex", "albumin", "cholesterol")) {
      page.check("[name=terms][value=" + term + "]");
    }
    page.getByText("Options of the method").click();
    page.fill("#extraTerms", "log(bilirubin)");
    page.selectOption("#whereVariable", "age");
    page.fill("#whereValue", "30");
    page.getByLabel("Reference level: Sex").selectOption("f");
    button(page, "Show").click();

    assertThat(page.locator(".reading"))
        .hasText("Death, by days since enrolment: 132 among 301 patients.");
    // The test of all the terms passes, and must not hide the one that fails its own.
    assertThat(page.locator(".finding"))
        .containsText("The effect of Serum cholesterol (p = 0.039) appears to change");
    assertThat(page.locator(".finding")).containsText("nor rules one out (p = 0.127)");
    assertThat(page.locator(".finding"))
        .containsText("Serum bilirubin, per doubling: hazard ratio 2.50");
    assertThat(page.locator("tr:has-text('Sex: Female')").first()).containsText("Reference");
    assertThat(page.locator(".method"))
        .containsText("3 patients outside the conditions, 8 patients with a missing value");
    inspect(page, "model-checked");

    page.getByLabel("Age ≥ 30 years").uncheck();
    button(page, "Show").click();
    assertThat(page.locator(".reading")).containsText("among 304 patients");
    assertThat(page.getByLabel("Reference level: Sex")).hasValue("f");
  }

  /** Of R's jasa, 78 are at risk after day 30, and 52 of those die. */
  @Test
  void curvesOfMovingGroupsOfferALandmark() {
    Page page = analyst("heart");
    page.navigate("/cohorts/heart/analyses/kaplan-meier?by=transplant");
    inspect(page, "landmark-offer");
    page.fill("#offered-landmark", "30");
    button(page, "Show from the landmark").click();
    assertThat(page.locator(".reading")).containsText("52 among 78 patients");
    assertThat(page.locator(".finding")).containsText("25 patients not at risk at the landmark");
    assertThat(page.locator("#landmark-offer")).hasCount(0);
  }

  /** In R's mgus2, 115 progress, and 103 of those die. */
  @Test
  void theMovesOnOfferFollowTheTickedStates() {
    Page page = analyst("mgus");
    page.navigate("/cohorts/mgus/analyses/rates");
    page.getByText("A move between states as the event").click();
    page.check("[name=states][value=progression]");
    page.selectOption("#transition", "progression,death");
    button(page, "Show").click();
    assertThat(page.locator(".reading")).containsText("103 among 115 patients");
    page.navigate("/cohorts/mgus/analyses/states?states=progression");
    inspect(page, "states");
  }

  @Test
  void aPredictionAsksForEachVariableAndAnUnfinishedConditionIsKept() {
    Page page = analyst("mgus");
    page.setViewportSize(360, 740);
    page.navigate("/cohorts/mgus/analyses/cox/prediction");
    page.check("[name=terms][value=age]");
    page.getByLabel("Predict for: Age at diagnosis").fill("70,5");
    page.selectOption("#whereVariable", "sex");
    page.locator("#whereValue").waitFor();
    button(page, "Show").click();
    assertThat(page.locator("#whereValue-fault")).hasText("Choose a value for the new condition.");
    page.check("[name=whereValue][value=F]");
    button(page, "Show").click();
    assertThat(page.locator(".finding")).containsText("Restricted to Sex: Female.");
    assertThat(page.locator(".finding"))
        .containsText("Predicted for a patient with Age at diagnosis = 70.5 years.");
    inspect(page, "prediction-phone");
  }
}
