package org.riskset.render.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.Client;
import org.riskset.api.Events;

/**
 * A synthetic cohort that is hard to draw: twelve hospitals and three arms, with 60-letter labels.
 */
final class Hospitals {
  static final int COUNT = 12;
  static final String DEATH = "Death from any cause, in hospital or after discharge to home";

  private Hospitals() {}

  static String hospital(int number) {
    return "Unidade Local de Saúde de Trás-os-Montes e Alto Douro, nº " + (10 + number);
  }

  static String arm(int number) {
    return "Neoadjuvant chemotherapy followed by radical surgery, plan " + number;
  }

  private static String category(String name, int levels, IntFunction<String> label) {
    return "{'name': '%s', 'type': 'category', 'levels': [%s], 'labels': {%s}}"
        .formatted(
            name,
            IntStream.range(0, levels)
                .mapToObj(n -> "'l" + n + "'")
                .collect(Collectors.joining(",")),
            IntStream.range(0, levels)
                .mapToObj(n -> "'l" + n + "': '" + label.apply(n) + "'")
                .collect(Collectors.joining(",")));
  }

  /** Enrols patients from Monday 6 January 2020, and follows them to Wednesday 6 May at most. */
  static Client with(int patients) {
    Client cohort =
        Client.admin()
            .create(
                """
            {'followUp': 'active', 'covariates': [%s, %s, %s, {'name': 'age', 'type': 'number'}],
             'outcomes': [{'name': 'death', 'label': '%s', 'terminal': true}, {'name': 'discharge', 'terminal': true}]}
            """
                    .formatted(
                        category("hospital", COUNT, Hospitals::hospital),
                        category("arm", 3, Hospitals::arm),
                        category("ward", 6, n -> "W" + n),
                        DEATH));
    Random random = new Random(20);
    List<String> events = new ArrayList<>();
    for (int n = 0; n < patients; n++) {
      int start = 5 + n * 37 % 121;
      int end = Math.min(126, start + 1 + random.nextInt(90));
      events.add(
          Events.event(
              "entry",
              "p" + n,
              start,
              "'covariates': {'hospital': 'l%s', 'arm': 'l%s', 'ward': 'l%s', 'age': %s}"
                  .formatted(
                      n % COUNT, n / COUNT % 3, random.nextInt(6), 30 + random.nextInt(60))));
      events.add(
          end == 126
              ? Events.contact("p" + n, end)
              : Events.event(
                  "outcome",
                  "p" + n,
                  end,
                  n % 5 == 1 ? "'outcome': 'discharge'" : "'outcome': 'death'"));
    }
    if (patients > 0) {
      cohort.append(events.toArray(String[]::new));
    }
    return cohort;
  }
}
