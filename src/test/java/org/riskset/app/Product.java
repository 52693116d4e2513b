package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.Client;
import org.riskset.app.postgres.EmbeddedPostgres;

/** The packaged product, started through its launcher as a user starts it. */
public final class Product implements AutoCloseable {
  static final String JAVA_OPTIONS = "RISKSET_JAVA_OPTIONS";

  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Queue<Product> STARTED = new ConcurrentLinkedQueue<>();

  static {
    // A failed or interrupted test may not reach its call of close.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> STARTED.forEach(Product::close)));
  }

  public final Process process;
  final int port;
  private final Path output;

  private Product(Process process, int port, Path output) {
    this.process = process;
    this.port = port;
    this.output = output;
  }

  public static Product launch(
      String command, Path data, int port, Map<String, String> environment, String... more)
      throws IOException {
    return run(
        port,
        environment,
        Stream.concat(
                Stream.of(command, "--port", "" + port, "--data", data.toString()), Stream.of(more))
            .toArray(String[]::new));
  }

  /** Adds to an environment the source "inbox", a folder whose files count as finished at once. */
  static Map<String, String> withInbox(Map<String, String> environment, Path folder) {
    Map<String, String> all = new HashMap<>(environment);
    all.put("RISKSET_SOURCE_INBOX_KIND", "folder");
    all.put("RISKSET_SOURCE_INBOX_PATH", folder.toString());
    all.put("RISKSET_SOURCE_INBOX_QUIET_TIME", "1ms");
    return all;
  }

  /** Ready, and with the tests' admin token. */
  static Product serve(Path data, int port) throws IOException, InterruptedException {
    return launch("serve", data, port, Map.of("RISKSET_ADMIN_TOKEN", TestDatabase.ADMIN_TOKEN))
        .ready();
  }

  static Product run(int port, Map<String, String> environment, String... arguments)
      throws IOException {
    return start(
        Stream.concat(Stream.of("./riskset"), Stream.of(arguments)).toList(),
        Path.of("."),
        port,
        environment);
  }

  static Product start(List<String> command, Path folder, int port, Map<String, String> environment)
      throws IOException {
    Path output = Files.createTempFile(Path.of("target"), "riskset", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("RISKSET_"));
    builder.environment().putAll(environment);
    if (!environment.containsKey(JAVA_OPTIONS)
        && command.stream().anyMatch(word -> word.endsWith("riskset"))) {
      builder.environment().put(JAVA_OPTIONS, ClassArchive.javaOptions());
    }
    Product product =
        new Product(
            builder.redirectErrorStream(true).redirectOutput(output.toFile()).start(),
            port,
            output);
    STARTED.add(product);
    return product;
  }

  String output() throws IOException {
    return Files.readString(output);
  }

  @CanIgnoreReturnValue
  public Product ready() throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!output().contains("Riskset is ready")) {
      assertThat(process.isAlive() && Instant.now().isBefore(deadline)).as(output()).isTrue();
      Thread.sleep(20);
    }
    return this;
  }

  /** What it printed before it ended with this code. */
  @CanIgnoreReturnValue
  String ends(int code) throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(process.exitValue()).as(output()).isEqualTo(code);
    return output();
  }

  public Client client(String token) {
    return new Client(URI.create("http://127.0.0.1:" + port + "/api/v1/"), token);
  }

  public Client admin() {
    return client(TestDatabase.ADMIN_TOKEN);
  }

  boolean isReady() {
    return admin().get("/q/health/ready").status() == 200;
  }

  /** Returns once it has answered more requests in a row than it can have dead connections. */
  void settle() throws Exception {
    Patience.until(
        "the node has recovered",
        () ->
            isReady()
                && IntStream.range(0, 40).allMatch(i -> admin().get("cohorts").status() == 200));
  }

  double metric(String name) {
    return admin()
        .get("/q/metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith(name))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  public static int freePort() throws IOException {
    return EmbeddedPostgres.freePort();
  }
}
