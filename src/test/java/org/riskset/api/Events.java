package org.riskset.api;

import org.riskset.cohort.Ward;
import org.riskset.cohort.time.Ticks;

/** Short ways to write the events of a {@link Ward} as JSON. */
public final class Events {
  private Events() {}

  public static String event(String type, String patient, int day, String more) {
    return "{'type': '%s', 'patient': '%s', 'at': '%s'%s}"
        .formatted(type, patient, Ticks.toDate(Ward.day(day)), more.isEmpty() ? "" : ", " + more);
  }

  public static String entry(String patient, int day) {
    return event("entry", patient, day, "'covariates': {'drug': 'A', 'age': 60}");
  }

  public static String contact(String patient, int day) {
    return event("contact", patient, day, "");
  }

  public static String death(String patient, int day) {
    return event("outcome", patient, day, "'outcome': 'death'");
  }

  public static String retraction(long target) {
    return "{'type': 'retraction', 'target': %s, 'reason': 'in error'}".formatted(target);
  }
}
