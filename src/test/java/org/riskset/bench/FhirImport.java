package org.riskset.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.riskset.Client;
import org.riskset.json.Json;

/**
 * The import of a FHIR export of 1 GB in a heap of 512 MB, against Jackson alone on one thread.
 * Both read the file from disk, so the upload is timed apart. Jackson is timed in two ways: reading
 * each resource into a tree, and stepping through the tokens without making a string or a number of
 * any.
 */
final class FhirImport {
  private static final long BYTES = Long.getLong("fhir.megabytes", 1024) << 20;
  private static final int REPEATS = Integer.getInteger("fhir.repeats", 3);

  private final ObjectMapper jackson = new ObjectMapper();
  private final Stage stage;
  private final Path file;
  private final List<Double> uploads = new ArrayList<>();
  private int patients;
  private JsonNode report = Json.object();

  FhirImport(Stage stage) {
    this.stage = stage;
    file = stage.folder.resolve("export.ndjson");
  }

  /** Median seconds, on the clock and of the processor. */
  private record Times(double clock, double processor) {
    static Times of(int repeats, LongSupplier processorNanos, Figures.Work work) throws Exception {
      double[] used = new double[repeats];
      double clock =
          Figures.seconds(
              repeats,
              repeat -> {
                long before = processorNanos.getAsLong();
                work.run(repeat);
                used[repeat] = 1e-9 * (double) (processorNanos.getAsLong() - before);
              });
      return new Times(clock, Figures.median(used));
    }
  }

  void measure() throws Exception {
    patients = SyntheticExport.write(file, BYTES);
    double first = Figures.seconds(1, this::upload) - uploads.remove(0);
    readTrees(0);
    readTokens(0);
    Times own = Times.of(REPEATS, stage::processorNanos, this::upload);
    LongSupplier thread = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
    Times trees = Times.of(REPEATS, thread, this::readTrees);
    Times tokens = Times.of(REPEATS, thread, this::readTokens);
    double upload = Figures.median(uploads.stream().mapToDouble(Double::doubleValue).toArray());
    Figures.heading("Riskset", "Jackson", "Times as long");
    Figures.within("FHIR import, against reading trees", own.clock() - upload, trees.clock(), 2);
    Figures.within("FHIR import, against reading tokens", own.clock() - upload, tokens.clock(), 2);
    Figures.within("The server's first, against reading trees", first, trees.clock(), 2);
    System.out.printf(
        "%n%s MB, %s resources, %s patients and %s events. The upload took %s more. Processor time: Riskset with the upload and without PostgreSQL %s, trees %s, tokens %s.%n",
        BYTES >> 20,
        report.get("rows"),
        patients,
        report.get("appended"),
        Figures.time(upload),
        Figures.time(own.processor()),
        Figures.time(trees.processor()),
        Figures.time(tokens.processor()));
  }

  private void upload(int repeat) throws Exception {
    String part = "--boundary\r\nContent-Disposition: form-data; name=";
    Client cohort = stage.admin().create(SyntheticExport.DEFINITION);
    long began = System.nanoTime();
    HttpRequest.Builder request =
        cohort
            .request("imports")
            .header("Prefer", "respond-async")
            .header("Content-Type", "multipart/form-data; boundary=boundary")
            .POST(
                BodyPublishers.concat(
                    BodyPublishers.ofString(
                        part
                            + "\"mapping\"\r\n\r\n"
                            + SyntheticExport.MAPPING
                            + "\r\n"
                            + part
                            + "\"file\"; filename=\"export.ndjson\"\r\n\r\n"),
                    BodyPublishers.ofFile(file),
                    BodyPublishers.ofString("\r\n--boundary--\r\n")));
    String job =
        new Client.Reply(Client.send(request, HttpResponse.BodyHandlers.ofByteArray()))
            .header("Location");
    uploads.add(1e-9 * (double) (System.nanoTime() - began));
    do {
      Thread.sleep(50);
      report = cohort.read(job);
    } while (report.get("state").asText().matches("waiting|reading|writing"));
    assertThat(report.get("state").asText()).as(report.toString()).isEqualTo("done");
    assertThat(report.get("enrolled").asInt()).isEqualTo(patients);
    assertThat(report.at("/summary/outcomes/death").asInt()).isEqualTo((patients + 4) / 5);
    assertThat(report.get("appended").asInt())
        .isGreaterThan(patients * (2 * SyntheticExport.VISITS - 1));
  }

  private void readTrees(int repeat) throws IOException {
    int resources = 0;
    try (MappingIterator<JsonNode> all =
        jackson.readerFor(JsonNode.class).readValues(file.toFile())) {
      while (all.hasNextValue()) {
        resources += all.nextValue().has("id") ? 1 : 0;
      }
    }
    assertThat(resources).isEqualTo(report.get("rows").asInt());
  }

  private void readTokens(int repeat) throws IOException {
    int resources = 0;
    try (JsonParser parser = jackson.createParser(file.toFile())) {
      for (; parser.nextToken() != null; resources++) {
        parser.skipChildren();
      }
    }
    assertThat(resources).isEqualTo(report.get("rows").asInt());
  }
}
