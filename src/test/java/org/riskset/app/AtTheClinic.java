package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.riskset.Client;

/** A synthetic clinic in the browser. No test lets a name or a note into a URL or a title. */
abstract class AtTheClinic extends InBrowser {
  /** Every invented name and every note has this word. */
  static final String MARKER = "Synthetic";

  static final String CPF = "529.982.247-25";
  final LocalDate today = LocalDate.now(ZoneOffset.UTC);

  private static final int TABLET = 820;
  private static final int PHONE = 375;
  private static final String DEFINITION =
      """
      {'name': 'Synthetic clinic', 'timeZone': 'UTC',
       'identifiers': [{'name': 'fullName', 'label': 'Full name', 'kind': 'name'},
         {'name': 'cpf', 'label': 'CPF', 'kind': 'cpf', 'unique': true}, {'name': 'phone', 'label': 'Telephone', 'kind': 'phone'}],
       'covariates': [
         {'name': 'weight', 'label': 'Weight', 'type': 'number', 'unit': 'kg', 'min': 1, 'max': 400, 'usual': [35, 150], 'help': 'Without shoes'},
         {'name': 'height', 'label': 'Height', 'type': 'number', 'unit': 'cm'},
         {'name': 'bmi', 'label': 'BMI', 'type': 'formula', 'expression': 'weight / (height / 100) ^ 2'},
         {'name': 'sex', 'label': 'Sex', 'type': 'category', 'levels': ['F', 'M'], 'labels': {'F': 'Female', 'M': 'Male'}},
         {'name': 'pregnant', 'label': 'Pregnant', 'type': 'category', 'levels': ['no', 'yes'], 'showIf': ['sex=F']},
         {'name': 'care', 'label': 'Care', 'type': 'category', 'levels': ['home', 'ward']},
         {'name': 'symptoms', 'label': 'Symptoms', 'type': 'choices', 'levels': ['fever', 'cough']},
         {'name': 'biopsied', 'label': 'Biopsy', 'type': 'date'}, {'name': 'remarks', 'label': 'Remarks', 'type': 'text'}],
       'outcomes': [{'name': 'death', 'terminal': true}, {'name': 'relapse', 'label': 'Relapsed', 'terminal': false}],
       'forms': [{'name': 'review', 'label': 'Review', 'fields': ['weight', 'pregnant', 'symptoms', 'remarks'], 'required': ['weight']}],
       'visits': [{'name': 'month1', 'label': 'First month', 'day': 30, 'before': 3, 'after': 7, 'form': 'review'},
         {'name': 'yearly', 'label': 'Yearly review', 'day': 365, 'every': 365, 'before': 30, 'after': 30, 'form': 'review'}]}
      """;

  private final List<String> exposed = new ArrayList<>();
  Client clinic;
  String pages;

  /** C1 is due today, C2 is overdue, and C3 has nothing due and an open query. */
  @BeforeEach
  void openTheClinic() {
    clinic = demo.admin().create(DEFINITION);
    epidemic = clinic;
    pages = "/cohorts/" + clinic.id();
    clinic.append(
        entry("C1", 30, "North", "'Beatriz Synthetic', 'cpf': '" + CPF + "'", "F", "ward"),
        entry("C2", 60, "North", "'Duarte Synthetic'", "M", "ward"),
        entry("C3", 10, "South", "'Helena Synthetic'", "F", "home"),
        "{'type': 'change', 'patient': 'C3', 'at': '%s', 'covariates': {'weight': 170}}"
            .formatted(today.minusDays(2)));
  }

  private String entry(String id, int daysAgo, String site, String name, String sex, String care) {
    return """
        {'type': 'entry', 'patient': '%s', 'at': '%s', 'born': '1960-03-04', 'site': '%s',
         'identifiers': {'phone': '555 0100', 'fullName': %s},
         'covariates': {'weight': 70, 'height': 160, 'sex': '%s', 'care': '%s'}}
        """
        .formatted(id, today.minusDays(daysAgo), site, name, sex, care);
  }

  @AfterEach
  void nothingPrivateWasExposed() throws IOException {
    exposed.add(demo.output());
    assertThat(String.join("\n", exposed))
        .doesNotContainIgnoringCase(MARKER)
        .doesNotContain("529.982", "555%200100", "555+0100");
  }

  /** Signs a nurse in, who lands on Today. */
  Page nurse(String locale) {
    Page page = signIn("recorder", locale);
    page.context().onRequest(request -> exposed.add(request.url()));
    return page;
  }

  /** The patient's events, without the staff's actions. */
  List<JsonNode> events(String patient) {
    return clinic
        .read("patients/" + patient)
        .get("events")
        .valueStream()
        .filter(event -> event.has("at"))
        .toList();
  }

  JsonNode lastEvent(String patient) {
    List<JsonNode> events = events(patient);
    return events.get(events.size() - 1);
  }

  /**
   * Pictures a page at a tablet's width and at a phone's, where it must not scroll sideways. The
   * accessibility check is slow, so each language takes one of the widths.
   */
  void inspectOnDevices(Page page, String name) {
    page.waitForLoadState();
    exposed.add(page.title());
    exposed.add(
        page.evaluate(
                "[...document.querySelectorAll('a, form')].map(e => e.getAttribute('href') ?? e.getAttribute('action')).join()")
            .toString());
    String language = page.getAttribute("html", "lang");
    for (int width : new int[] {TABLET, PHONE}) {
      page.setViewportSize(width, 1000);
      page.evaluate("scrollTo(0, 0)");
      String picture = "ward-" + name + "-" + width;
      if (language.equals("en") == (width == TABLET)) {
        inspect(page, picture);
      } else {
        photograph(page, picture);
      }
      assertThat(page.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(width);
    }
    page.setViewportSize(1280, 720);
  }
}
