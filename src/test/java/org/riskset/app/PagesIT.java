package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;

/**
 * The packaged demo in real Chromium. Pictures of the pages are left in {@code target/screenshots}.
 */
class PagesIT {
  private static final Path CHROMIUM =
      Path.of(System.getenv().getOrDefault("CHROMIUM", "/usr/bin/chromium"));
  private final String today = LocalDate.now(ZoneId.of("Europe/Lisbon")).toString();

  private static Path folder;
  private static Product demo;
  private static Playwright playwright;
  private static Browser browser;
  private static Client epidemic;

  private final List<String> complaints = new ArrayList<>();

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(
        Files.exists(CHROMIUM) || System.getenv("CI") != null,
        "The browser tests are skipped: install Chromium, or name it in CHROMIUM.");
    folder = TestDatabase.temporaryFolder();
    demo =
        Product.launch(
                "demo",
                folder,
                EmbeddedPostgres.freePort(),
                Map.of("RISKSET_ADMIN_TOKEN", TestDatabase.ADMIN_TOKEN))
            .ready();
    epidemic = demo.client(TestDatabase.ADMIN_TOKEN).cohort("epidemic");
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    browser =
        playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(CHROMIUM));
    PlaywrightAssertions.setDefaultAssertionTimeout(10_000);
  }

  @AfterAll
  static void stop() throws IOException {
    if (playwright != null) {
      playwright.close();
    }
    if (demo != null) {
      demo.close();
      PrivateFiles.delete(folder);
    }
  }

  @AfterEach
  void nothingWasBlockedBrokenOrInaccessible() {
    browser.contexts().forEach(context -> context.close());
    assertThat(complaints).isEmpty();
  }

  private Page signIn(String role, String locale) {
    Page page =
        browser
            .newContext(
                new Browser.NewContextOptions()
                    .setBaseURL("http://127.0.0.1:" + demo.port)
                    .setLocale(locale))
            .newPage();
    page.setDefaultTimeout(10_000);
    page.onPageError(complaints::add);
    page.onConsoleMessage(
        message ->
            Optional.of(message.text())
                .filter(text -> text.contains("Content Security"))
                .ifPresent(complaints::add));
    page.navigate("/");
    if (role.equals("admin")) {
      inspect(page, "login");
    }
    page.fill("#name", epidemic.addPerson(role));
    page.fill("#password", Surfer.PASSWORD);
    page.press("#password", "Enter");
    page.waitForURL("**/");
    return page;
  }

  private static Locator button(Page page, String name) {
    return page.getByRole(
        AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
  }

  /** Checks the page against WCAG 2.2 AA, and takes its picture. */
  private void inspect(Page page, String name) {
    page.waitForLoadState();
    String language = page.getAttribute("html", "lang");
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Path.of("target/screenshots", language + "-" + name + ".png")));
    List<String> before = List.copyOf(complaints);
    var found =
        new AxeBuilder(page)
            .withTags(List.of("wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"))
            .analyze();
    complaints.retainAll(before); // the policy also blocks what the checker itself tries
    assertThat(found.isErrored()).isFalse();
    found
        .getViolations()
        .forEach(
            rule ->
                complaints.add(
                    name + ": " + rule.getId() + " " + rule.getNodes().get(0).getHtml()));
  }

  @Test
  void aRecorderEnrolsCorrectsAndSeesAColleaguesEdit() {
    Page page = signIn("recorder", "en");
    page.navigate("/cohorts/epidemic/enrol");
    page.fill("#id", "<b>W/1");
    page.fill("#value-age", "400");
    page.press("#value-age", "Enter");
    assertThat(page.locator("[role=alert] a[href='#value-age']")).containsText("maximum of 110");
    assertThat(page.locator("#id")).hasValue("<b>W/1");
    inspect(page, "enrol-error");
    page.fill("#value-age", "40,5");
    button(page, "Enrol").dblclick();
    assertThat(page.locator("h1")).containsText("<b>W/1");
    Matching.check(
        epidemic.read("events?patient=<b>W/1"), "{'events': [{'covariates': {'age': 40.5}}]}");

    epidemic.append("{'type': 'contact', 'patient': '<b>W/1', 'at': '" + today + "'}");
    page.check("[name=type][value=exit]");
    button(page, "Save").click();
    assertThat(page.locator(".notice.bad").last()).containsText("Someone else");
    assertThat(page.locator(".badge.new")).hasCount(1);
    button(page, "Save").click();
    assertThat(page.locator("[name=type][value=entry]")).isChecked();
    button(page, "Save").click();
    assertThat(page.locator("h1")).containsText("Under follow-up");

    page.locator("td a").first().click();
    page.fill("#value-age", "41");
    page.fill("#reason", "misheard");
    button(page, "Save").click();
    assertThat(page.locator("tr:has(s)")).containsText(Pattern.compile("40.5.*misheard"));
    inspect(page, "corrected");
    page.navigate("/cohorts/epidemic/patients");
    page.locator("#q").pressSequentially("<b>W");
    assertThat(page.locator("#found a")).hasText("<b>W/1");
  }

  @Test
  void aDashboardMovesWhenSomeoneElseRecordsADeathAndSaysWhenItIsCutOff() {
    epidemic.append("{'type': 'entry', 'patient': 'D1', 'at': '" + today + "'}");
    long deaths = epidemic.read("analyses/summary").get("events").asLong();
    Page wall = signIn("viewer", "en");
    wall.navigate("/cohorts/epidemic");
    assertThat(wall.locator(".tiles")).containsText("Events: " + deaths + ".");
    Page nurse = signIn("recorder", "en");
    nurse.navigate("/cohorts/epidemic/patient?id=D1");
    nurse.check("[name=type][value=outcome]");
    nurse.check("[name=outcome][value=death]");
    button(nurse, "Save").click();
    assertThat(nurse.locator(".notice.warn")).containsText("ends this patient's follow-up");
    inspect(nurse, "confirm");
    button(nurse, "Yes, save it").click();
    assertThat(wall.locator(".tiles")).containsText("Events: " + (deaths + 1) + ".");
    assertThat(wall.locator(".tiles")).containsText("As of position " + epidemic.position());
    wall.context().setOffline(true);
    assertThat(wall.locator("#live")).containsText("Connection lost");
    wall.context().setOffline(false);
    assertThat(wall.locator("#live")).hasText("Live");
  }

  @Test
  void anAdministratorMakesACohortFromAFileAndAnalysesIt() {
    Page page = signIn("admin", "en");
    FilePayload file =
        new FilePayload(
            "transplants.csv",
            "text/csv",
            Client.resource("samples/heart/data.csv").getBytes(UTF_8));
    page.navigate("/new");
    page.setInputFiles("#file", file);
    button(page, "Propose a definition").click();
    button(page, "Save").click();
    page.waitForURL("**/import");
    page.setInputFiles("#file", file);
    button(page, "Check, and store nothing").click();
    assertThat(page.locator("#job")).containsText("does not say what this status means");
    for (List<String> code : List.of(List.of("0", "-censored"), List.of("1", "death"))) {
      page.waitForResponse(
          "**/import",
          () -> page.getByLabel('"' + code.get(0) + "\" in dead means").selectOption(code.get(1)));
      assertThat(page.locator("#job, .htmx-request, .htmx-settling")).hasCount(0);
    }
    button(page, "Import").click();
    assertThat(page.locator("#job")).containsText("New patients: 103");
    inspect(page, "imported");
    page.reload();
    page.setInputFiles("#file", file);
    assertThat(page.getByLabel("\"1\" in dead means")).hasValue("death");

    page.navigate("/cohorts/transplants/analyses/cox");
    page.check("[name=terms][value=age]");
    button(page, "Show").click();
    assertThat(page.locator(".reading"))
        .containsText("Patients: 103. Events: 75. Hazard ratio for age: 1.03");
    assertThat(page).hasURL(Pattern.compile("cox\\?terms=age$"));
    assertThat(page.locator("pre")).containsText("terms = ~ age,");
    assertThat(page.locator("pre"))
        .containsText(
            page.waitForDownload(page.getByText("Download the data")::click).suggestedFilename());
    assertThat(page.waitForDownload(page.getByText("Download the script")::click).path())
        .content(UTF_8)
        .isEqualTo(page.locator("pre").textContent());
    button(page, "Pin to the dashboard").click();
    assertThat(page.locator(".tiles")).containsText("Hazard ratio for age");
  }

  @ParameterizedTest
  @CsvSource({
    "en, Surveillance bulletin, Issue an edition now, Save",
    "pt-BR, Relatório da coorte, Emitir uma edição agora, Guardar"
  })
  void anAnalystSchedulesIssuesAndConfirmsAReport(
      String locale, String template, String issue, String save) {
    Page page = signIn("analyst", locale);
    page.navigate("/cohorts/epidemic/reports");
    button(page, template).click();
    page.waitForURL("**saved=true");
    String id = page.url().replaceAll(".*/|\\?.*", "");
    page.navigate("/cohorts/epidemic/analyses/log-rank?by=sex");
    page.fill("#heading", "χ² by sex");
    page.selectOption("#to", id);
    page.locator("form[action$=reports] button").click();
    page.locator("[name=out][value=section1]").click();
    page.selectOption("#frequency", "quarterly");
    page.selectOption("#day", "15");
    page.fill("#recipients", "committee");
    page.locator(".actions").getByText(save).click();
    assertThat(page.locator(".notice.bad").last()).containsText("e-mail");
    page.fill("#recipients", "committee@example.org");
    page.locator(".actions").getByText(save).click();
    assertThat(page.locator(".notice.good")).isVisible();
    assertThat(page.locator("#frequency")).hasValue("quarterly");
    Matching.check(epidemic.read("reports/" + id), "{'schedule': '0 7 15 1,4,7,10 *'}");
    assertThat(epidemic.read("reports/" + id).get("sections").findValuesAsText("title"))
        .endsWith("χ² by sex")
        .doesNotContain("Epidemic curve", "Doentes à entrada");
    button(page, issue).dblclick();
    assertThat(page).hasURL(Pattern.compile("editions/1$"));
    page.click("a[href$='recompute=true']");
    assertThat(page.locator(".notice.good")).containsText("Confirm");
    inspect(page, "edition");
    assertThat(page.request().get(page.getAttribute("a[href$=pdf]", "href")).text())
        .startsWith("%PDF");
    page.navigate(page.getAttribute("a[href$=html]", "href"));
    assertThat(page.locator("h2").first()).hasCSS("color", "rgb(11, 92, 138)");
    page.navigate("/cohorts/epidemic/reports/" + id);
    inspect(page, "report");
    page.navigate("/cohorts/epidemic/reports");
    inspect(page, "reports");
  }

  @ParameterizedTest
  @ValueSource(strings = {"en", "pt-BR"})
  void everyPageIsAccessible(String locale) {
    Page page = signIn("admin", locale);
    String paths =
        """
        / /new /password /admin /admin/access /nowhere @ @/patients?q=S001 @/patient?id=S0030 @/enrol @/worklist @/import @/settings
        @/analyses @/analyses/kaplan-meier?by=ageGroup @/analyses/fine-gray?terms=ageGroup,sex,region @/analyses/surveillance?census=care&tally=test
        /cohorts/heart/analyses/cox/residuals?terms=age,transplant&type=scaled-schoenfeld
        """;
    for (String path : paths.replace("@", "/cohorts/epidemic").strip().split("\\s+", -1)) {
      assertThat(page.navigate(path).status())
          .as(path)
          .isEqualTo(path.equals("/nowhere") ? 404 : 200);
      assertThat(page.locator("[data-automatic]:not(:has(svg))")).hasCount(0);
      inspect(page, path.replaceAll("\\?.*|/cohorts/", "").replace('/', '-'));
    }
  }
}
