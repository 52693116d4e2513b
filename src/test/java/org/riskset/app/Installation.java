package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.riskset.app.postgres.Database;
import org.riskset.app.postgres.EmbeddedPostgresTest;
import org.riskset.db.PrivateFiles;

/**
 * A database that is external to the product, set up as docs/operations.md says, and nodes that use
 * it. Its roles are "owner" and "service".
 */
final class Installation implements AutoCloseable {
  private static final AtomicInteger SHARING = new AtomicInteger();

  final Path folder = TestDatabase.temporaryFolder();
  final Relay relay;
  private final Cluster cluster;
  private final boolean ownsCluster;
  private final String suffix;
  private final List<Product> nodes = new ArrayList<>();

  private Installation(Cluster cluster, boolean ownsCluster) throws Exception {
    this.cluster = cluster;
    this.ownsCluster = ownsCluster;
    suffix = ownsCluster ? "" : "_" + SHARING.incrementAndGet();
    for (String command :
        List.of(
            "create role " + name("owner") + " login password 'owner'",
            "create role " + name("service") + " login password 'service'",
            "create database " + name("riskset") + " owner " + name("owner"))) {
      EmbeddedPostgresTest.ask(cluster.superuser(), command);
    }
    relay = new Relay(port());
  }

  /** Closing the installation closes the cluster too. */
  static Installation owning(Cluster cluster) throws Exception {
    return new Installation(cluster, true);
  }

  static Installation sharing(Cluster cluster) throws Exception {
    return new Installation(cluster, false);
  }

  /** What PostgreSQL calls a role or database. In a shared cluster, a number sets it apart. */
  String name(String plain) {
    return plain + suffix;
  }

  int port() {
    return cluster.port();
  }

  Database superuser() {
    return ownCluster().superuser();
  }

  private Cluster ownCluster() {
    assertThat(ownsCluster).as("This needs a cluster that no other test uses").isTrue();
    return cluster;
  }

  Database database(String role) {
    return new Database(
        "jdbc:postgresql://127.0.0.1:" + port() + "/" + name("riskset"), name(role), role);
  }

  Connection connect(String role) throws SQLException {
    return DriverManager.getConnection(database(role).url(), name(role), role);
  }

  Map<String, String> environment(String role) {
    return Map.of(
        "RISKSET_DATABASE_URL",
        "postgresql://127.0.0.1:" + relay.port() + "/" + name("riskset"),
        "RISKSET_DATABASE_USER",
        name(role),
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
    run("owner", "migrate", "--service-role=" + name("service")).ends(0);
  }

  /** The folder of the source "inbox", which every node has. */
  Path inbox() {
    return folder.resolve("inbox");
  }

  Product node(int port) throws IOException {
    Product node =
        Product.launch(
            "serve",
            folder.resolve("node-" + port),
            port,
            Product.withInbox(environment("service"), Files.createDirectories(inbox())));
    nodes.add(node);
    return node;
  }

  /** Stops PostgreSQL, does something to its files, and starts it again. */
  void whileStopped(Cluster.Handling work) throws Exception {
    ownCluster().whileStopped(work);
    relay.leadTo(port());
  }

  @Override
  public void close() throws IOException {
    nodes.forEach(Product::close);
    relay.close();
    if (ownsCluster) {
      cluster.close();
    }
    PrivateFiles.delete(folder);
  }
}
