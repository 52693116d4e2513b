package org.riskset.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.app.Product;
import org.riskset.app.TestDatabase;

/**
 * The packaged product in a heap of 1 GB unless told, on its embedded PostgreSQL in a temporary
 * folder.
 */
final class Stage implements AutoCloseable {
  final Path folder = TestDatabase.temporaryFolder();
  private final int port = Product.freePort();
  private final String mostHeap;
  private Product product;

  Stage() throws IOException, InterruptedException {
    this("1g");
  }

  Stage(String mostHeap) throws IOException, InterruptedException {
    this.mostHeap = mostHeap;
    start();
  }

  void start() throws IOException, InterruptedException {
    product =
        Product.launch(
                "serve",
                folder,
                port,
                Map.of(
                    "RISKSET_ADMIN_TOKEN",
                    TestDatabase.ADMIN_TOKEN,
                    "RISKSET_REQUESTS_PER_SECOND",
                    "1000000",
                    "RISKSET_JAVA_OPTIONS",
                    "-Xmx" + mostHeap + " " + System.getProperty("options", "")))
            .ready();
  }

  void stop() {
    product.close();
  }

  Client admin() {
    return product.admin();
  }

  /** With an issued token, since the administrator's own is checked without the database. */
  Wire wire(Client cohort, String role) throws IOException {
    return wire("Authorization: Bearer " + cohort.grant(role).token());
  }

  Wire wire(String identifyingHeader) throws IOException {
    return new Wire(port, identifyingHeader);
  }

  /** The cookie header of a new person who has signed in. */
  String signIn(Client cohort, String role) {
    Surfer surfer = new Surfer(cohort.as(null));
    assertThat(surfer.signIn(cohort.addPerson(role), Surfer.PASSWORD).status()).isEqualTo(303);
    return "Cookie: " + surfer.cookies();
  }

  /** The bytes of the heap that are live after a full collection. */
  double heap() throws IOException, InterruptedException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    String histogram =
        run(Map.of(), jcmd, "" + product.process.pid(), "GC.class_histogram").strip();
    return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' ')));
  }

  /** The processor time that the product has used, without PostgreSQL's. */
  long processorNanos() {
    return product.process.info().totalCpuDuration().orElseThrow().toNanos();
  }

  Map<String, String> database() throws IOException {
    return TestDatabase.embeddedIn(folder);
  }

  static String run(Map<String, String> environment, String... command)
      throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Override
  public void close() throws IOException {
    stop();
    TestDatabase.delete(folder);
  }
}
