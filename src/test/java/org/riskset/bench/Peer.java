package org.riskset.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** R's times and answers, for the patients that the cohorts have now. */
final class Peer {
  private final Map<String, double[]> lines = new HashMap<>();

  Peer(Path folder, Map<String, Loaded> cohorts, boolean crr)
      throws IOException, InterruptedException {
    for (var cohort : cohorts.entrySet()) {
      Files.writeString(folder.resolve(cohort.getKey() + ".csv"), cohort.getValue().file());
    }
    for (String line :
        Stage.run(
                Map.of(), "Rscript", "src/test/r/benchmark.R", folder.toString(), crr ? "crr" : "")
            .lines()
            .toList()) {
      String[] words = line.strip().split(" ", -1);
      lines.put(words[0], Arrays.stream(words).skip(1).mapToDouble(Double::parseDouble).toArray());
    }
  }

  double seconds(String name) {
    return lines.get(name)[0];
  }

  /** Holds every estimate and its error against R's, to one part in a million. */
  void check(String name, JsonNode answer) {
    assertThat(checkEstimates(name, answer)).as(name + "'s errors").isLessThanOrEqualTo(1e-6);
  }

  /** Holds the estimates alone, and gives the largest relative difference in their errors. */
  double checkEstimates(String name, JsonNode answer) {
    List<JsonNode> rows =
        answer.has("groups")
            ? answer.findValues("table").stream().flatMap(JsonNode::valueStream).toList()
            : answer.get("coefficients").valueStream().toList();
    double[] theirs = lines.get(name);
    assertThat(2 * rows.size()).as(name).isEqualTo(theirs.length - 1);
    double largest = 0;
    for (int row = 0; row < rows.size(); row++) {
      // R has no error for a curve that has reached 0.
      double se = theirs[1 + row] == 0 ? 0 : theirs[1 + rows.size() + row];
      assertThat(rows.get(row).get("estimate").asDouble())
          .as(name)
          .isCloseTo(theirs[1 + row], within(1e-6 * Math.max(se, Math.abs(theirs[1 + row]))));
      double ours = rows.get(row).get("se").asDouble();
      largest = Math.max(largest, ours == se ? 0 : Math.abs(ours - se) / se);
    }
    return largest;
  }
}
