package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;

/** An author's text, an edition's comment and the institution's logo, given through the pages. */
class ReportPagesIT extends InBrowser {
  /** The institution is the server's, which other tests share. */
  @AfterEach
  void removeTheInstitution() {
    demo.admin().put("institution", "{'name': null}").json(200);
    assertThat(demo.admin().send("DELETE", "institution/logo", new byte[0]).status())
        .isEqualTo(204);
  }

  @Test
  void anAdministratorHeadsWritesAndIssuesAnEdition() {
    String cohort = useOwnEpidemic();
    epidemic.post("reports", "{'id': 'b', 'template': 'bulletin'}").json(201);
    Page page = signIn("admin", "en");
    page.navigate(cohort + "/reports");
    page.getByText("Name and logo of the institution").click();
    giveTheInstitution(page);

    page.navigate(cohort + "/reports/b");
    page.click("[name=more][value=section0]");
    page.fill("#section1", "Advice");
    page.fill("#section1text", "Wash <b>hands</b>.\n\nStay at home.");
    button(page, "Save").click();
    Matching.check(
        epidemic.read("reports/b").at("/sections/1"),
        "{'text': 'Wash <b>hands</b>.\\n\\nStay at home.'}");
    page.fill("#comment", "x".repeat(2001));
    button(page, "Issue an edition now").click();
    assertThat(page.locator("#comment-fault")).containsText("2000 characters");
    page.fill("#comment", "A quiet week.");
    epidemic.post("reports/b/editions", "").json(201);
    button(page, "Issue an edition now").click();
    assertThat(page.locator("#comment-fault")).containsText("Another edition");
    assertThat(page.locator("#comment")).hasValue("A quiet week.");
    button(page, "Issue an edition now").dblclick();

    assertThat(page).hasURL(Pattern.compile("editions/2$"));
    assertThat(page.locator(".first-page"))
        .containsText(Pattern.compile("Example Hospital[\\s\\S]*A quiet week"));
    page.locator(".contents").getByText("2. Advice").click();
    assertThat(page.getByText("Wash <b>hands</b>.")).isInViewport();
    assertThat(page.request().get(page.getAttribute("a[href$=docx]", "href")).text())
        .startsWith("PK");
    for (String path : List.of(page.url(), page.getAttribute("a[href$=html]", "href"))) {
      page.setViewportSize(360, 740);
      page.navigate(path);
      assertThat((int) page.evaluate("document.documentElement.scrollWidth"))
          .as(path)
          .isLessThanOrEqualTo(360);
      assertThat(page.locator(".logo img").evaluate("logo => logo.naturalWidth")).isEqualTo(120);
      inspect(page, path.endsWith("html") ? "edition-file-phone" : "edition-phone");
    }
  }

  private void giveTheInstitution(Page page) {
    byte[] logo = page.screenshot(new Page.ScreenshotOptions().setClip(0, 0, 120, 50));
    page.fill("#name", "Example Hospital");
    page.setInputFiles("#logo", new FilePayload("logo.png", "image/png", new byte[] {1, 2}));
    button(page, "Save").click();
    assertThat(page.locator("#logo-fault")).containsText("PNG or a JPEG");
    assertThat(page.locator("#name")).hasValue("Example Hospital");
    page.setInputFiles("#logo", new FilePayload("logo.png", "image/png", logo));
    button(page, "Save").click();
    assertThat(page.locator(".present-logo")).isVisible();
    inspect(page, "institution");
  }
}
