package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.riskset.Squares;

/** Dashboards in a browser: their filters, their arranging, the wall and the map. */
class DashboardIT extends InBrowser {
  private static final String DEFINITION =
      """
      {'name': 'Synthetic wards', 'clock': 'date', 'outcomes': [{'name': 'death', 'terminal': true}],
       'covariates': [{'name': 'region', 'type': 'category', 'levels': ['North', 'South', '<b>Isles']}]}
      """;

  /** Twelve patients in the North and six in the South, of whom every third dies. */
  private String useSmallCohort() {
    epidemic = demo.admin().create(DEFINITION);
    List<String> events = new ArrayList<>();
    for (int i = 0; i < 18; i++) {
      events.add(
          "{'type': 'entry', 'patient': 'p%d', 'at': '2020-01-14', 'site': 'Ward %d', 'covariates': {'region': '%s'}}"
              .formatted(i, i % 2, i < 12 ? "North" : "South"));
      events.add(
          "{'patient': 'p%d', 'at': '2020-01-%d', 'type': %s}"
              .formatted(
                  i,
                  i % 3 == 0 ? 15 + i / 3 : 21,
                  i % 3 == 0 ? "'outcome', 'outcome': 'death'" : "'contact'"));
    }
    epidemic.append(events.toArray(String[]::new));
    return "/cohorts/" + epidemic.id();
  }

  private void enrolAnother(String id) {
    epidemic.append(
        "{'type': 'entry', 'patient': '%s', 'at': '2020-01-15', 'site': 'Ward 0', 'covariates': {'region': 'South'}}"
            .formatted(id),
        "{'type': 'contact', 'patient': '%s', 'at': '2020-01-21'}".formatted(id));
  }

  private static Locator newPatients(Page page) {
    return page.locator(".key-figure .value").first();
  }

  @Test
  void filtersLiveInTheAddressGovernEverythingAndNeedNoJavaScript() {
    String cohort = useSmallCohort();
    Page live = signIn("analyst", "en");
    Page page =
        live.context()
            .browser()
            .newContext(
                new Browser.NewContextOptions()
                    .setBaseURL(live.url())
                    .setJavaScriptEnabled(false)
                    .setStorageState(live.context().storageState()))
            .newPage();
    page.navigate(cohort);
    assertThat(newPatients(page)).hasText("18");
    page.selectOption("#site", "Ward 0");
    page.selectOption("#where-0", "region=South");
    button(page, "Apply").click();
    assertThat(page).hasURL(Pattern.compile("\\?site=Ward%200&where=region%3DSouth$"));
    assertThat(newPatients(page)).hasText("3");
    assertThat(page.locator("#panel-quality tbody tr")).hasText(new String[] {"Ward 030"});
    String filtered = page.url();
    page.click("#panel-curve h2 a");
    assertThat(page.locator("main")).containsText("3 patients");

    live.navigate(filtered);
    assertThat(live.locator("#live")).hasText("Live");
    enrolAnother("late");
    assertThat(newPatients(live)).hasText("4");
    live.click(".filters summary");
    live.selectOption("#period", "3m");
    live.fill("#from", "2020-01-15");
    button(live, "Apply").click();
    assertThat(live.locator("#panel-quality tbody tr")).hasText(new String[] {"Ward 010"});
    live.navigate(filtered + "&asOf=37");
    assertThat(live.locator(".past")).containsText("Not live.");
    assertThat(newPatients(live)).hasText("3");
    inspect(live, "dashboard-filtered");
  }

  @Test
  void panelsAreArrangedByKeyboardOnSeveralDashboards() {
    String cohort = useSmallCohort();
    Page page = signIn("analyst", "en");
    page.navigate(cohort);
    page.click("text=Arrange");
    Locator titles = page.locator(".panel h2");
    button(page, "Move earlier : Data quality").press("Enter");
    assertThat(page.locator("#done")).hasText("Data quality is now panel 3 of 4.");
    assertThat(page.locator("[value='earlier quality']")).isFocused();
    page.keyboard().press("Enter");
    assertThat(page.locator("#done")).hasText("Data quality is now panel 2 of 4.");
    page.press("[value='remove entries']", "Enter");
    assertThat(page.locator("#done")).isFocused();
    page.selectOption("#panel", "curve:region");
    button(page, "Add").click();
    assertThat(titles)
        .hasText(
            new String[] {
              "Data quality",
              "Kaplan-Meier survival",
              "Outcomes",
              "Kaplan-Meier survival, by Region"
            });
    inspect(page, "dashboard-arranging");

    page.fill("#newTitle", "<i>Board");
    button(page, "Create the dashboard").click();
    page.fill("#title", "Models");
    button(page, "Rename").click();
    assertThat(page.locator("h1")).hasText("Arrange: Models");
    page.navigate(cohort + "/analyses/cox?terms=region");
    page.selectOption("#dashboard", "Models");
    page.fill("#title", "By region");
    button(page, "Pin to the dashboard").click();
    assertThat(page.locator(".boards [aria-current]")).hasText("Models");
    assertThat(titles).hasText(new String[] {"By region"});
    assertThat(page.locator(".later")).containsText("As of position 37");
    for (int more = 1; more <= 2; more++) {
      enrolAnother("late" + more);
      assertThat(newPatients(page)).hasText("" + (18 + more));
      assertThat(page.locator(".later")).containsText("As of position " + (37 + 2 * more));
    }

    page.click("text=Arrange");
    button(page, "Delete the dashboard").click();
    assertThat(page.locator("[role=alert] a")).containsText("Tick the box");
    page.check("#sure");
    button(page, "Delete the dashboard").click();
    assertThat(titles).hasCount(4);
    assertThat(page.locator(".boards")).hasCount(0);
  }

  @Test
  void aWallFitsTheScreenStaysLiveAndSaysWhatItHasLost() {
    String cohort = useSmallCohort();
    Page page = signIn("analyst", "en");
    page.setViewportSize(1920, 1080);
    page.clock().install();
    page.navigate(cohort + "?site=Ward+0");
    page.click("text=Wall screen");
    assertThat(page.locator("#live")).hasText("Live");
    assertThat(page.locator("nav")).hasCount(0);
    assertThat(page.locator(".selection")).hasText("Site: Ward 0");
    page.waitForFunction(
        "() => [...document.querySelectorAll('html, body, .panel')].every(part => part.scrollHeight <= part.clientHeight + 1 && part.getBoundingClientRect().bottom <= innerHeight)");
    inspect(page, "dashboard-wall");
    page.clock().fastForward(20_000);
    assertThat(page.locator("#turning")).containsText("Page 2 of 2");
    button(page, "Page 2 of 2 · Hold").click();
    enrolAnother("late");
    assertThat(newPatients(page)).hasText("10");
    assertThat(page.locator(".panel:visible h2"))
        .hasText(new String[] {"Outcomes", "Data quality"});

    page.context().setOffline(true);
    assertThat(page.locator("#live")).containsText("Connection lost");
    page.context().setOffline(false);
    assertThat(page.locator("#live")).hasText("Live");
    Page other = page.context().newPage();
    other.navigate("/");
    button(other, "Sign out").click();
    other.waitForURL("**/login**");
    enrolAnother("later");
    assertThat(page.locator("#signed-out")).isVisible();
    assertThat(page.locator("#board")).hasCount(0);
  }

  @Test
  void anAdminGivesAMapThatAnswersToPointerAndKeyboard() {
    String cohort = useSmallCohort();
    Page page = signIn("admin", "en");
    page.navigate(cohort + "/maps");
    page.setInputFiles("#file", new FilePayload("map.csv", "text/csv", "a,b".getBytes(UTF_8)));
    page.fill("#source", "Synthetic squares");
    button(page, "Upload the map").click();
    assertThat(page.locator("[role=alert] a")).containsText("not a GeoJSON file");
    page.setInputFiles(
        "#file",
        new FilePayload(
            "map.geojson",
            "application/geo+json",
            Squares.of("NORTH", "South", "Sea").getBytes(UTF_8)));
    button(page, "Upload the map").click();
    assertThat(page.locator("#property-0 option"))
        .hasText(new String[] {"name: matches 2 of 3 levels", "code: matches 0 of 3 levels"});
    button(page, "Use this property").click();
    assertThat(page.locator(".notice.warn")).containsText(new String[] {"\"<b>Isles\"", "\"Sea\""});
    inspect(page, "maps");

    page.navigate(cohort);
    assertThat(page.locator("#panel-map-region"))
        .containsText("Not on the map, with their patients: <b>Isles (0).");
    assertThat(page.locator("#panel-map-region")).containsText("Synthetic squares");
    page.hover("[data-part=area][data-series='0']");
    assertThat(page.locator(".map-reading")).hasText("North: 12");
    page.mouse().move(0, 0);
    page.click(".map-values summary");
    page.press(".map", "End");
    assertThat(page.locator(".map-reading")).hasText("South: 6");
    enrolAnother("late");
    assertThat(page.locator(".map-reading")).hasText("South: 7");
    assertThat(page.locator(".map")).isFocused();
    assertThat(page.locator(".map-values table")).isVisible();
    inspect(page, "dashboard-map");
  }
}
