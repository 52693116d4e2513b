package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.schedule.Schedule;

/** The scheduler is given its time by the test. */
@QuarkusTest
class ScheduleTest {
  @Inject Scheduler scheduler;
  @Inject DataSource database;

  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort =
        Client.admin()
            .create(
                Ward.JSON.replace("\"followUp\"", "\"timeZone\": \"Europe/Lisbon\", \"followUp\""));
    cohort.append(Events.entry("MRN-1", 0), Events.death("MRN-1", 3));
  }

  @AfterEach
  void stopTheSchedule() {
    cohort.put("reports/r", definition(""));
  }

  private static String definition(String more) {
    return "{'id': 'r', 'title': 'Weekly', %s 'sections': [{'title': 'S', 'analysis': 'summary'}]}"
        .formatted(more);
  }

  private void makeDue(LocalDateTime time) throws SQLException {
    try (Connection connection = database.getConnection();
        PreparedStatement update =
            connection.prepareStatement("update report set next_due = ? where cohort = ?")) {
      update.setString(1, time.toString());
      update.setString(2, cohort.id());
      update.executeUpdate();
    }
  }

  private List<String> dues() {
    return cohort.read("reports/r/editions").get("editions").findValuesAsText("due");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 7 * * MON|2026-01-05T07:00|2026-01-12T07:00",
        "0 7 * * SUN|2026-01-05T07:00|2026-01-11T07:00",
        "0 7 * * 0|2026-01-05T07:00|2026-01-11T07:00",
        "30 6 * * *|2026-12-31T06:31|2027-01-01T06:30",
        "0 7 1 1,4,7,10 *|2026-01-01T07:00|2026-04-01T07:00",
        "0 0 31 * *|2026-01-31T00:00|2026-03-31T00:00",
        "0 7 * * SUN-THU|2026-01-08T07:00|2026-01-11T07:00",
        "0 7 * * sun-thu|2026-01-11T07:00|2026-01-12T07:00",
        "0 7 * * FRI-SUN|2026-01-10T07:00|2026-01-11T07:00",
        "0 7 * * MON#1|2026-01-05T07:00|2026-02-02T07:00",
        "0 7 * * FRI#4|2026-01-01T07:00|2026-01-23T07:00",
        "0 0 13 * FRI|2026-01-09T00:00|2026-01-13T00:00",
        "0 0 29 2 *|2026-01-01T00:00|2028-02-29T00:00",
        "*/15 * * * *|2026-01-01T00:14:59.9|2026-01-01T00:15"
      })
  void cronOnPaper(String cron, LocalDateTime from, LocalDateTime next) {
    assertThat(Schedule.parse(cron).after(from)).isEqualTo(next);
  }

  @ParameterizedTest
  @ValueSource(strings = {"weekly", "0 7 * *", "0 0 7 * * MON", "61 7 * * *", "0 0 30 2 *"})
  void aScheduleThatNamesNoTimeIsRefused(String cron) {
    cohort.post("reports", definition("'schedule': '" + cron + "',")).refused(422, "names no time");
  }

  /** Lisbon has 01:00 to 02:00 twice on 25 October 2020, from 00:00 and from 01:00 UTC. */
  @Test
  void theNextInstantIsNeverPastInAnHourThatRepeats() {
    assertThat(
            Schedule.parse("*/15 * * * *")
                .after(Instant.parse("2020-10-25T01:20:00Z"), ZoneId.of("Europe/Lisbon")))
        .isEqualTo("2020-10-25T01:30:00Z");
  }

  @Test
  void severalNodesIssueEachMissedEditionOnce() {
    Instant due =
        Instant.parse(
            cohort
                .post("reports", definition("'schedule': '0 7 * * MON',"))
                .json(201)
                .get("nextDue")
                .asText());
    ZonedDateTime first = due.atZone(ZoneId.of("Europe/Lisbon"));
    assertThat(first.getDayOfWeek() + " " + first.toLocalTime()).isEqualTo("MONDAY 07:00");
    scheduler.catchUp(due.minusSeconds(1));
    assertThat(dues()).isEmpty();
    Stream.generate(
            () ->
                CompletableFuture.runAsync(
                    () -> scheduler.catchUp(first.plusWeeks(2).toInstant()),
                    task -> new Thread(task).start()))
        .limit(3)
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(dues())
        .isEqualTo(
            Stream.of(2, 1, 0)
                .map(weeks -> first.plusWeeks(weeks).toLocalDateTime().toString())
                .toList());
  }

  /** In Lisbon 01:30 does not exist on 29 March 2099, and comes twice on 25 October. */
  @ParameterizedTest
  @CsvSource({"2099-03-29T01:30, 2099-03-29T01:30:00Z", "2099-10-25T01:30, 2099-10-25T00:30:00Z"})
  void aChangeOfOffsetNeitherSkipsNorRepeats(LocalDateTime local, Instant due) throws SQLException {
    cohort.post("reports", definition("'schedule': '30 1 * * *',")).json(201);
    makeDue(local);
    scheduler.catchUp(due.minusSeconds(1));
    assertThat(dues()).isEmpty();
    scheduler.catchUp(due);
    scheduler.catchUp(due.plus(Duration.ofHours(3)));
    assertThat(dues()).containsExactly(local.toString());
  }

  @Test
  void aLateEditionShowsTheLogAsItWasWhenDue() throws SQLException {
    cohort.post("reports", definition("'schedule': '0 7 1 1 *',")).json(201);
    Instant due = Instant.parse(cohort.read("events?after=2").at("/events/0/recordedAt").asText());
    cohort.append(Events.entry("later", 0), Events.death("later", 5));
    makeDue(LocalDateTime.ofInstant(due, ZoneId.of("Europe/Lisbon")));
    scheduler.catchUp(Instant.now());
    Matching.check(
        cohort.read("reports/r/editions/1"),
        "{'position': 3, 'sections': [{'result': {'events': 1}}]}");
  }

  @ParameterizedTest
  @CsvSource({"* 7 * * MON, more than one edition an hour", "0 7 1-7 * MON, MON#1"})
  void thePageWarnsAndShowsTheNextTimesBeforeItSaves(String cron, String warning) {
    cohort.post("reports", definition("")).json(201);
    Surfer analyst = new Surfer(cohort);
    analyst.signIn(cohort.addPerson("analyst"), Surfer.PASSWORD);
    String path = "/cohorts/" + cohort.id() + "/reports/r";
    String form =
        "title=T&sections=1&section0=S&section0analysis=summary&frequency=cron&cron=" + cron;
    assertThat(analyst.post(path, form).text())
        .contains(warning, "the next editions are due", "07:00");
    Matching.check(cohort.read("reports/r"), "{'schedule': null, 'warnings': []}");
    assertThat(analyst.post(path, form + "&confirmed=" + cron).status()).isEqualTo(303);
    assertThat(cohort.read("reports/r").at("/warnings/0").asText()).contains(warning);
  }
}
