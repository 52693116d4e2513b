package org.riskset.bench;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.postgresql.PGConnection;
import org.riskset.app.TestDatabase;
import org.riskset.base.Words;

/** Imports, against {@code COPY} of the records that they stored. */
final class Imports {
  private static final List<String> TABLES =
      List.of("patient", "event", "event_detail", "patient_row");

  private Imports() {}

  /** Gives the last of some cohorts that it has imported, having printed the medians. */
  static Loaded measure(Stage stage, Synthetic kind, int repeats) throws Exception {
    double[] imports = new double[repeats];
    double[] copies = new double[repeats];
    Loaded cohort = null;
    try (Connection database = TestDatabase.connect(stage.database())) {
      for (int repeat = 0; repeat < repeats; repeat++) {
        settle(database);
        cohort = new Loaded(stage, kind, kind.patients);
        imports[repeat] = cohort.importSeconds;
        copies[repeat] = copy(database, cohort.client.id());
      }
      settle(database);
    }
    Figures.within(
        "Import of " + Words.of(kind), Figures.median(imports), Figures.median(copies), 2);
    return cohort;
  }

  /**
   * So that no vacuum or checkpoint, of the product or of the database, falls into a later
   * measurement.
   */
  private static void settle(Connection database) throws SQLException {
    try (Statement statement = database.createStatement()) {
      statement.execute(
          "do $$ begin while exists (select from cohort c where c.position - coalesce((select k.position from checkpoint k where k.cohort = c.key), 0) >= 20000) loop perform pg_sleep(0.1); end loop; end $$");
      statement.execute("vacuum analyze");
      statement.execute("checkpoint");
    }
  }

  /** In binary, from memory, in one transaction, under a cohort key that nothing has. */
  private static double copy(Connection database, String cohort) throws Exception {
    var copier = database.unwrap(PGConnection.class).getCopyAPI();
    List<byte[]> records = new ArrayList<>();
    for (String table : TABLES) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      copier.copyOut(
          "copy (select cohort + 1000, %s from %s where cohort = (select key from cohort where id = '%s')) to stdout (format binary)"
              .formatted(otherColumns(database, table), table, cohort),
          out);
      records.add(out.toByteArray());
    }
    settle(database);
    return Figures.seconds(
        1,
        once -> {
          database.setAutoCommit(false);
          for (int i = 0; i < TABLES.size(); i++) {
            copier.copyIn(
                "copy " + TABLES.get(i) + " from stdin (format binary)",
                new ByteArrayInputStream(records.get(i)));
          }
          database.setAutoCommit(true);
        });
  }

  private static String otherColumns(Connection database, String table) throws SQLException {
    List<String> names = new ArrayList<>();
    try (ResultSet columns = database.getMetaData().getColumns(null, "public", table, null)) {
      while (columns.next()) {
        names.add(columns.getString("COLUMN_NAME"));
      }
    }
    return String.join(", ", names.subList(1, names.size()));
  }
}
