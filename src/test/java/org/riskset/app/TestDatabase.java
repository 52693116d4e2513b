package org.riskset.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.ConfigProvider;
import org.riskset.TestProvider;
import org.riskset.app.host.DataFolder;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.db.PrivateFiles;
import org.riskset.db.Schema;
import org.riskset.db.Sql;
import org.riskset.log.erasure.ErasureLedger;
import org.riskset.source.FhirStandIn;
import org.riskset.source.RedcapStandIn;
import org.riskset.source.StandIn;

/** Gives a {@code @QuarkusTest} the product's own embedded PostgreSQL, in a temporary folder. */
public final class TestDatabase implements QuarkusTestResourceLifecycleManager {
  public static final String ADMIN_TOKEN = "admin-token-for-tests-only";

  private TestProvider provider;
  private RedcapStandIn redcap;
  private FhirStandIn fhir;
  private DataFolder folder;
  private EmbeddedPostgres postgres;

  /** A new folder that PostgreSQL's account can enter, also when the tests run as root. */
  public static Path temporaryFolder() throws IOException {
    return Files.setPosixFilePermissions(
        Files.createTempDirectory("riskset-test-").toRealPath(),
        PosixFilePermissions.fromString("rwx--x--x"));
  }

  @Override
  public Map<String, String> start() {
    try {
      folder = DataFolder.lock(temporaryFolder());
      postgres = EmbeddedPostgres.start(folder);
      Map<String, String> properties = new HashMap<>(restricted(postgres.database()).properties());
      properties.put("test.data-folder", folder.path().toString());
      properties.put("riskset.admin-token", ADMIN_TOKEN);
      properties.put("riskset.data-folder", folder.path().toString());
      properties.put("riskset.erasures-file", ErasureLedger.in(folder.path()).file().toString());
      int port = EmbeddedPostgres.freePort();
      properties.put("quarkus.http.test-port", "" + port);
      properties.put("riskset.public-url", "http://localhost:" + port);
      properties.put("quarkus.mailer.from", "riskset@example.org");
      properties.put("quarkus.mailer.host", "127.0.0.1");
      properties.put("quarkus.mailer.port", "" + EmbeddedPostgres.freePort());
      provider = new TestProvider();
      properties.putAll(provider.settings());
      properties.put("quarkus.http.body.uploads-directory", folder.freshUploads().toString());
      properties.put("riskset.source.inbox.kind", "folder");
      properties.put("riskset.source.inbox.path", folder.path().resolve("inbox").toString());
      properties.put("riskset.source.inbox.quiet-time", "1ms");
      redcap = new RedcapStandIn("id\n");
      fhir = new FhirStandIn("");
      for (Map<String, String> source :
          List.of(redcap.declaration("study"), fhir.declaration("ehr"))) {
        source.forEach((variable, value) -> properties.put(property(variable), value));
      }
      return properties;
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException("The test database did not start", failure);
    }
  }

  private static String property(String variable) {
    return String.join(".", variable.toLowerCase(Locale.ROOT).split("_", 4)).replace('_', '-');
  }

  /** Gives the servers of the sources "study" and "ehr" to a test that has fields for them. */
  @Override
  public void inject(TestInjector injector) {
    injector.injectIntoFields(redcap, new TestInjector.MatchesType(RedcapStandIn.class));
    injector.injectIntoFields(fhir, new TestInjector.MatchesType(FhirStandIn.class));
  }

  /** So that every test shows the documented grants to be enough. */
  private static Database restricted(Database owner) {
    owner.use(
        source -> {
          Schema.migrate(source, Schema.VERSION);
          Sql.transaction(
              source, sql -> sql.update("create role service login password 'service'"));
          Schema.grant(source, "service");
          return source;
        });
    return new Database(owner.url(), "service", "service");
  }

  /** To the database of a {@code @QuarkusTest}, with the rights that the service lacks. */
  public static Connection asOwner() throws SQLException {
    try {
      return connect(
          embeddedIn(
              Path.of(ConfigProvider.getConfig().getValue("test.data-folder", String.class))));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The tables that have some text, in a text column or among the bytes of a binary one. */
  public static List<String> tablesWith(String text) throws SQLException {
    String pattern =
        text.toLowerCase(Locale.ROOT) + "|" + HexFormat.of().formatHex(text.getBytes(UTF_8));
    List<String> tables = new ArrayList<>();
    try (Connection connection = asOwner();
        ResultSet found =
            connection
                .createStatement()
                .executeQuery(
                    "select tablename from pg_tables where schemaname = 'public' and query_to_xml(format('select 1 from %I t where lower(t::text) ~ %L', tablename, '"
                        + pattern
                        + "'), false, true, '')::text <> ''")) {
      while (found.next()) {
        tables.add(found.getString(1));
      }
    }
    return tables;
  }

  @Override
  public void stop() {
    try {
      if (provider != null) {
        provider.close();
      }
      Stream.of(redcap, fhir).filter(Objects::nonNull).forEach(StandIn::close);
      if (postgres != null) {
        postgres.close();
      }
      if (folder != null) {
        folder.close();
        PrivateFiles.delete(folder.path());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Deletes a folder, after ending any PostgreSQL that a killed product left running in it. */
  public static void delete(Path folder) throws IOException {
    killPostgresIn(folder);
    PrivateFiles.delete(folder);
  }

  /** Each data folder has its own copy of the programs, so their path identifies the processes. */
  static void killPostgresIn(Path folder) {
    ProcessHandle.allProcesses()
        .filter(process -> Path.of(process.info().command().orElse("")).startsWith(folder))
        .forEach(ProcessHandle::destroyForcibly);
  }

  /**
   * The running embedded database of a data folder, as PostgreSQL's own programs take it from the
   * environment.
   */
  public static Map<String, String> embeddedIn(Path folder) throws IOException {
    return Map.of(
        "PGHOST",
        "127.0.0.1",
        "PGPORT",
        Files.readAllLines(folder.resolve("postgres/cluster/postmaster.pid")).get(3),
        "PGDATABASE",
        "postgres",
        "PGUSER",
        "riskset",
        "PGPASSWORD",
        Files.readString(folder.resolve("postgres/password")).strip());
  }

  public static Connection connect(Map<String, String> database) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + database.get("PGPORT") + "/" + database.get("PGDATABASE"),
        database.get("PGUSER"),
        database.get("PGPASSWORD"));
  }
}
