package org.riskset.render.chart;

import java.util.List;
import org.riskset.result.chart.Grid;

/** A range of values laid along a range of pixels, with its ticks. */
record Axis(double low, double high, double from, double to, List<Double> ticks) {
  /** Makes an axis whose range is widened to round numbers. */
  static Axis round(double low, double high, double from, double to) {
    double top = high > low ? high : low + 1;
    List<Double> ticks = Grid.covering(low, Math.nextDown(top), Grid.roundStep(top - low, 6));
    return new Axis(ticks.get(0), ticks.get(ticks.size() - 1), from, to, ticks);
  }

  static Axis exact(double low, double high, double from, double to) {
    double top = high > low ? high : low + 1;
    return new Axis(low, top, from, to, Grid.between(low, top, 8));
  }

  /** Converts a value to pixels. A value outside the range is put at the edge. */
  double at(double value) {
    return from + (to - from) * Math.max(0, Math.min(1, (value - low) / (high - low)));
  }
}
