package org.riskset.cohort.protocol;

import org.jspecify.annotations.Nullable;

/**
 * A planned visit. All its numbers are days.
 *
 * @param day when it is first due, after the patient's origin
 * @param every the time between its repeats, or 0 if it has none
 * @param before how long before it is due its window opens
 * @param after how long after it is due its window closes
 * @param form the name of its form; without one it asks for every field
 */
public record Visit(
    String name,
    @Nullable String label,
    int day,
    int every,
    int before,
    int after,
    @Nullable String form) {
  public String title() {
    return label == null ? name : label;
  }

  /** The day after the origin on which a repeat is due. The first visit is repeat 0. */
  public long due(int repeat) {
    return day + (long) repeat * every;
  }

  /** Returns the last repeat whose window has opened by a day after the origin, or −1. */
  public int lastOpened(long sinceOrigin) {
    long sinceFirst = sinceOrigin - (day - before);
    return sinceFirst < 0 ? -1 : every == 0 ? 0 : (int) (sinceFirst / every);
  }
}
