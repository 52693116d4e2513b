package org.riskset.result.chart;

import java.util.List;
import org.riskset.stats.Estimate;

/**
 * One group's curve in a chart.
 *
 * @param group its name, or nothing if the answer is not divided
 * @param atRisk the counts under the axis, if it has any
 * @param competing the curves of the competing outcomes, which may be stacked on it
 */
public record Curve(
    String group, List<Point> points, List<AtRisk> atRisk, List<Competing> competing) {
  /** A value at a time, or at the end of an interval that has a start. */
  public record Point(double start, double time, Estimate value, int censored) {
    public static Point at(double time, Estimate value, int censored) {
      return new Point(Double.NaN, time, value, censored);
    }
  }

  /** Those at risk at a time, and those who have left since the time before. */
  public record AtRisk(double time, int atRisk, int events, int competing, int censored) {
    public AtRisk(double time, int atRisk, int events, int censored) {
      this(time, atRisk, events, 0, censored);
    }
  }

  public record Competing(String outcome, List<Point> points) {}

  /**
   * Whether a curve may be quoted at a time. Its end rests on few patients, so a fifth of them must
   * be at risk. Ten will do if the others' outcomes are known, as when most have recovered.
   *
   * @param most the largest number at risk
   * @param censored so far, or NaN unless the curve is a cumulative incidence
   */
  public static boolean isWellFollowed(double atRisk, double most, double censored) {
    return atRisk >= most / 5 || (atRisk >= 10 && censored <= most / 10);
  }

  public static Curve of(String group, List<Point> points) {
    return new Curve(group, points, List.of(), List.of());
  }
}
