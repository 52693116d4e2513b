package org.riskset.intake.preview;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Rscript;
import org.riskset.base.Refusal;
import org.riskset.intake.question.CohortPlan;
import org.riskset.json.Json;

/**
 * Each file that {@code preview-files.R} writes must give R's curve once its questions are
 * answered. The tally of files that needed none, and of the questions asked, is left in {@code
 * target/preview-tally.txt}.
 */
@QuarkusTest
class ProposalsAgainstRTest {
  private static final int MOST_ROUNDS = 9;

  /** The others go no further than the preview's own trial, which needs no database. */
  private static final int ONE_IN = 13;

  private final Map<String, Integer> tally = new ConcurrentSkipListMap<>();
  private final Queue<String> wrong = new ConcurrentLinkedQueue<>();

  @Test
  void theProposalWithItsQuestionsAnsweredGivesRsCurve() throws Exception {
    Path folder = Files.createTempDirectory(Path.of("target"), "preview-");
    Rscript.run("src/test/r/preview-files.R", folder);
    JsonNode files = Json.parse(Files.readAllBytes(folder.resolve("files.json")));
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      for (Future<?> done :
          IntStream.range(0, files.size())
              .mapToObj(i -> threads.submit(() -> judge(folder, files.get(i), i % ONE_IN == 0)))
              .toList()) {
        done.get();
      }
    } finally {
      threads.shutdownNow();
    }
    Files.write(
        Path.of("target/preview-tally.txt"),
        Stream.concat(tally.entrySet().stream().map(Object::toString), wrong.stream()).toList());
    assertThat(files.size()).isGreaterThan(1000);
    assertThat(wrong).isEmpty();
  }

  private void judge(Path folder, JsonNode knows, boolean stored) {
    String file = knows.get("file").asText();
    String verdict = "wrong";
    try {
      verdict = check(folder.resolve(file), knows, stored);
    } catch (AssertionError | IOException | Refusal failure) {
      wrong.add(
          file
              + ": "
              + (failure instanceof Refusal refusal ? refusal.detail() : failure.getMessage()));
    }
    tally.merge(knows.get("headers").asText() + " files, " + verdict, 1, Integer::sum);
  }

  private String check(Path file, JsonNode knows, boolean stored) throws IOException {
    Map<String, String> answers = new LinkedHashMap<>();
    JsonNode preview = preview(file, answers);
    for (int round = 0; !preview.get("questions").isEmpty(); round++) {
      assertThat(round).as("rounds of questions").isLessThan(MOST_ROUNDS);
      answers.putAll(new FileOwner(knows).answer(preview));
      preview = preview(file, answers);
    }
    answers
        .keySet()
        .forEach(
            id ->
                tally.merge(
                    knows.get("headers").asText() + " questions, " + id.replaceFirst(":.*", ":"),
                    1,
                    Integer::sum));
    String how = preview.get("mapping") + " after " + answers;
    assertThat(preview.at("/trial/causes").findValuesAsText("message")).as(how).isEmpty();
    assertThat(preview.at("/definition/unit").asText("days"))
        .as(how)
        .isEqualTo(knows.get("unit").asText());
    compare(preview.at("/trial/curve"), knows.get("curve"), how);
    if (stored) {
      Client cohort = Client.admin().create(preview.get("definition").toString());
      cohort
          .upload("imports", Files.readAllBytes(file), preview.get("mapping").toString())
          .json(200);
      compare(cohort.read("analyses/kaplan-meier").at("/groups/0/table"), knows.get("curve"), how);
    }
    return answers.isEmpty()
        ? "right"
        : answers.keySet().stream().allMatch(id -> id.matches("code:.*|unit"))
            ? "asked only of codes and the unit"
            : "asked more";
  }

  private static JsonNode preview(Path file, Map<String, String> answers) {
    Preview preview =
        Preview.forNewCohort(file, "file", null, new CohortPlan("cohort"), Json.object(), answers);
    preview.interview().checkAnswers();
    return preview.json();
  }

  /** At each of our times, and R's last time must be among them. */
  private static void compare(JsonNode table, JsonNode expected, String how) {
    NavigableMap<Double, Double> survival = new TreeMap<>(Map.of(0.0, 1.0));
    for (int i = 0; i < expected.get("time").size(); i++) {
      survival.put(
          expected.get("time").get(i).asDouble(), expected.get("survival").get(i).asDouble());
    }
    assertThat(table).as(how).isNotEmpty();
    assertThat(table.get(table.size() - 1).get("time").asDouble())
        .as("The last time, %s", how)
        .isCloseTo(survival.lastKey(), within(1e-6));
    for (JsonNode row : table) {
      assertThat(row.get("estimate").asDouble())
          .as("At %s, %s", row.get("time"), how)
          .isCloseTo(
              survival.floorEntry(row.get("time").asDouble() + 1e-7).getValue(), within(1e-9));
    }
  }
}
