package org.riskset.stats.curve;

import java.util.ArrayList;
import java.util.List;
import org.riskset.stats.Estimate;
import org.riskset.stats.Normal;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Sorted;

/**
 * The actuarial life table (Cutler and Ederer 1958) on intervals [start, end). Those who are
 * withdrawn during an interval, or who join during it, count as exposed for half of it. The errors
 * are Greenwood's on those effective numbers, and competing failures count as withdrawn.
 */
public final class LifeTable {
  /**
   * One interval of a life table. In the risk and the hazard, the effective number is raised to the
   * number of events if late entry leaves it lower.
   *
   * @param start the start of the interval, inclusive
   * @param end the end of the interval, exclusive
   * @param entered the number present at the start, including those who enter exactly then
   * @param joined the number who enter later in the interval
   * @param events the number of events in the interval
   * @param withdrawn the number censored or failing by a competing cause in the interval
   * @param effective entered + (joined − withdrawn)/2
   * @param risk events/effective, or NaN if nobody is exposed
   * @param survival survival to the end, given survival to the first break, with log-log limits;
   *     {@link Estimate#ZERO} once it reaches 0, and otherwise {@link Estimate#NONE} if nobody is
   *     exposed
   * @param hazard events/(width·(effective − events/2)), per unit of time at the interval's middle;
   *     NaN if nobody is exposed
   */
  public record Row(
      double start,
      double end,
      int entered,
      int joined,
      int events,
      int withdrawn,
      double effective,
      double risk,
      Estimate survival,
      double hazard) {}

  private LifeTable() {}

  /**
   * Builds a life table.
   *
   * @param table the counts of one group
   * @param breaks the intervals' boundaries: two or more times, finite and strictly increasing
   * @param level the confidence level, strictly between 0 and 1, such as 0.95
   * @return one row for each pair of adjacent breaks, in order
   * @throws IllegalArgumentException if the breaks or the level are out of range
   */
  public static List<Row> of(RiskTable table, double[] breaks, double level) {
    Sorted.requireBreaks(breaks);
    double z = Normal.critical(level);
    List<Row> rows = new ArrayList<>();
    double survival = 1;
    double greenwood = 0;
    for (int interval = 0; interval + 1 < breaks.length; interval++) {
      Row counts = count(table, breaks[interval], breaks[interval + 1]);
      double exposed = Math.max(counts.effective(), counts.events());
      if (counts.events() > 0) {
        survival *= 1 - counts.risk();
        greenwood += counts.events() / (exposed * (exposed - counts.events()));
      }
      Estimate estimate =
          survival == 0
              ? Estimate.ZERO
              : exposed == 0
                  ? Estimate.NONE
                  : Interval.LOG_LOG.around(survival, survival * Math.sqrt(greenwood), z);
      rows.add(
          new Row(
              counts.start(),
              counts.end(),
              counts.entered(),
              counts.joined(),
              counts.events(),
              counts.withdrawn(),
              counts.effective(),
              counts.risk(),
              estimate,
              counts.hazard()));
    }
    return rows;
  }

  private static Row count(RiskTable table, double start, double end) {
    int first = table.countUpTo(Math.nextDown(start));
    int entered = first < table.size() ? table.atRisk(first) : 0;
    int joined = 0;
    int events = 0;
    int withdrawn = 0;
    for (int i = first; i < table.size() && table.time(i) < end; i++) {
      entered += table.time(i) == start ? table.entered(i) : 0;
      joined += table.time(i) == start ? 0 : table.entered(i);
      events += table.events(i);
      withdrawn += table.leaving(i) - table.events(i);
    }
    double effective = entered + (joined - withdrawn) / 2.0;
    double exposed = Math.max(effective, events); // late entry can make events the larger
    return new Row(
        start,
        end,
        entered,
        joined,
        events,
        withdrawn,
        effective,
        events / exposed,
        Estimate.NONE,
        events / ((end - start) * (exposed - events / 2.0)));
  }
}
