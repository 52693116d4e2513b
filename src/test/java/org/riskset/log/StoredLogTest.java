package org.riskset.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.log.store.Heads;
import org.riskset.log.store.LogQueries;

/** The tables themselves, as someone with a database account finds them. */
@QuarkusTest
class StoredLogTest {
  @Inject DataSource source;
  private Client cohort;
  private String own;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        Events.event("entry", "MRN-7", 0, "'born': '1951-02-03', 'covariates': {'drug': 'A'}"),
        Events.event("change", "MRN-7", 4, "'covariates': {'drug': 'B'}"),
        Events.event("exit", "MRN-7", 9, "'reason': 'moved to Faro'"));
    own = " where cohort = (select key from cohort where id = '" + cohort.id() + "')";
  }

  private void execute(String commands) throws SQLException {
    try (Connection connection = TestDatabase.asOwner();
        Statement statement = connection.createStatement()) {
      statement.execute(commands);
    }
  }

  private List<String> texts(String query) {
    return Sql.with(source, sql -> sql.list(query, row -> row.getString(1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"update event set type = 'x'", "delete from event", "truncate event"})
  void theDatabaseRefusesToAlterTheLog(String command) {
    assertThatThrownBy(() -> execute(command)).hasMessageContaining("append-only");
  }

  @Test
  void whatIdentifiesAPersonIsOnlyBesideTheLog() {
    assertThat(String.join("", texts("select event::text from event" + own)))
        .contains("2020-01-10")
        .doesNotContain("MRN-7", "1951-02", "Faro");
  }

  @Test
  void theRowsAreStoredWithTheirEvents() {
    assertThat(
            texts(
                "select concat_ws(' ', start, stop, covariates->>'drug', covariates->>'firstDrug') from cohort_row where cohort = '"
                    + cohort.id()
                    + "' order by start"))
        .containsExactly("0 4 A A", "4 9 B A");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          update event set recorded_by = 'x' %s and position = 3 | position 3 does not match its hash
          delete from event %s and position = 3                  | position 3 is missing
          delete from event %s and position = 4                  | do not match the head
          update patient set id = 'MRN-8' %s                     | of position 2 has been altered
          update event_detail set reason = 'x' %s and position = 4 | of position 4 has been altered
          update patient_row set stop = stop + 1 %s | stored rows differ
          update event set payload = '{}' %s and position = 1 | position 1 does not match its hash
          """)
  void verificationSaysWhereTheTablesWereAltered(String command, String words) throws SQLException {
    cohort.verify();
    execute(
        "alter table event disable trigger append_only; "
            + command.formatted(own)
            + "; alter table event enable always trigger append_only");
    JsonNode verdict = cohort.read("verification");
    assertThat(verdict.get("ok").asBoolean()).isFalse();
    assertThat(verdict.get("problem").asText()).contains(words);
  }

  /** The value is that of {@code printf '\0\0\0\1a\377\377\377\377\0\0\0\00212' | sha256sum}. */
  @Test
  void aDigestIsOfLengthsAndParts() {
    assertThat(Digest.of("a", null, 12))
        .hasToString("2eaea862a4887b3caa0e37d36249b710cdca2cdf9a6cb7fc23210c42cd374b9c");
  }

  /**
   * The planner takes a cohort that its statistics lack for an empty one, which any index would
   * serve.
   */
  @Test
  void aCohortNewerThanTheStatisticsIsNotScanned() throws SQLException {
    String[] entries =
        IntStream.range(0, 3000).mapToObj(i -> Events.entry("p" + i, 0)).toArray(String[]::new);
    cohort.append(entries);
    execute("analyze");
    Client later = Client.admin().create(Ward.JSON);
    later.append(entries);
    List<String> ids = IntStream.range(0, 20).mapToObj(i -> "p" + i).toList();
    long visited =
        Sql.inTransaction(
            source,
            sql -> {
              sql.update("set local plan_cache_mode = force_custom_plan");
              String count =
                  "select sum(pg_stat_get_xact_tuples_returned(oid)) from pg_class where relnamespace = 'public'::regnamespace";
              long before = sql.first(count, row -> row.getLong(1)).orElseThrow();
              LogQueries queries = new LogQueries(sql, new Heads().lock(sql, later.id()).head());
              assertThat(queries.named(ids).patients()).hasSize(20);
              assertThat(queries.patients(IntStream.range(0, 20).toArray())).hasSize(20);
              assertThat(queries.event(7)).isPresent();
              assertThat(queries.cohortEvents()).hasSize(1);
              return sql.first(count, row -> row.getLong(1)).orElseThrow() - before;
            });
    assertThat(visited).isBetween(80L, 500L);
  }
}
