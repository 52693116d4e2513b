package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.within;
import static org.riskset.intake.Xlsx.row;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.intake.Xlsx;

/**
 * Awkward files, from upload to curve, by clicks alone. They are made from the samples, and the
 * expected survival is that of {@code survfit} on the samples as they are (survival 3.5-3).
 */
class ImportPagesIT extends InBrowser {
  private static List<String[]> sample(String name) {
    return Client.resource("samples/" + name + "/data.csv")
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }

  private static void upload(Page page, String name, byte[] content) {
    page.setInputFiles("#file", new FilePayload(name, "application/octet-stream", content));
  }

  /** Picks the choice that starts with some words, of the question that has some others. */
  static void answer(Page page, String question, String choice) {
    page.locator("fieldset")
        .filter(new Locator.FilterOptions().setHas(page.locator("legend").getByText(question)))
        .getByLabel(Pattern.compile("^\\s*" + choice))
        .check();
  }

  /** Presses a button, and waits for the page's next step. */
  static void press(Page page, String name) {
    page.waitForResponse(
        response -> response.request().method().equals("POST"), () -> button(page, name).click());
    assertThat(page.locator(".htmx-request, .htmx-swapping, .htmx-settling")).hasCount(0);
  }

  private static void hasCurve(String cohort, String times, double... survival) {
    JsonNode table =
        demo.admin()
            .cohort(cohort)
            .read("analyses/kaplan-meier?times=" + times)
            .at("/groups/0/table");
    org.assertj.core.api.Assertions.assertThat(
            table.valueStream().mapToDouble(row -> row.get("estimate").asDouble()).toArray())
        .containsExactly(survival, within(1e-9));
  }

  /** As a spreadsheet set to the United States keeps a date that was typed day-first. */
  private static Object typed(String iso) {
    LocalDate date = iso.isEmpty() ? null : LocalDate.parse(iso);
    return date == null
        ? null
        : date.getDayOfMonth() > 12
            ? DateTimeFormatter.ofPattern("dd/MM/yyyy").format(date)
            : LocalDate.of(date.getYear(), date.getDayOfMonth(), date.getMonthValue());
  }

  @Test
  void aPortugueseWorkbookWithSwappedDatesADateOfDeathAndATotal() {
    List<List<Object>> rows = new ArrayList<>();
    rows.add(row("Programa de transplante cardíaco"));
    rows.add(row());
    rows.add(
        row(
            "Nº do processo",
            "Data de nascimento",
            "Data de inclusão",
            "Data do transplante",
            "Última consulta",
            "Óbito",
            "Data do óbito",
            "Idade"));
    for (String[] cells : sample("heart")) {
      boolean dead = cells[5].equals("1");
      rows.add(
          row(
              cells[0],
              typed(cells[1]),
              typed(cells[2]),
              typed(cells[3]),
              typed(dead ? cells[2] : cells[4]),
              dead ? "Sim" : "Não",
              typed(dead ? cells[4] : ""),
              cells[6].replace('.', ',') + " anos"));
    }
    rows.add(row("Total", null, null, null, null, 75));
    Page page = signIn("admin", "pt-PT");
    page.navigate("/new");
    upload(page, "Transplantes.xlsx", new Xlsx().sheet("Doentes", rows, "A1:H1").bytes());
    answer(page, "trocou o dia e o mês", "Sim");
    inspect(page, "file-swapped");
    press(page, "Continuar");
    answer(page, "\"Data do transplante\" é o momento", "Uma mudança");
    press(page, "Continuar");
    assertThat(page.locator("#reading"))
        .containsText(
            "103 doentes, 75 óbitos, com seguimento de 0 a 1\u00A0799 dias (mediana 89).");
    assertThat(page.locator("#reading svg:visible")).hasCount(4);
    inspect(page, "file-read-back");
    button(page, "Criar a coorte e importar").click();
    page.getByText("Ver a curva de Kaplan-Meier").click();
    assertThat(page.locator(".reading")).containsText("75");
    hasCurve("transplantes", "100,365,1000", 0.494008259840, 0.321224014934, 0.205081358438);
  }

  @Test
  void visitsWithMeaninglessHeadersAndValuesBelowALimit() {
    String file =
        "V1;V2;V3;V4;V5;V6;V7\n"
            + sample("pbc").stream()
                .map(
                    cells ->
                        String.join(
                                ";",
                                cells[0],
                                cells[1],
                                cells[2],
                                cells[3],
                                cells[4],
                                cells[5],
                                Double.parseDouble(cells[6]) < 0.5 ? "<0.5" : cells[6])
                            .replace('.', ','))
                .collect(Collectors.joining("\r\n"));
    Page page = signIn("admin", "en");
    page.navigate("/new");
    upload(page, "liver.csv", file.getBytes(Charset.forName("windows-1252")));
    for (String[] step :
        new String[][] {
          {"identifies the patient", "V1"},
          {"What is a row", "A visit"},
          {"time of the visit", "V2"}
        }) {
      answer(page, step[0], step[1]);
      press(page, "Continue");
    }
    answer(page, "who had the outcome", "V4");
    answer(page, "when follow-up ended", "V3");
    inspect(page, "file-columns");
    press(page, "Continue");
    answer(page, "\"0\" in \"V4\" mean? Rows with it: 1073 of 1945", "No outcome");
    page.locator(".question")
        .filter(new Locator.FilterOptions().setHasText("\"1\" in \"V4\""))
        .getByLabel("Or another outcome")
        .fill("transplant");
    answer(page, "\"2\" in \"V4\"", "Death");
    inspect(page, "file-codes");
    press(page, "Continue");
    assertThat(page.locator("#reading")).hasCount(0);
    answer(page, "In which unit", "Days");
    answer(page, "curve to show", "Death");
    press(page, "Continue");
    assertThat(page.locator("#problems")).containsText("rows: \"V7\" has values beyond a limit");
    answer(page, "beyond a limit", "Half");
    press(page, "Check again");
    assertThat(page.locator("#reading"))
        .containsText(
            "312 patients, 140 deaths, 29 events of transplant, followed for 41 to 5,225 days");
    inspect(page, "file-visits");
    button(page, "Create the cohort and import").click();
    assertThat(page.locator("#job")).containsText("New patients: 312");
    hasCurve("liver", "100,365,1826", 0.987179487179, 0.929487179487, 0.711694629513);
  }

  @Test
  void twoSheetsWithARowOfUnitsAndMergedCells() {
    Xlsx book = new Xlsx().sheet("Read me", List.of(row("Monoclonal gammopathy, by sex")));
    for (String sex : List.of("F", "M")) {
      List<List<Object>> rows =
          new ArrayList<>(
              List.of(
                  row("Patient", "Sex", "Age", "Follow-up", "Status"),
                  row(null, null, "(years)", "(months)")));
      sample("mgus").stream()
          .filter(cells -> cells[2].equals(sex))
          .forEach(
              cells ->
                  rows.add(
                      row(
                          cells[0] + "_x000D_",
                          rows.size() == 2 ? sex : null,
                          Integer.parseInt(cells[1]),
                          Integer.parseInt(cells[6]),
                          cells[7].equals("1") ? "Dead" : "Alive")));
      book.sheet(sex, rows, "B3:B" + rows.size());
    }
    Page page = signIn("admin", "en");
    page.navigate("/new");
    upload(page, "mgus.xlsx", book.bytes());
    answer(page, "Which sheet", "All those");
    press(page, "Continue");
    assertThat(page.locator("#reading"))
        .containsText("1,384 patients, 963 deaths, followed for 1 to 424 months");
    press(page, "Create the cohort and import");
    assertThat(page.locator("[role=alert]").last()).containsText("already a cohort");
    page.fill("#cohort-id", "gammopathy");
    button(page, "Create the cohort and import").click();
    assertThat(page.locator("#job")).containsText("New patients: 1384");
    hasCurve("gammopathy", "12,60,240", 0.874920554673, 0.661499971776, 0.186888849507);
    Matching.check(
        demo.admin().cohort("gammopathy").read("analyses/kaplan-meier?by=Sex"),
        "{'groups': [{'patients': 631}, {'patients': 753}]}");
  }

  @Test
  void problemsAreMendedWhereTheyAreShown() {
    Client cohort =
        demo.admin()
            .create(
                "{'covariates': [{'name': 'sex', 'type': 'category', 'levels': ['F', 'M']}], 'outcomes': [{'name': 'death', 'terminal': true}]}");
    List<String> values = new ArrayList<>(Collections.nCopies(212, "Ignorado"));
    values.addAll(List.of("Fem", "Fem", "Intersex", "M", "F"));
    String file =
        "id,entry,last seen,status,sex\n"
            + IntStream.range(0, values.size())
                .mapToObj(
                    i ->
                        "p%s,2020-01-15,2020-02-%02d,%s,%s\n"
                            .formatted(
                                i,
                                i == 216 ? 30 : 1 + i % 28,
                                i % 2 == 0 ? "dead" : "alive",
                                values.get(i)))
                .collect(Collectors.joining());
    Page page = signIn("admin", "en");
    page.navigate("/cohorts/" + cohort.id() + "/import");
    upload(page, "week.csv", file.getBytes(UTF_8));
    assertThat(page.locator("#problems"))
        .containsText("212 rows: \"Ignorado\" is not a level of sex.");
    inspect(page, "file-problems");
    assertThat(page.locator("#problems")).containsText("Rows: 2, 3, 4, 5, 6 and 207 more");
    org.assertj.core.api.Assertions.assertThat(
            page.waitForDownload(button(page, "Download the problems")::click).suggestedFilename())
        .isEqualTo("problems.xlsx");
    answer(page, "\"Ignorado\"", "A missing value");
    answer(page, "\"Fem\"", "The level \"F\"");
    answer(page, "\"Intersex\"", "A new level");
    press(page, "Check again");
    assertThat(page.locator("#problems .notice")).hasCount(1);

    page.click("#decisions summary");
    page.getByLabel("\"Fem\" in \"sex\"").selectOption("missing");
    press(page, "Import without the patients with problems (1)");
    assertThat(page.locator("[role=alert]").last()).containsText("nothing was stored");
    page.click("#decisions summary");
    page.getByLabel("\"Fem\" in \"sex\"").selectOption("level:F");
    inspect(page, "file-decisions");
    press(page, "Read the file again");
    button(page, "Import without the patients with problems (1)").click();
    assertThat(page.locator("#job"))
        .containsText("New patients: 216. Corrections: 0. Patients left out: 1.");
    Matching.check(
        cohort.read("analyses/kaplan-meier?by=sex"),
        "{'excluded': {'missing': 212}, 'groups': [{'group': 'F', 'patients': 2}, {'group': 'M', 'patients': 1}, {'group': 'Intersex', 'patients': 1}]}");
  }
}
