package org.riskset.ward;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;

/** The counts of data quality for the patients whom one site has now, or for several sites. */
public final class SiteQuality {
  int patients;
  int incomplete;
  int followed;
  int overdue;
  int backlog;
  final Map<String, Integer> missing = new TreeMap<>();
  final SortedMap<Integer, Integer> delays = new TreeMap<>();

  void add(SiteQuality other) {
    patients += other.patients;
    incomplete += other.incomplete;
    followed += other.followed;
    overdue += other.overdue;
    backlog += other.backlog;
    other.missing.forEach((field, count) -> missing.merge(field, count, Integer::sum));
    other.delays.forEach((days, count) -> delays.merge(days, count, Integer::sum));
  }

  public int patients() {
    return patients;
  }

  /** The patients who lack a value that they should have. */
  public int incomplete() {
    return incomplete;
  }

  /** The patients under follow-up. */
  public int followed() {
    return followed;
  }

  public int overdue() {
    return overdue;
  }

  /** The patients who entered before the cohort was created, and so have no reporting delay. */
  public int backlog() {
    return backlog;
  }

  /** The fields that some patients lack, with their numbers, from the most often missing. */
  public List<Map.Entry<String, Integer>> missing() {
    return missing.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .toList();
  }

  /** The patients who have a reporting delay. */
  public int timed() {
    return delays.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** The fewest days within which this percentage of the patients had been recorded. */
  public OptionalInt delay(int percent) {
    long needed = (long) percent * timed();
    long reached = 0;
    for (Map.Entry<Integer, Integer> each : delays.entrySet()) {
      reached += 100L * each.getValue();
      if (reached >= needed) {
        return OptionalInt.of(each.getKey());
      }
    }
    return OptionalInt.empty();
  }
}
