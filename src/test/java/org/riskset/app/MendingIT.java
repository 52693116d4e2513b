package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;

/** Enrolling, and mending the mistakes that it leads to. */
class MendingIT extends AtTheClinic {
  @Test
  void aDuplicateIsShownEnrolledMergedAndSeparated() {
    Page page = nurse("en-US");
    page.navigate(pages + "/enrol");
    page.fill("#id", "C9");
    page.fill("#identifier-fullName", "Beatris Synthetic");
    page.fill("#identifier-cpf", "529.982.247-26");
    page.fill("#born", "4/3/1960");
    assertThat(page.locator("[data-date]:has(#born) .read-back")).hasText("Friday, 4 March 1960");
    page.selectOption("#value-sex", "M");
    assertThat(page.locator("#value-pregnant")).isHidden();
    page.selectOption("#value-sex", "F");
    assertThat(page.locator("#value-pregnant")).isVisible();
    button(page, "Enrol").click();
    assertThat(page.locator("#identifier-cpf-fault")).containsText("mistyped digit");
    page.fill("#identifier-cpf", CPF);
    button(page, "Enrol").click();
    assertThat(page.locator("#identifier-cpf-fault")).containsText("Another patient");
    page.fill("#identifier-cpf", "");
    button(page, "Enrol").click();
    button(page, "Enrol anyway").waitFor();
    assertThat(page.locator("#alike a")).containsText("Beatriz Synthetic");
    button(page, "Enrol anyway").click();

    page.getByText("Merge with another record").click();
    page.getByText("Compare with Beatriz").click();
    assertThat(page.locator(".compared h2"))
        .hasText(new String[] {"Kept: C1", "Merged into it: C9"});
    page.fill("#reason", MARKER + " same person");
    button(page, "Merge the records").click();
    assertThat(page.locator(".banner")).containsText("Id C1");

    page.navigate(pages + "/enrol");
    page.fill("#id", "C9");
    button(page, "Enrol").click();
    assertThat(page.locator("#id-fault")).containsText("former id of patient C1");

    page.navigate(pages + "/patient?id=C9");
    page.getByText("Take back the merger with C9").click();
    page.fill("#reason", MARKER + " twins");
    button(page, "Save").click();
    assertThat(page.locator("h1")).containsText("Beatris Synthetic");
    clinic.verify();
  }

  @Test
  void detailsIdAndSiteAreChangedEachWithAReason() {
    Page page = nurse("en");
    page.navigate(pages + "/patient?id=C3");
    page.getByText("Change the details").click();
    page.fill("#identifier-fullName", "Elena Synthetic");
    button(page, "Save").click();
    assertThat(page.locator("#reason-fault")).isVisible();
    clinic.put("patients/C3/identifiers", "{'phone': '555 0199', 'reason': 'moved'}").json(200);
    saveBecause(page, "spelling");
    assertThat(page.locator("h1")).containsText("Elena Synthetic");
    assertThat(page.locator("#details dl")).containsText("555 0199");

    page.getByText("Correct the id").click();
    page.fill("#to", "C33");
    saveBecause(page, "typing");
    assertThat(page.locator(".banner")).containsText("Id C33");

    page.getByText("Transfer to another site").click();
    page.selectOption("#site", "North");
    saveBecause(page, "moved house");
    assertThat(page.locator(".banner")).containsText("North");
    page.locator("#history td a").last().click();
    page.fill("#at", "y");
    saveBecause(page, "day");
    Matching.check(lastEvent("C33"), "{'site': 'North', 'at': '%s'}".formatted(today.minusDays(1)));
  }

  private static void saveBecause(Page page, String reason) {
    page.fill("#reason", MARKER + " " + reason);
    button(page, "Save").click();
    assertThat(page.locator(".notice.good")).isVisible();
  }
}
