package org.riskset.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Squares;
import org.riskset.app.TestDatabase;

/** Holds a dashboard's figures to values worked out by hand. 6 January 2020 was a Monday. */
@QuarkusTest
class DashboardFiguresTest {
  private static final String OUTBREAK =
      """
      {'clock': 'date', 'minimumCell': 5, 'outcomes': [{'name': 'death', 'terminal': true}],
       'covariates': [{'name': 'region', 'type': 'category', 'levels': ['N', 'S', 'E', 'W']}],
       'population': [{'region': 'N', 'size': 10000}, {'region': 'S', 'size': 20000},
                      {'region': 'E', 'size': 10000}, {'region': 'W', 'size': 10000}]}
      """;

  private final List<String> events = new ArrayList<>();
  private int patients;

  private void enrol(int count, String day, String rest) {
    for (int i = 0; i < count; i++) {
      events.add(
          "{'type': 'entry', 'patient': 'p%d', 'at': '%s'%s}".formatted(++patients, day, rest));
    }
  }

  private void enrolIn(int count, String day, String region) {
    enrol(count, day, ", 'site': '%s ward', 'covariates': {'region': '%1$s'}".formatted(region));
  }

  private void die(int first, int last, String day) {
    IntStream.rangeClosed(first, last)
        .forEach(
            patient ->
                events.add(
                    "{'type': 'outcome', 'outcome': 'death', 'patient': 'p%d', 'at': '%s'}"
                        .formatted(patient, day)));
  }

  private Client create(String definition) {
    Client cohort = Client.admin().create(definition);
    cohort.append(events.toArray(String[]::new));
    return cohort;
  }

  /**
   * Weeks of 10, 20 and 30 entries, with 0, 2 and 6 deaths, and 7 entries in the unfinished fourth.
   */
  private Client outbreak() {
    enrolIn(10, "2020-01-06", "N");
    enrolIn(20, "2020-01-14", "N");
    enrolIn(27, "2020-01-26", "S");
    enrolIn(3, "2020-01-20", "E");
    enrolIn(7, "2020-01-28", "S");
    die(1, 2, "2020-01-19");
    die(11, 16, "2020-01-20");
    return create(OUTBREAK);
  }

  @Test
  void headlinesCompareTheLastCompleteWeekWithTheOneBefore() {
    Reader analyst = Reader.of(outbreak(), "analyst");
    assertThat(analyst.headlines(""))
        .containsExactly(
            "New patients Week to 26 Jan 2020 30 ▲ Up 10 (50%) on the week before",
            "Incidence per 100,000 14 days to 26 Jan 2020 100.0 ▲ Up 40.0 on the week before",
            "Death Week to 26 Jan 2020 6 ▲ Up 4 on the week before",
            "Under follow-up On 26 Jan 2020 52 ▲ Up 24 (86%) on the week before");
    // 10, 20 and 30 at a third, two thirds and all of 30 pixels above the line at 33.
    assertThat(analyst.markup("", "headlines")).contains("M3.0 23.0h0L80.0 13.0L157.0 3.0");
    assertThat(analyst.headlines("?to=2020-01-25"))
        .first()
        .isEqualTo("New patients Week to 19 Jan 2020 20 ▲ Up 10 on the week before");
    assertThat(analyst.headlines("?where=region%3DN"))
        .first()
        .isEqualTo("New patients Week to 26 Jan 2020 0 ▼ Down 20 (100%) on the week before");
    assertThat(analyst.headlines("?site=S+ward"))
        .first()
        .isEqualTo("New patients Week to 26 Jan 2020 27");
    assertThat(analyst.page("")).doesNotContain("Nothing is recorded after");
    assertThat(analyst.panel("?to=2020-02-09", "headlines"))
        .contains("Week to 9 Feb 2020 0 ▼ Down 7", "Nothing is recorded after 28 Jan 2020");
    assertThat(analyst.headlines("?per=day"))
        .first()
        .isEqualTo("New patients On 28 Jan 2020 7 ▲ Up 7 on the day before");
  }

  @Test
  void aChangeDoesNotGiveAWithheldCountAway() {
    enrolIn(40, "2020-01-06", "N");
    enrolIn(5, "2020-01-28", "N");
    die(1, 5, "2020-01-12");
    die(6, 7, "2020-01-19");
    die(8, 16, "2020-01-20");
    Client cohort = create(OUTBREAK);
    JsonNode weeks = cohort.grant("viewer").read("analyses/surveillance").at("/groups/0/table");
    assertThat(weeks.at("/1/outcomes/death").isNull()).isTrue();
    Reader viewer = Reader.of(cohort, "viewer");
    assertThat(viewer.headlines(""))
        .contains("Death Week to 26 Jan 2020 9 No comparison: the earlier figure is withheld");
    assertThat(viewer.headlines("?to=2020-01-19")).contains("Death Week to 19 Jan 2020 Withheld");
    assertThat(viewer.panel("", "quality"))
        .isEqualTo(
            "Data quality Only staff and analysts see data quality, because its counts are often small.");
  }

  @Test
  void aSlowCohortComparesYears() {
    enrol(4, "2021-06-30", "");
    enrol(3, "2021-07-01", "");
    enrol(6, "2022-07-01", "");
    enrol(2, "2023-06-30", "");
    enrol(1, "2023-07-10", "");
    die(1, 1, "2022-06-30");
    die(2, 4, "2023-01-05");
    assertThat(
            Reader.of(
                    create("{'clock': 'date', 'outcomes': [{'name': 'death', 'terminal': true}]}"),
                    "analyst")
                .headlines(""))
        .containsExactly(
            "New patients 365 days to 30 Jun 2023 8 ▲ Up 5 on the year before",
            "Death 365 days to 30 Jun 2023 3 ▲ Up 2 on the year before",
            "Under follow-up On 30 Jun 2023 11 ▲ Up 5 on the year before");
  }

  /** Of 20, 4 die at 0.5 months and 4 leave at 0.7. Then 2 of 12 die: 1 − 16/20 × 10/12 = 1/3. */
  @Test
  void withoutDatesTheHeadlinesComeFromTheCurve() {
    for (int patient = 1; patient <= 20; patient++) {
      boolean dies = patient <= 4 || patient == 9 || patient == 10;
      double end = patient <= 4 ? 0.5 : patient <= 8 ? 0.7 : dies ? 0.9 : 12;
      events.add("{'type': 'entry', 'patient': 'p%d', 'at': 0}".formatted(patient));
      events.add(
          "{'patient': 'p%d', 'at': %s, 'type': %s}"
              .formatted(patient, end, dies ? "'outcome', 'outcome': 'death'" : "'contact'"));
    }
    Reader analyst =
        Reader.of(
            create(
                "{'clock': 'number', 'unit': 'months', 'outcomes': [{'name': 'death', 'terminal': true}]}"),
            "analyst");
    // Greenwood's sum is 4/320 + 2/120, and the log-log limits of 2/3 are 0.396 and 0.837.
    assertThat(analyst.headlines(""))
        .containsExactly(
            "Patients With any follow-up 20",
            "Death Patients, in all of follow-up 6",
            "Risk: Death Within 12 months 33.3% 95% CI 16.3% to 60.4%");
    assertThat(analyst.surfer().get(analyst.home() + "?period=3m").text())
        .contains("no calendar period")
        .doesNotContain("key-figure");
  }

  @Test
  void thePeriodChoosesTheDaysOfCountsAndThePatientsOfCurves() {
    Client cohort = outbreak();
    Reader analyst = Reader.of(cohort, "analyst");
    analyst.post("/panels", "title=Own&q=summary%3FenteredTo%3D2020-01-06");
    analyst.post("/panels", "title=Fixed&q=summary%3FasOf%3D11");
    String query = "?from=2020-01-14&to=2020-01-20&where=region%3DN";
    assertThat(analyst.markup(query, "curve"))
        .contains(
            "analyses/kaplan-meier?enteredFrom=2020-01-14&amp;enteredTo=2020-01-20&amp;where=region%3DN")
        .contains("14 Jan 2020 to 20 Jan 2020: the patients who entered then");
    assertThat(analyst.markup(query, "entries"))
        .contains(
            "surveillance?chartFrom=2020-01-14&amp;cutoff=2020-01-20&amp;period=week&amp;where=region%3DN",
            "Week from 13 Jan 2020")
        .doesNotContain("Week from 6 Jan 2020");
    assertThat(analyst.page(query))
        .containsOnlyOnce("has its own dates")
        .containsOnlyOnce("is fixed at its own point");
    assertThat(analyst.page("/analyses/kaplan-meier?enteredFrom=2020-01-14"))
        .contains("Only patients who entered on or after 14 Jan 2020 count.");
    Matching.check(
        cohort.read("analyses/summary?enteredFrom=2020-01-14&enteredTo=2020-01-20&missing=impute"),
        "{'patients': 23, 'events': 6, 'excluded': {'where': 44}}");
    cohort.get("analyses/summary?enteredFrom=14/01/2020").refused(422, "enteredFrom");
  }

  @Test
  void aDashboardOfThePastIsNotLive() {
    Reader analyst = Reader.of(outbreak(), "analyst");
    // The first 58 positions hold the definition, and the entries of 6, 14 and 26 January.
    assertThat(analyst.headlines("?asOf=58"))
        .first()
        .isEqualTo("New patients Week to 26 Jan 2020 27 ▲ Up 7 (35%) on the week before");
    assertThat(analyst.page("?asOf=58"))
        .contains("Not live.", "kaplan-meier?asOf=58")
        .doesNotContain("id=\"live\"", "hx-get");
  }

  @Test
  void aFaultyFilterShowsItsCauseAndNoFigures() {
    Reader limited = Reader.of(outbreak(), "analyst", "N ward");
    assertThat(limited.page("")).doesNotContain("S ward");
    assertThat(limited.headlines("?to=2020-01-26"))
        .first()
        .asString()
        .startsWith("New patients Week to 26 Jan 2020 0 ");
    Map.of(
            "site=S+ward", "It cannot be",
            "where=site%3DS+ward", "no covariate",
            "where=region%3DX", "has no level",
            "where=region%3DN&where=region%3DS", "two values of Region",
            "from=2020-02-01&to=2020-01-01", "starts after its last day",
            "period=3m&from=2020-01-01", "not both",
            "asOf=2020-01-01", "log runs from",
            "per=year", "It cannot be")
        .forEach(
            (query, cause) -> {
              Client.Reply reply = limited.surfer().get(limited.home() + "?" + query);
              assertThat(reply.status()).as(query).isEqualTo(422);
              assertThat(reply.text()).contains(cause).doesNotContain("key-figure");
            });
  }

  @Test
  void aMapHasRatesAndCountsWhatItCannotPlace() {
    Client cohort = outbreak();
    cohort.put("maps/region?property=nome", Squares.of("N")).refused(422, "Did you mean");
    Matching.check(
        cohort
            .put("maps/region?property=name&source=Synthetic", Squares.of("n", "E", "W", "Sea"))
            .json(200),
        "{'matched': 3, 'levelsWithoutArea': ['S'], 'areasWithoutLevel': ['Sea'], 'properties': ['code', 'name']}");
    Reader analyst = Reader.of(cohort, "analyst");
    assertThat(analyst.panel("", "map-region"))
        .contains(
            "New patients per 100,000, 13 Jan 2020 to 26 Jan 2020. Highest: N, with 200.0.",
            "N 200.0 20 S 135.0 27 E 30.0 3 W 0.0 0",
            "Not on the map, with their patients: S (27).");
    assertThat(analyst.panel("?from=2020-01-20", "map-region"))
        .contains("20 Jan 2020 to 28 Jan 2020", "N 0.0 0 S 170.0 34 E 30.0 3");
    assertThat(analyst.panel("?where=region%3DN", "map-region"))
        .contains("N 200.0 20 S Not selected");
    assertThat(analyst.panel("?site=S+ward", "map-region"))
        .contains("N 0 S 27 E 0 W 0", "counts, not rates");
    // The headline's 50 less 20 and 27 would give E's 3 away.
    assertThat(Reader.of(cohort, "viewer").panel("", "map-region"))
        .contains("N Withheld Withheld S 135.0 27 E Withheld Withheld W 0.0 0");
    assertThat(cohort.send("DELETE", "maps/region", new byte[0]).status()).isEqualTo(204);
    assertThat(analyst.page("")).doesNotContain("panel-map");
    cohort.get("maps/region").refused(404, "no map");
  }

  @Test
  void withoutDatesAMapCountsPatients() {
    for (int patient = 1; patient <= 6; patient++) {
      String area = patient <= 3 ? "'area': 'A'" : patient <= 5 ? "'area': 'B'" : "";
      events.add(
          "{'type': 'entry', 'patient': 'p%d', 'at': 0, 'covariates': {%s}}"
              .formatted(patient, area));
      events.add("{'type': 'contact', 'patient': 'p%d', 'at': 5}".formatted(patient));
    }
    Client cohort =
        create(
            "{'clock': 'number', 'unit': 'days', 'outcomes': [{'name': 'death', 'terminal': true}], 'covariates': [{'name': 'area', 'type': 'category', 'levels': ['A', 'B', 'C']}]}");
    cohort.put("maps/area?property=name", Squares.of("A", "B", "C")).json(200);
    assertThat(Reader.of(cohort, "analyst").panel("", "map-area"))
        .contains("Highest: A, with 3.", "A 3 B 2 C 0", "for lack of a value: 1.");
  }

  @Test
  void qualityIsCountedBySite() throws SQLException {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    IntFunction<String> ago = days -> today.minusDays(days).toString();
    String whole = ", 'covariates': {'sex': 'F', 'weight': 60}";
    enrol(1, ago.apply(200), ", 'site': 'A'" + whole);
    enrol(1, ago.apply(21), ", 'site': 'A', 'covariates': {'sex': 'M'}");
    enrol(1, ago.apply(23), ", 'site': 'A'");
    enrol(1, ago.apply(10), ", 'site': 'A'" + whole);
    enrol(1, ago.apply(11), ", 'site': 'B'" + whole);
    enrol(1, ago.apply(2), ", 'site': 'B', 'covariates': {'sex': 'F'}");
    die(1, 1, ago.apply(50));
    Client cohort =
        create(
            "{'clock': 'date', 'timeZone': 'UTC', 'contactDays': 10, 'outcomes': [{'name': 'death', 'terminal': true}], 'covariates': [{'name': 'sex', 'type': 'category', 'levels': ['F', 'M']}, {'name': 'weight', 'type': 'number'}]}");
    recordEarlier(cohort, 4, 20);
    recordEarlier(cohort, 1, 80);
    // The cohort is now 100 days old. Site A's delays are 1, 3 and 10 days, and B's are 11 and 2.
    Reader analyst = Reader.of(cohort, "analyst");
    assertThat(analyst.panel("", "quality"))
        .contains(
            "Everyone 6 3 (50.0%) 3 (60.0%) 3 11 A 4 2 (50.0%) 2 (66.7%) 3 10 B 2 1 (50.0%) 1 (50.0%) 2 11",
            "Most often missing: Weight (3), Sex (1).", "without a reporting delay: 1.");
    assertThat(analyst.panel("?where=sex%3DF&from=" + ago.apply(30), "quality"))
        .contains("Everyone 3 1 (33.3%) 1 (33.3%) 10 11", "a value that the filters test: 1.");
    assertThat(Reader.of(cohort, "recorder", "B").panel("", "quality"))
        .contains("days B 2 1 (50.0%) 1 (50.0%) 2 11")
        .doesNotContain("Everyone");
    cohort.append(
        "{'type': 'change', 'patient': 'p2', 'at': '%s', 'site': 'B', 'covariates': {'weight': 70}}"
            .formatted(today));
    assertThat(analyst.panel("", "quality"))
        .contains("A 3 1 (33.3%) 1 (50.0%) 3 10 B 3 1 (33.3%) 1 (33.3%) 2 11");
  }

  /** Only the database's clock stamps an event, so the test's own log is aged as its owner. */
  private static void recordEarlier(Client cohort, int upToPosition, int days) throws SQLException {
    try (Connection database = TestDatabase.asOwner();
        Statement statement = database.createStatement()) {
      statement.execute(
          "alter table event disable trigger append_only; update event set recorded_at = recorded_at - interval '%d days' where position <= %d and cohort = (select key from cohort where id = '%s'); alter table event enable trigger append_only"
              .formatted(days, upToPosition, cohort.id()));
    }
  }

  @Test
  void withFormsAValueIsMissingOnlyOnceItsVisitIsDone() {
    enrol(3, "2020-01-01", "");
    events.add("{'type': 'contact', 'patient': 'p1', 'at': '2020-01-31'}");
    events.add(
        "{'type': 'change', 'patient': 'p2', 'at': '2020-01-31', 'covariates': {'weight': 60}}");
    Client cohort =
        create(
            """
            {'outcomes': [{'name': 'death', 'terminal': true}],
             'covariates': [{'name': 'weight', 'type': 'number'}, {'name': 'height', 'type': 'number'}],
             'forms': [{'name': 'review', 'fields': ['weight', 'height'], 'required': ['weight']}],
             'visits': [{'name': 'month1', 'day': 30, 'before': 3, 'after': 7, 'form': 'review'}]}
            """);
    assertThat(Reader.of(cohort, "analyst").panel("", "quality"))
        .contains("Everyone 3 1 (33.3%) 1 (33.3%)", "missing: Weight (1).");
  }
}
