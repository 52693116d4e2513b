package org.riskset.render;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.stats.Simulation;

/** A synthetic cohort in which relapse and death share a frailty, and often fall on one day. */
public final class Relapses {
  private Relapses() {}

  public static Client create() {
    Client cohort = Client.admin().create(Ward.JSON);
    Random random = new Random(5);
    List<String> events = new ArrayList<>();
    for (int n = 0; n < 160; n++) {
      String patient = "p" + n;
      int entry = n % 40;
      double frailty = Simulation.exponential(random, 1);
      int relapse = entry + 1 + (int) (20 * Math.log1p(Simulation.exponential(random, frailty)));
      int death = entry + 1 + (int) (30 * Math.log1p(Simulation.exponential(random, frailty)));
      int end = Math.min(death, entry + 10 + random.nextInt(80));
      events.add(
          Events.event(
              "entry",
              patient,
              entry,
              "'covariates': {'drug': '%s'}".formatted(n % 3 == 0 ? "A" : "B")));
      for (int day = relapse; day <= end; day += 25) {
        events.add(Events.event("outcome", patient, day, "'outcome': 'relapse'"));
      }
      events.add(
          end < death
              ? Events.contact(patient, end)
              : Events.event(
                  "outcome",
                  patient,
                  end,
                  n % 9 == 0 ? "'outcome': 'discharge'" : "'outcome': 'death'"));
    }
    cohort.append(events.toArray(String[]::new));
    return cohort;
  }
}
