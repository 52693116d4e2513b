package org.riskset.app;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.riskset.app.host.DataFolder;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.app.postgres.EmbeddedPostgresTest;
import org.riskset.db.PrivateFiles;

/**
 * A PostgreSQL that is external to the product, set up as docs/operations.md says, and nodes that
 * use it.
 */
final class Installation implements AutoCloseable {
  final Path folder = TestDatabase.temporaryFolder();
  final Relay relay;
  private final DataFolder home = DataFolder.lock(folder.resolve("server"));
  private final List<Product> nodes = new ArrayList<>();
  private EmbeddedPostgres postgres = EmbeddedPostgres.start(home);

  Installation() throws Exception {
    for (String command :
        List.of(
            "create role owner login password 'owner'",
            "create role service login password 'service'",
            "create database riskset owner owner")) {
      EmbeddedPostgresTest.ask(postgres.database(), command);
    }
    relay = new Relay(port());
  }

  int port() {
    return URI.create(postgres.database().url().substring("jdbc:".length())).getPort();
  }

  Database superuser() {
    return postgres.database();
  }

  Database database(String role) {
    return new Database("jdbc:postgresql://127.0.0.1:" + port() + "/riskset", role, role);
  }

  Connection connect(String role) throws SQLException {
    return DriverManager.getConnection(database(role).url(), role, role);
  }

  Map<String, String> environment(String role) {
    return Map.of(
        "RISKSET_DATABASE_URL",
        "postgresql://127.0.0.1:" + relay.port() + "/riskset",
        "RISKSET_DATABASE_USER",
        role,
        "RISKSET_DATABASE_PASSWORD",
        role,
        "RISKSET_ADMIN_TOKEN",
        TestDatabase.ADMIN_TOKEN,
        "RISKSET_DATABASE_TIMEOUT_SECONDS",
        "5");
  }

  Product run(String role, String... arguments) throws IOException {
    return Product.run(0, environment(role), arguments);
  }

  void migrate() throws Exception {
    run("owner", "migrate", "--service-role=service").ends(0);
  }

  Product node(int port) throws IOException {
    Product node =
        Product.launch("serve", folder.resolve("node-" + port), port, environment("service"));
    nodes.add(node);
    return node;
  }

  /** Stops PostgreSQL, does something to its files, and starts it again. */
  void whileStopped(Handling work) throws Exception {
    postgres.close();
    work.on(home.path().resolve("postgres/cluster"));
    postgres = EmbeddedPostgres.start(home);
    relay.leadTo(port());
  }

  interface Handling {
    void on(Path cluster) throws Exception;
  }

  @Override
  public void close() throws IOException {
    nodes.forEach(Product::close);
    relay.close();
    postgres.close();
    home.close();
    PrivateFiles.delete(folder);
  }
}
