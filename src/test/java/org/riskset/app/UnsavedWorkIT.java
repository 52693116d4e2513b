package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Cookie;
import com.microsoft.playwright.options.FormData;
import com.microsoft.playwright.options.RequestOptions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;
import org.riskset.Surfer;

/** What was typed survives an expired session and a lost connection, for its author alone. */
class UnsavedWorkIT extends AtTheClinic {
  private Page page;
  private String name;

  @BeforeEach
  void typeAVisit() {
    page = nurse("en");
    name = page.textContent("a[href='/password']");
    page.click("#due a.button");
    page.fill("#value-weight", "71");
    page.fill("#value-remarks", MARKER + " remark");
  }

  /** Ends the session on the server, and leaves its cookie in the browser. */
  private void expire() {
    List<Cookie> cookies = page.context().cookies();
    FormData token =
        FormData.create().set("csrf", page.locator("[name=csrf]").first().inputValue());
    page.request().post("/logout", RequestOptions.create().setForm(token));
    page.context().addCookies(cookies);
  }

  private void saveInVain(String why) {
    button(page, "Save").click();
    assertThat(page.locator(".unsaved")).containsText("Not saved yet");
    assertThat(page.locator(".unsaved")).containsText(why);
    assertThat(page.locator("#value-remarks")).hasValue(MARKER + " remark");
    assertThat(page.evaluate("localStorage.length + sessionStorage.length")).isEqualTo(0);
  }

  private void signInAgain(String as) {
    Page tab = page.context().waitForPage(() -> page.click(".unsaved a"));
    tab.fill("#name", as);
    tab.fill("#password", Surfer.PASSWORD);
    tab.press("#password", "Enter");
    assertThat(tab.locator("h1")).hasText("You are signed in");
  }

  private void saveOnce() {
    button(page, "Save").click();
    assertThat(page.locator(".notice.good")).isVisible();
    assertThat(events("C1")).hasSize(2);
    Matching.check(
        lastEvent("C1"),
        "{'recordedBy': '%s', 'covariates': {'weight': 71, 'remarks': 'Synthetic remark'}}"
            .formatted(name));
  }

  @Test
  void anExpiredSessionLosesNothing() {
    expire();
    saveInVain("signed out");
    inspectOnDevices(page, "signed-out");
    signInAgain(name);
    saveOnce();
  }

  @Test
  void anotherWhoSignsInNeitherSeesNorSavesIt() {
    expire();
    saveInVain("signed out");
    signInAgain(clinic.addPerson("recorder"));
    page.waitForURL("**/today");
    assertThat(page.content()).doesNotContain("remark");
    assertThat(events("C1")).hasSize(1);
  }

  @Test
  void aTabThatMissedTheOthersSignInDiscardsItOnSaving() {
    page.context().clearCookies();
    page.context().addCookies(signIn("recorder", "en").context().cookies());
    button(page, "Save").click();
    page.waitForURL("**/today");
    assertThat(events("C1")).hasSize(1);
  }

  @Test
  void aLostConnectionLosesNothing() {
    page.context().setOffline(true);
    saveInVain("did not answer");
    page.context().setOffline(false);
    saveOnce();
  }

  @Test
  void aSaveWhoseAnswerWasLostIsRecordedOnce() {
    page.route(
        "**/patient",
        route -> {
          route.fetch();
          route.abort();
        });
    saveInVain("did not answer");
    assertThat(events("C1")).hasSize(2);
    page.unrouteAll();
    saveOnce();
  }
}
