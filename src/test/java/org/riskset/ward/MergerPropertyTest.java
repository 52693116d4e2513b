package org.riskset.ward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.api.Events;

/** Merges random pairs of valid records, and takes each merger back. */
@QuarkusTest
class MergerPropertyTest {
  private static final int PAIRS = 120;

  /** Few days and few values, so that the two records often meet, agree and disagree. */
  private static List<String> record(String id, Random random) {
    int day = random.nextInt(6);
    Supplier<String> values =
        () -> "'covariates': {'drug': '%s'}".formatted(random.nextInt(4) == 0 ? "B" : "A");
    String extras =
        List.of("", "'born': '1950-01-01', ", "'site': 'north', ", "'site': 'south', ")
            .get(random.nextInt(4));
    List<String> events =
        new ArrayList<>(List.of(Events.event("entry", id, day, extras + values.get())));
    for (int left = random.nextInt(4); left > 0; left--) {
      day += 1 + random.nextInt(3);
      switch (random.nextInt(6)) {
        case 0 -> events.add(Events.event("change", id, day, values.get()));
        case 1 -> events.add(Events.event("outcome", id, day, "'outcome': 'relapse'"));
        case 2 -> events.add(Events.event("change", id, day, "'site': 'east'"));
        case 3 ->
            events.addAll(
                List.of(Events.event("exit", id, day, ""), Events.event("entry", id, ++day, "")));
        default -> events.add(Events.contact(id, day));
      }
    }
    int end = random.nextInt(5);
    if (end < 2) {
      events.add(end == 0 ? Events.death(id, 20) : Events.event("exit", id, day + 1, ""));
    }
    return events;
  }

  /** The live events of a patient, without what the log adds to them. */
  private static Set<String> facts(Client cohort, String id) {
    return cohort
        .read("patients/" + id)
        .get("events")
        .valueStream()
        .filter(
            event ->
                event.get("retractedBy").isNull()
                    && !event.get("type").asText().equals("retraction"))
        .map(
            event ->
                ((ObjectNode) event)
                    .retain("type", "at", "born", "site", "covariates", "outcome")
                    .toString())
        .collect(Collectors.toSet());
  }

  @Test
  void aMergerLosesNoOutcomeAndCanBeTakenBackExactly() {
    Random random = new Random(19);
    Client cohort = Clinic.create();
    int merged = 0;
    for (int pair = 0; pair < PAIRS; pair++) {
      String kept = "k" + pair;
      String duplicate = "d" + pair;
      long position =
          cohort.append(
              Stream.concat(record(kept, random).stream(), record(duplicate, random).stream())
                  .toArray(String[]::new));
      List<Set<String>> before = List.of(facts(cohort, kept), facts(cohort, duplicate));
      List<String> rows =
          Stream.of(kept, duplicate)
              .map(id -> cohort.rows("recurrent=true&patient=" + id, "drug").toString())
              .toList();
      Client.Reply reply =
          cohort.post(
              "patients/" + duplicate + "/merger", "{'into': '" + kept + "', 'reason': 'same'}");
      if (reply.status() == 409) {
        assertThat(cohort.position()).isEqualTo(position);
        continue;
      }
      reply.json(200);
      merged++;
      assertThat(facts(cohort, kept))
          .as(kept)
          .containsAll(
              before.stream()
                  .flatMap(Set::stream)
                  .filter(fact -> !fact.contains("\"entry\""))
                  .toList());
      cohort.post("patients/" + duplicate + "/separation", "{'reason': 'not the same'}").json(200);
      assertThat(List.of(facts(cohort, kept), facts(cohort, duplicate))).as(kept).isEqualTo(before);
      assertThat(
              Stream.of(kept, duplicate)
                  .map(id -> cohort.rows("recurrent=true&patient=" + id, "drug").toString()))
          .as(kept)
          .isEqualTo(rows);
    }
    assertThat(merged).isBetween(PAIRS / 3, PAIRS - 10);
    cohort.verify();
  }
}
