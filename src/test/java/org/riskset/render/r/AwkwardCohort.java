package org.riskset.render.r;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.riskset.Client;
import org.riskset.json.Json;

/**
 * A synthetic cohort by dates, with sites, late entry, gaps, changing and missing values, repeated,
 * inexact and simultaneous outcomes, and names and levels that R could take for something else.
 */
final class AwkwardCohort {
  static final List<String> REGIONS = List.of("Évora, sul", "NA", "=\"); stop(`x`) #\\");

  private static final String DEFINITION =
      """
      {'followUp': 'active',
       'covariates': [{'name': 'idade', 'type': 'number'}, {'name': 'ask', 'type': 'number'},
         {'name': 'região', 'type': 'category', 'levels': %s},
         {'name': 'if', 'type': 'category', 'levels': ['T', '-F', 'unused']},
         {'name': '2nd', 'type': 'category', 'levels': ['10', '9']},
         {'name': 'old', 'type': 'band', 'of': 'idade', 'cuts': [60], 'levels': ['no', 'yes']}],
       'outcomes': [{'name': 'relapse', 'terminal': false}, {'name': 'óbito', 'terminal': true},
         {'name': 'alta', 'terminal': true}, {'name': 'moved', 'terminal': true}],
       'population': [{'old': 'no', 'size': 9000}, {'old': 'yes', 'size': 4000}]}
      """;

  private final Random random = new Random(7);
  private final ArrayNode events = Json.object().arrayNode();
  private String patient;
  private int day;

  private AwkwardCohort() {}

  static Client create() {
    ArrayNode regions = Json.object().arrayNode();
    REGIONS.forEach(regions::add);
    Client cohort = Client.admin().create(DEFINITION.formatted(regions));
    AwkwardCohort random = new AwkwardCohort();
    for (int i = 0; i < 220; i++) {
      random.follow(i % 50 == 0 ? "-" + i : "00" + i);
    }
    cohort
        .send("POST", "events", random.events.toString().getBytes(StandardCharsets.UTF_8))
        .json(201);
    return cohort;
  }

  private String date(int number) {
    return LocalDate.of(2020, 1, 15).plusDays(number).toString();
  }

  private ObjectNode event(String type) {
    return events.addObject().put("type", type).put("patient", patient).put("at", date(day));
  }

  private void follow(String id) {
    patient = id;
    day = random.nextInt(60);
    String site = List.of("porto", "Braga", "Águeda").get(random.nextInt(3));
    ObjectNode values =
        event("entry")
            .put("origin", date(day - Math.max(0, random.nextInt(12) - 6)))
            .put("site", site)
            .putObject("covariates")
            .put("ask", 0.1 * (1 + random.nextInt(900)))
            .put("if", random.nextBoolean() ? "T" : "-F");
    if (random.nextInt(12) > 0) {
      values.put("idade", 40 + random.nextInt(40)).put("2nd", "9");
    }
    if (random.nextInt(12) > 0) {
      values.put("região", REGIONS.get(random.nextInt(3)));
    }
    int entry = day;
    for (int visits = random.nextInt(5); visits > 0; visits--) {
      day += 1 + random.nextInt(9);
      switch (random.nextInt(8)) {
        case 0, 1 -> event("outcome").put("outcome", "relapse");
        case 2 -> {
          event("exit");
          entry = day += 3;
          event("entry").put("site", site);
        }
        default -> event("change").putObject("covariates").put("2nd", "" + (9 + random.nextInt(2)));
      }
    }
    end(entry);
  }

  private void end(int entry) {
    day += random.nextInt(15);
    switch (random.nextInt(9)) {
      case 0, 1, 2 -> event("outcome").put("outcome", "óbito");
      case 3 -> {
        day += 2;
        event("outcome").put("outcome", "óbito").put("after", date(Math.max(entry, day - 8)));
      }
      case 4 -> {
        day++;
        event("outcome").put("outcome", "relapse");
        event("outcome").put("outcome", "alta");
      }
      case 5 -> event("outcome").put("outcome", random.nextBoolean() ? "alta" : "moved");
      default -> event("contact");
    }
  }
}
