package org.riskset.stats.states;

import org.riskset.stats.Sorted;

/** The stays in order of their starts, or of their stops. */
final class StaysByTime {
  private final int[] timeOf;
  private final int[] first;
  private final int[] stays;

  /** Each stay's own time must be one of the sorted times. */
  StaysByTime(double[] times, double[] own) {
    timeOf = new int[own.length];
    first = new int[times.length + 1];
    for (int stay = 0; stay < own.length; stay++) {
      timeOf[stay] = Sorted.countUpTo(times, own[stay]) - 1;
      first[timeOf[stay] + 1]++;
    }
    for (int time = 0; time < times.length; time++) {
      first[time + 1] += first[time];
    }
    stays = new int[own.length];
    int[] free = first.clone();
    for (int stay = 0; stay < own.length; stay++) {
      stays[free[timeOf[stay]]++] = stay;
    }
  }

  /** The index of a stay's time. */
  int timeOf(int stay) {
    return timeOf[stay];
  }

  /** The first place of the stays at a time. They end at the first place of the next time. */
  int first(int time) {
    return first[time];
  }

  int stay(int place) {
    return stays[place];
  }
}
