package org.riskset.render.svg;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.riskset.result.chart.Grid;

/** A range of values laid along a range of pixels, with its ticks. */
public record Axis(double low, double high, double from, double to, List<Double> ticks) {
  /** The least distance between two ticks' labels. */
  private static final int GAP = 10;

  /** Makes an axis whose range is widened to round numbers. */
  public static Axis round(double low, double high, double from, double to) {
    return round(low, high, from, to, 6);
  }

  public static Axis round(double low, double high, double from, double to, int parts) {
    double top = high > low ? high : low + 1;
    List<Double> ticks = Grid.covering(low, Math.nextDown(top), Grid.roundStep(top - low, parts));
    return new Axis(ticks.get(0), ticks.get(ticks.size() - 1), from, to, ticks);
  }

  public static Axis exact(double low, double high, double from, double to) {
    double top = high > low ? high : low + 1;
    return new Axis(low, top, from, to, Grid.between(low, top, 8));
  }

  /** Converts a value to pixels. A value outside the range is put at the edge. */
  public double at(double value) {
    return from + (to - from) * Math.max(0, Math.min(1, (value - low) / (high - low)));
  }

  public Axis along(double start, double end) {
    return new Axis(low, high, start, end, ticks);
  }

  public Axis withTicks(List<Double> others) {
    return new Axis(low, high, from, to, others);
  }

  /** The room that an upright axis's labels need on its left. */
  public double gutter(DoubleFunction<String> label) {
    return Lettering.SMALL.widest(ticks.stream().map(label::apply)) + 8;
  }

  /** Keeps as many ticks as have room for their labels, counting from zero or the first. */
  public Axis spaced(Span within, DoubleFunction<String> label) {
    return spaced(
        within, tick -> Lettering.SMALL.width(label.apply(tick)), Math.max(0, ticks.indexOf(0.0)));
  }

  /**
   * Keeps every tick, or every second or third and so on, so that what is written at them is apart.
   *
   * @param kept the index of a tick that stays
   */
  public Axis spaced(Span within, DoubleUnaryOperator width, int kept) {
    for (int every = 1; ; every++) {
      int step = every;
      List<Double> some =
          IntStream.iterate(kept % step, i -> i < ticks.size(), i -> i + step)
              .mapToObj(ticks::get)
              .toList();
      if (areApart(some, within, width)) {
        return withTicks(some);
      }
    }
  }

  private boolean areApart(List<Double> some, Span within, DoubleUnaryOperator width) {
    double free = Double.NEGATIVE_INFINITY;
    for (double tick : some) {
      double own = width.applyAsDouble(tick);
      double centre = within.centre(at(tick), own);
      if (centre - own / 2 < free) {
        return false;
      }
      free = centre + own / 2 + GAP;
    }
    return true;
  }
}
