package org.riskset.ward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.json.Json;

@QuarkusTest
class VisitsAndQueriesTest {
  private final Client cohort = Clinic.create();

  private List<String> schedule(String patient, int on) {
    return cohort
        .read("schedule?patient=%s&on=%s".formatted(patient, Clinic.date(on)))
        .get("visits")
        .valueStream()
        .map(
            visit ->
                ChronoUnit.DAYS.between(
                        LocalDate.parse(Clinic.date(0)), LocalDate.parse(visit.get("due").asText()))
                    + " "
                    + visit.get("state").asText())
        .toList();
  }

  private static List<String> queries(Client reader, String query) {
    return reader
        .read("queries" + query)
        .get("queries")
        .valueStream()
        .map(
            item ->
                item.get("cause").asText()
                    + " "
                    + item.get("field").asText()
                    + " "
                    + item.get("state").asText())
        .toList();
  }

  @Test
  void aVisitGoesThroughItsStates() {
    cohort.append(Events.event("entry", "a", 0, ""));
    assertThat(schedule("a", 26)).containsExactly("30 upcoming", "365 upcoming");
    assertThat(schedule("a", 27)).containsExactly("30 due", "365 upcoming");
    assertThat(schedule("a", 37)).containsExactly("30 due", "365 upcoming");
    assertThat(schedule("a", 38)).containsExactly("30 overdue", "365 upcoming");
    cohort.append(Events.contact("a", 50));
    assertThat(schedule("a", 740))
        .containsExactly("30 overdue", "365 overdue", "730 due", "1095 upcoming");
    cohort.append(
        Events.event("contact", "a", 60, "'visit': 'month1'"),
        Events.event("contact", "a", 600, "'visit': 'yearly'"));
    assertThat(schedule("a", 59)).containsExactly("30 overdue", "365 upcoming");
    assertThat(schedule("a", 650)).containsExactly("30 done", "365 done", "730 upcoming");
    cohort.append(Events.event("contact", "a", 690, "'visit': 'yearly'"));
    assertThat(schedule("a", 695))
        .containsExactly("30 done", "365 done", "730 done", "1095 upcoming");
    cohort
        .post("events", Events.event("contact", "a", 60, "'visit': 'month2'"))
        .refused(422, "no visit");
  }

  @Test
  void nothingFallsDueOutsideFollowUp() {
    cohort.append(
        Events.event("entry", "dead", 0, ""),
        Events.death("dead", 100),
        Events.event("entry", "back", 0, ""),
        Events.event("exit", "back", 100, ""),
        Events.event("entry", "back", 500, ""),
        Events.event("entry", "late", 380, "'origin': '" + Clinic.date(0) + "'"));
    assertThat(schedule("dead", 800)).containsExactly("30 missed");
    assertThat(schedule("back", 800)).containsExactly("30 missed", "730 overdue", "1095 upcoming");
    assertThat(schedule("late", 390)).containsExactly("365 due", "730 upcoming");
    assertThat(cohort.read("schedule?state=due,overdue").get("visits").findValuesAsText("patient"))
        .contains("back")
        .doesNotContain("dead");
  }

  @Test
  void thePagesOfTheScheduleListEveryVisitOnce() {
    cohort.append(
        IntStream.range(0, 7)
            .mapToObj(n -> Events.event("entry", "p" + n, 0, ""))
            .toArray(String[]::new));
    String path = "schedule?on=" + Clinic.date(10);
    List<JsonNode> paged = new ArrayList<>();
    for (JsonNode next = Json.number(0); !next.isNull(); ) {
      JsonNode page = cohort.read(path + "&limit=3&after=" + next);
      assertThat(page.get("visits").size()).isBetween(1, 4);
      page.get("visits").forEach(paged::add);
      next = page.get("next");
    }
    assertThat(paged).hasSize(14).containsExactlyElementsOf(cohort.read(path).get("visits"));
  }

  @Test
  void aFailedCallIsNoSignOfLife() {
    long before = cohort.append(Events.event("entry", "a", 0, ""), Events.contact("a", 10));
    long note =
        cohort
            .post("patients/a/notes", "{'kind': 'attempt', 'text': 'no answer'}")
            .json(201)
            .get("position")
            .asLong();
    assertThat(cohort.rows("")).containsExactly("a 0-10 0");
    assertThat(schedule("a", 38)).contains("30 overdue");
    Matching.check(
        cohort.read("patients/a"),
        "{'events': [{}, {}], 'actions': [{'kind': 'attempt', 'text': 'no answer'}]}");
    cohort.append(Events.event("outcome", "a", 11, "'outcome': 'death', 'basedOn': " + before));
    cohort
        .post("events", "{'type': 'retraction', 'target': %s, 'reason': 'x'}".formatted(note))
        .refused(422, "not an event");
    cohort.post("notes/" + note + "/withdrawal", "{'reason': 'wrong patient'}").json(200);
    cohort
        .post("notes/" + note + "/withdrawal", "{'reason': 'again'}")
        .refused(404, "no call attempt");
    cohort.verify();
  }

  @Test
  void whatBreaksTheGuidanceIsAcceptedAndQueried() {
    cohort.append(
        Events.event("entry", "a", 0, "'covariates': {'sex': 'M', 'pregnant': 'no'}"),
        Events.contact("a", 30));
    long heavy = cohort.append(Clinic.change("a", 100, "'weight': 170"));
    assertThat(queries(cohort, ""))
        .containsExactly(
            "not-applicable pregnant open", "required weight open", "unusual weight open");
    cohort.append(Clinic.change("a", 31, "'weight': null"));
    cohort.post("queries/" + heavy + "-weight/closure", "{'text': 'Weighed twice'}").json(200);
    cohort.post("queries/" + heavy + "-weight/answer", "{'text': 'Late'}").refused(409, "closed");
    assertThat(queries(cohort, "")).containsExactly("not-applicable pregnant open");
    assertThat(queries(cohort, "?patient=a"))
        .containsExactly("not-applicable pregnant open", "unusual weight closed");
    assertThat(queries(cohort, "?asOf=" + heavy)).hasSize(3);
    cohort.verify();
  }

  @Test
  void anAnalystAsksByPseudonymAndReadsNoText() {
    cohort.append(
        Events.event("entry", "MRN-1", 0, "'covariates': {'weight': 70}"),
        Events.contact("MRN-1", 5));
    Client analyst = cohort.grant("analyst");
    String pseudonym = analyst.read("rows").at("/rows/0/patient").asText();
    String query = "{'kind': 'query', 'text': 'Pounds?', 'field': 'weight'}";
    analyst.post("patients/MRN-1/notes", query).refused(404, "no patient");
    analyst
        .post("patients/" + pseudonym + "/notes", "{'kind': 'attempt', 'text': 'x'}")
        .refused(403, "role");
    JsonNode raised = analyst.post("patients/" + pseudonym + "/notes", query).json(201);
    cohort
        .post("queries/" + raised.get("position") + "/answer", "{'text': 'Ana says kilos'}")
        .json(200);
    assertThat(queries(analyst, "")).containsExactly("asked weight answered");
    assertThat(
            raised
                + analyst.get("queries").text()
                + analyst.get("queries?patient=" + pseudonym).text())
        .doesNotContain("MRN", "Ana", "Pounds");
    Matching.check(
        cohort.read("queries"),
        "{'queries': [{'patient': 'MRN-1', 'notes': [{'text': 'Pounds?'}, {'text': 'Ana says kilos'}]}]}");
    cohort
        .grant("recorder", "south")
        .post("queries/" + raised.get("position") + "/closure", "{'text': 'x'}")
        .refused(404, "no query");
  }

  @Test
  void datesAndTextAreInNoRowAndChoicesAreCategories() {
    cohort.append(
        Events.event("entry", "a", 0, "'covariates': {'symptoms': ['cough']}"),
        Clinic.change("a", 3, "'remarks': 'lives above the bakery', 'biopsied': '2020-01-02'"),
        Clinic.change("a", 5, "'symptoms': []"),
        Events.contact("a", 9));
    assertThat(cohort.rows("", "symptoms_fever", "symptoms_cough"))
        .containsExactly("a 0-5 0 no yes", "a 5-9 0 no no");
    assertThat(cohort.get("rows").text()).doesNotContain("remarks", "biopsied");
    cohort.get("analyses/cox?terms=biopsied").refused(422, "cannot be analysed");
    cohort.get("analyses/kaplan-meier?by=symptoms").refused(422, "symptoms_fever");
    Matching.check(
        cohort.read("patients/a").at("/events/1/covariates"),
        "{'remarks': 'lives above the bakery', 'biopsied': '2020-01-02'}");
  }

  /** A value that an outcome gives must never explain that outcome. */
  @ParameterizedTest
  @CsvSource({"5, a 0-5 1 A, a 5-9 0 B", "0, a 0-0.5 1 A, a 0.5-9 0 B"})
  void anOutcomesValuesHoldOnlyAfterIt(int day, String before, String after) {
    cohort.append(
        Events.event("entry", "a", 0, "'covariates': {'drug': 'A'}"),
        Events.event("outcome", "a", day, "'outcome': 'relapse', 'covariates': {'drug': 'B'}"),
        Events.contact("a", 9));
    assertThat(cohort.rows("event=relapse&recurrent=true", "drug")).containsExactly(before, after);
  }
}
