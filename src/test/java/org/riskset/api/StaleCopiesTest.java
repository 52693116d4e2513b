package org.riskset.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URLEncoder;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;

/** A change made to an old copy must not undo a colleague's. */
@QuarkusTest
class StaleCopiesTest {
  private static final Pattern INPUT =
      Pattern.compile("<input[^>]* name=\"(?!csrf)(\\w+)\"[^>]* value=\"([^\"]+)\"");

  private Client cohort;
  private String definition;

  @BeforeEach
  void createCohort() {
    cohort =
        Client.admin()
            .create(
                "{\"id\": \"ward\", \"outcomes\": [{\"name\": \"death\", \"terminal\": true}]}");
    definition = "/api/v1/cohorts/" + cohort.id();
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'First', 'sections': [{'title': 'All', 'analysis': 'summary'}]}")
        .json(201);
  }

  private ObjectNode copy(String path) {
    return (ObjectNode) cohort.read(path);
  }

  @Test
  void aDefinitionFromBeforeItsLastChangeIsRefused() {
    ObjectNode stale = copy(definition);
    cohort.append(Events.event("entry", "a", 0, ""));
    String stricter = stale.deepCopy().put("minimumCell", 10).toString();
    cohort.put(definition, stricter).json(200);
    cohort.put(definition, stricter).json(200);
    cohort.put(definition, stale.put("name", "Renamed").toString()).refused(409, "has changed");
    cohort.put(definition, copy(definition).put("name", "Renamed").toString()).json(200);
    Matching.check(cohort.read(definition), "{'name': 'Renamed', 'minimumCell': 10}");
  }

  @Test
  void aReportFromBeforeItsLastChangeIsRefused() {
    ObjectNode stale = copy("reports/r");
    cohort.post("reports/r/editions", "").json(201);
    String portuguese = stale.deepCopy().put("language", "pt").toString();
    cohort.put("reports/r", portuguese).json(200);
    cohort.put("reports/r", portuguese).json(200);
    cohort.put("reports/r", stale.put("title", "Second").toString()).refused(409, "has changed");
    cohort.put("reports/r", copy("reports/r").put("title", "Second").toString()).json(200);
    Matching.check(cohort.read("reports/r"), "{'title': 'Second', 'language': 'pt'}");
  }

  @Test
  void bothFormsAreGuarded() {
    Surfer browser = new Surfer(cohort);
    browser.signIn(cohort.addPerson("admin"), Surfer.PASSWORD);
    String settings = "/cohorts/" + cohort.id() + "/settings";
    String series = "/cohorts/" + cohort.id() + "/reports/r";
    String staleSettings = inputs(browser.get(settings).text());
    String staleSeries = inputs(browser.get(series).text());
    cohort.put(definition, copy(definition).put("minimumCell", 10).toString()).json(200);
    cohort.put("reports/r", copy("reports/r").put("title", "Second").toString()).json(200);
    assertThat(browser.post(settings, staleSettings).text()).contains("definition has changed");
    assertThat(browser.post(series, staleSeries).text()).contains("report has changed");
    Matching.check(cohort.read(definition), "{'minimumCell': 10}");
    Matching.check(cohort.read("reports/r"), "{'title': 'Second'}");
    assertThat(browser.post(settings, inputs(browser.get(settings).text())).status())
        .isEqualTo(303);
    assertThat(browser.post(series, inputs(browser.get(series).text())).status()).isEqualTo(303);
  }

  private static String inputs(String page) {
    return INPUT
        .matcher(page)
        .results()
        .map(input -> input.group(1) + "=" + URLEncoder.encode(input.group(2), UTF_8))
        .collect(Collectors.joining("&"));
  }
}
