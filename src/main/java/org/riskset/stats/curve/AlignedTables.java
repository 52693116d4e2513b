package org.riskset.stats.curve;

import java.util.List;
import org.riskset.stats.RiskTable;

/** Several groups' risk tables, read side by side at the times of their pooled table. */
final class AlignedTables {
  private final List<RiskTable> groups;
  private final RiskTable pooled;
  private final int[] next;
  private int index = -1;

  AlignedTables(List<RiskTable> groups) {
    this.groups = groups;
    this.pooled = RiskTable.pool(groups);
    this.next = new int[groups.size()];
  }

  /** Returns the number of groups, after checking that every stratum has the same number. */
  static int groupsOf(List<List<RiskTable>> strata) {
    if (strata.stream().map(List::size).distinct().count() != 1) {
      throw new IllegalArgumentException("Every stratum needs a table for each group");
    }
    return strata.get(0).size();
  }

  /** Moves to the next time at which anyone fails, by any cause, if there is one. */
  boolean nextFailure() {
    do {
      index++;
    } while (index < pooled.size() && pooled.events(index) + pooled.competing(index) == 0);
    if (index >= pooled.size()) {
      return false;
    }
    for (int group = 0; group < next.length; group++) {
      RiskTable table = groups.get(group);
      while (next[group] < table.size() && table.time(next[group]) < pooled.time(index)) {
        next[group]++;
      }
    }
    return true;
  }

  double atRisk() {
    return pooled.atRisk(index);
  }

  double events() {
    return pooled.events(index);
  }

  double atRisk(int group) {
    return next[group] < groups.get(group).size() ? groups.get(group).atRisk(next[group]) : 0;
  }

  double events(int group) {
    return hasTime(group) ? groups.get(group).events(next[group]) : 0;
  }

  double competing(int group) {
    return hasTime(group) ? groups.get(group).competing(next[group]) : 0;
  }

  private boolean hasTime(int group) {
    return next[group] < groups.get(group).size()
        && groups.get(group).time(next[group]) == pooled.time(index);
  }
}
