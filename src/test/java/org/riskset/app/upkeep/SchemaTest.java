package org.riskset.app.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.File;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.riskset.db.Schema;
import org.riskset.db.Sql;

@QuarkusTest
class SchemaTest {
  @Inject DataSource source;

  @Test
  void theVersionIsThatOfTheLastMigration() {
    assertThat(new File("db/migration").list()).hasSize(Schema.VERSION);
    assertThat(Schema.versionOf(source)).isEqualTo(Schema.VERSION);
  }

  @Test
  void everyTableIsBackedUpOrKnowinglyLeftOut() {
    List<String> tables =
        Sql.with(
            source,
            sql ->
                sql.list(
                    "select tablename from pg_tables where schemaname = 'public'",
                    row -> row.getString(1)));
    tables.removeAll(
        List.of(
            "flyway_schema_history",
            "session",
            "sign_in_attempt",
            "import_job",
            "checkpoint",
            "checkpoint_part"));
    assertThat(tables).containsExactlyInAnyOrderElementsOf(Backup.TABLES);
  }
}
