package org.riskset.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.riskset.json.Json;

/** The times of one analysis over HTTP, and its last answer. */
record Fit(double first, double refresh, JsonNode refreshed) {
  private static final AtomicInteger PLANS = new AtomicInteger();

  /** Each is the median of the second of two rounds; the first warms the JVM. */
  static Fit measure(Stage stage, Loaded cohort, String question, int repeats) throws Exception {
    String path = cohort.path("analyses/" + question);
    AtomicReference<byte[]> answer = new AtomicReference<>();
    double first = 0;
    double refresh = 0;
    try (Wire wire = stage.wire(cohort.client, "analyst")) {
      for (int round = 0; round < 2; round++) {
        // Every row starts at 0 or later, so this selects the same ones, with no state to reuse.
        first =
            Figures.seconds(
                repeats,
                repeat -> answer.set(wire.get(path + "&from=-" + PLANS.incrementAndGet())));
        assertThat(Json.parse(answer.get()).get("computed").asText()).isEqualTo("full");
        wire.get(path);
        refresh =
            Figures.seconds(
                3 * repeats, repeat -> cohort.addPatient(), repeat -> answer.set(wire.get(path)));
        assertThat(Json.parse(answer.get()).get("computed").asText()).isEqualTo("incremental");
      }
    }
    return new Fit(first, refresh, Json.parse(answer.get()));
  }
}
