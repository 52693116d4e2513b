package org.riskset.app.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.app.TestDatabase;
import org.riskset.app.host.DataFolder;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;

@Tag("slow")
public class EmbeddedPostgresTest {
  private static Path temporary;
  private static DataFolder folder;
  private static EmbeddedPostgres postgres;

  @BeforeAll
  static void startWhereAFirstStartWasInterrupted() throws Exception {
    temporary = TestDatabase.temporaryFolder();
    folder = DataFolder.lock(temporary.resolve("the ward's data"));
    PrivateFiles.folder(file("cluster.draft"));
    Files.writeString(file("cluster.draft/PG_VERSION"), "1");
    Files.writeString(file("password.draft"), "half");
    Files.createDirectories(file("programs-0.draft/bin"));
    postgres = EmbeddedPostgres.start(folder);
  }

  @AfterAll
  static void stop() throws Exception {
    postgres.close();
    folder.close();
    PrivateFiles.delete(temporary);
  }

  @Test
  void clearsWhatTheInterruptedStartLeft() {
    assertThat(file("")).isDirectoryNotContaining("glob:**.draft");
  }

  @ParameterizedTest
  @CsvSource({
    "fsync, on",
    "synchronous_commit, on",
    "full_page_writes, on",
    "data_checksums, on",
    "listen_addresses, 127.0.0.1",
    "unix_socket_directories, ''",
    "server_encoding, UTF8",
    "jit, off"
  })
  void isDurableAndOnLoopbackOnly(String setting, String value) throws Exception {
    assertThat(ask("show " + setting)).isEqualTo(value);
  }

  @Test
  void needsThePasswordWhichIsPrivate() throws Exception {
    Database database = postgres.database();
    assertThatThrownBy(() -> DriverManager.getConnection(database.url(), database.user(), "wrong"))
        .hasMessageContaining("password authentication failed");
    assertThat(ask("select string_agg(distinct auth_method, ',') from pg_hba_file_rules"))
        .isEqualTo("scram-sha-256");
    assertThat(Files.getPosixFilePermissions(file("password")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void keepsPatientDataOutOfItsLog() throws Exception {
    ask("create table names (name text primary key); insert into names values ('Amélia Sousa')");
    assertThatThrownBy(() -> ask("insert into names values ('Amélia Sousa')"))
        .hasMessageContaining("Sousa");
    assertThatThrownBy(() -> ask("select 'Amélia Sousa'::integer")).hasMessageContaining("Sousa");
    assertThat(Files.readString(file("server.log")))
        .contains("ready to accept connections")
        .doesNotContain("Sousa", "insert into");
  }

  @Test
  void refusesAFolderThatIsInUse() {
    assertThatThrownBy(() -> DataFolder.lock(folder.path()))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.detail().toString()).contains("Another Riskset"));
  }

  @Test
  void keepsDataOverARestartAndSignalsNoStranger() throws Exception {
    ask("create table kept as select 'São João' as name");
    postgres.close();
    Process stranger = new ProcessBuilder("sleep", "600").start();
    try {
      Files.writeString(file("cluster/postmaster.pid"), stranger.pid() + "\n");
      postgres = EmbeddedPostgres.start(folder);
      assertThat(stranger.isAlive()).isTrue();
    } finally {
      stranger.destroy();
    }
    assertThat(ask("select upper(name) from kept")).isEqualTo("SÃO JOÃO");
  }

  @Test
  void replacesAServerThatWasLeftRunning() throws Exception {
    String started = ask("select pg_postmaster_start_time()");
    postgres = EmbeddedPostgres.start(folder);
    assertThat(ask("select pg_postmaster_start_time()")).isNotEqualTo(started);
  }

  @Test
  void runsAsNobodyWhereRootHasNoNamespaces() throws Exception {
    assumeTrue(PostgresAccount.NOBODY.run("true").succeeded(), "only root can become nobody");
    postgres.close();
    postgres = EmbeddedPostgres.start(folder, PostgresAccount.NOBODY);
    assertThat(Files.getAttribute(file("cluster/postmaster.pid"), "unix:uid")).isEqualTo(65534);
    assertThat(ask("select current_user")).isEqualTo("riskset");
    postgres.close();
    postgres = EmbeddedPostgres.start(folder);
  }

  @Test
  void refusesAPathThatAShellWouldRead() throws Exception {
    try (DataFolder odd = DataFolder.lock(temporary.resolve("costs in $US"))) {
      assertThatThrownBy(() -> EmbeddedPostgres.start(odd))
          .isInstanceOfSatisfying(
              Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains("--data"));
    }
  }

  private static Path file(String name) {
    return folder.path().resolve("postgres").resolve(name);
  }

  /** Runs the SQL, and gives the first value of its answer if it has one. */
  private static String ask(String sql) throws SQLException {
    return ask(postgres.database(), sql);
  }

  public static String ask(Database database, String sql) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(database.url(), database.user(), database.password());
        Statement statement = connection.createStatement()) {
      if (!statement.execute(sql)) {
        return null;
      }
      try (ResultSet answer = statement.getResultSet()) {
        return answer.next() ? answer.getString(1) : null;
      }
    }
  }
}
