package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;

class PagesIT extends InBrowser {
  private final String today = LocalDate.now(ZoneId.of("Europe/Lisbon")).toString();

  @Test
  void aRecorderEnrolsCorrectsAndSeesAColleaguesEdit() {
    String cohort = useOwnEpidemic();
    Page page = signIn("recorder", "en");
    page.navigate(cohort + "/enrol");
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

    page.locator("#history td a").first().click();
    page.fill("#value-age", "41");
    page.fill("#reason", "misheard");
    button(page, "Save").click();
    assertThat(page.locator("tr:has(s)")).containsText(Pattern.compile("40.5.*misheard"));
    inspect(page, "corrected");
    page.navigate(cohort + "/patients");
    page.locator("#q").pressSequentially("<b>W");
    assertThat(page.locator("#found a")).hasText("<b>W/1");
  }

  @Test
  void aDashboardMovesWhenSomeoneElseRecordsADeathAndSaysWhenItIsCutOff() {
    String cohort = useOwnEpidemic();
    epidemic.append(
        "{'type': 'entry', 'patient': 'D1', 'at': '"
            + today
            + "', 'covariates': {'care': 'intensive'}}");
    JsonNode weeks = epidemic.read("analyses/surveillance?census=care").at("/groups/0/table");
    long intensive = weeks.get(weeks.size() - 1).at("/census/intensive").asLong();
    Page wall = signIn("viewer", "en");
    wall.navigate(cohort);
    assertThat(wall.locator("#panel-census-care .caption"))
        .containsText("Intensive care " + intensive + ".");
    Page nurse = signIn("recorder", "en");
    nurse.navigate(cohort + "/patient?id=D1");
    nurse.check("[name=type][value='outcome:death']");
    button(nurse, "Save").click();
    assertThat(nurse.locator(".notice.warn")).containsText("ends this patient's follow-up");
    inspect(nurse, "confirm");
    button(nurse, "Yes, save it").click();
    assertThat(wall.locator("#panel-census-care .caption"))
        .containsText("Intensive care " + (intensive - 1) + ".");
    assertThat(wall.locator("#board")).containsText("As of position " + epidemic.position());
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
    ImportPagesIT.answer(page, "\"0\" in \"dead\"", "No outcome");
    ImportPagesIT.answer(page, "\"1\" in \"dead\"", "Death");
    ImportPagesIT.answer(page, "\"transplanted\" the time of", "A change");
    ImportPagesIT.press(page, "Continue");
    button(page, "Create the cohort and import").click();
    assertThat(page.locator("#job")).containsText("New patients: 103");
    inspect(page, "imported");
    page.navigate("/cohorts/transplants/import");
    page.setInputFiles("#file", file);
    assertThat(page.locator("#reading")).containsText("Events to record: 0.");

    page.navigate("/cohorts/transplants/analyses/kaplan-meier");
    assertThat(page.locator(".reading")).containsText("75 among 103 patients.");
    page.navigate("/cohorts/transplants/analyses/cox");
    page.check("[name=terms][value=age]");
    button(page, "Show").click();
    assertThat(page.locator(".finding")).containsText("Age, per 10 units: hazard ratio 1.36");
    assertThat(page).hasURL(Pattern.compile("cox\\?terms=age$"));
    assertThat(page.locator("pre")).containsText("terms = ~ age,");
    assertThat(page.locator("pre"))
        .containsText(
            page.waitForDownload(page.getByText("Download the data")::click).suggestedFilename());
    assertThat(page.waitForDownload(page.getByText("Download the script")::click).path())
        .content(UTF_8)
        .isEqualTo(page.locator("pre").textContent());
    button(page, "Pin to the dashboard").click();
    assertThat(page.locator("#board")).containsText("hazard ratio 1.36");

    page.navigate("/cohorts/transplants/analyses/cox?terms=age");
    button(page, "Add to the report").click();
    button(page, "Issue an edition now").click();
    assertThat(page.locator(".document")).containsText("hazard ratio 1.36");
  }

  @ParameterizedTest
  @CsvSource({
    "en, Surveillance bulletin, Issue an edition now, Save",
    "pt-BR, Relatório da coorte, Emitir uma edição agora, Salvar"
  })
  void anAnalystSchedulesIssuesAndConfirmsAReport(
      String locale, String template, String issue, String save) {
    String cohort = useOwnEpidemic();
    Page page = signIn("analyst", locale);
    page.navigate(cohort + "/reports");
    button(page, template).click();
    page.waitForURL("**saved=true");
    String id = page.url().replaceAll(".*/|\\?.*", "");
    page.navigate(cohort + "/analyses/log-rank?by=sex");
    page.fill("#heading", "χ² by sex");
    page.selectOption("#to", id);
    page.locator("form[action$=reports] button").click();
    page.locator("[name=out][value=section1]").click();
    page.selectOption("#frequency", "monthly-by-weekday");
    page.selectOption("#weekday", "FRI");
    assertThat(page.locator("#next-times li").last()).containsText(Pattern.compile("Friday|Sexta"));
    inspect(page, "schedule");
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
    page.navigate(cohort + "/reports/" + id);
    inspect(page, "report");
    page.navigate(cohort + "/reports");
    inspect(page, "reports");
  }

  @ParameterizedTest
  @ValueSource(strings = {"en", "pt-BR"})
  void everyPageIsAccessible(String locale) {
    Page page = signIn("admin", locale);
    String paths =
        """
        / /new /password /admin /admin/access /nowhere @ @/patients?q=S001 @/patient?id=S0030 @/enrol @/worklist @/round @/import @/settings
        @/analyses @/analyses/kaplan-meier?by=ageGroup @/analyses/fine-gray?terms=ageGroup,sex,region @/analyses/surveillance?census=care&tally=test
        /cohorts/heart/analyses/cox/residuals?terms=age,transplant&type=scaled-schoenfeld
        """;
    for (String path : paths.replace("@", "/cohorts/epidemic").strip().split("\\s+", -1)) {
      assertThat(page.navigate(path).status())
          .as(path)
          .isEqualTo(path.equals("/nowhere") ? 404 : 200);
      assertThat(page.locator("[data-automatic]:not(#feed-warnings, :has(svg))")).hasCount(0);
      inspect(page, path.replaceAll("\\?.*|/cohorts/", "").replace('/', '-'));
    }
  }

  @Test
  void theAccessibilityCheckFindsPlantedFaults() {
    Page page = open("en", "http://127.0.0.1:" + demo.port);
    page.navigate("/login");
    page.evaluate("document.querySelector('label[for=name]').remove()");
    page.evaluate("document.querySelector('h1').style.color = '#eee'");
    assertThat(violations(page))
        .map(found -> found.split(" ", 2)[0])
        .contains("label", "color-contrast");
  }

  @Test
  void tenDashboardsShareOneStream() {
    Dashboards.tenStayLive(signIn("admin", "en"), demo.admin(), Duration.ZERO);
  }

  @Test
  void aBrowserWithoutSharedWorkersFollowsTheLogToo() {
    Page page = signIn("viewer", "en");
    page.addInitScript("delete window.SharedWorker");
    page.navigate("/cohorts/epidemic");
    assertThat(page.locator("#live")).hasText("Live");
  }

  @ParameterizedTest
  @CsvSource({"en, Check now", "pt-BR, Verificar agora"})
  void anAdministratorChecksTheSystems(String locale, String check) {
    Page page = signIn("admin", locale);
    page.click("a[href='/admin/check']");
    button(page, check).click();
    assertThat(page.locator("tbody tr")).hasCount(10);
    assertThat(page.locator("tbody .fault")).hasCount(0);
    inspect(page, "systems");
  }
}
