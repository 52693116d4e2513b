package org.riskset.render.chart.period;

import java.util.List;
import org.riskset.language.Language;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Svg;

/**
 * One thing that is counted in each period, for one or more series on one scale.
 *
 * @param thresholds the values at which the risk bands begin
 * @param firstStyle the number of its first series' colour
 */
record Measure(
    String title, Kind kind, List<Trace> traces, List<Double> thresholds, int firstStyle) {
  enum Kind {
    /** What happened during each period, which is drawn as bars. */
    FLOW,
    /** The patients present at each period's end. */
    STOCK,
    RATE,
    SHARE
  }

  /**
   * One series.
   *
   * @param series its number in the whole chart
   * @param values one for each period; NaN where it is withheld or does not exist
   */
  record Trace(int series, String name, List<Double> values) {
    double highest() {
      return values.stream().mapToDouble(value -> value).filter(Double::isFinite).max().orElse(0);
    }
  }

  double highest() {
    return traces.stream().mapToDouble(Trace::highest).max().orElse(0);
  }

  /** Whether its series are few enough to share a plot. */
  boolean isOverlaid() {
    return traces.size() <= Svg.MOST_SERIES;
  }

  /** The number of a series' colour. Those in panels of their own need no more than one. */
  int style(Trace trace) {
    return firstStyle + (isOverlaid() ? traces.indexOf(trace) : 0);
  }

  /** Its scale, from zero. A count has no ticks between whole numbers. */
  Axis axis(double from, double to, int parts) {
    boolean whole = kind == Kind.FLOW || kind == Kind.STOCK;
    return Axis.round(0, whole ? Math.max(parts, highest()) : highest(), from, to, parts);
  }

  String tick(double value, Captions captions) {
    return kind == Kind.SHARE ? captions.percentTick(value) : captions.tick(value);
  }

  String written(double value, Language language) {
    return kind == Kind.SHARE ? language.percent(value) : language.number(value);
  }
}
