package org.riskset.render.chart.layout;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.stats.Estimate;

/** A logarithmic axis of ratios, which holds 1. Its values are powers of ten. */
public final class RatioAxis {
  private RatioAxis() {}

  /**
   * Makes an axis from pixel 0 to 1. One wild interval must not squeeze the others into a dot, so
   * limits more than one power of ten beyond the estimates are cut off.
   *
   * @param farthest the power of ten beyond which estimates are cut off too
   */
  public static Axis around(List<Estimate> ratios, int farthest) {
    DoubleSummaryStatistics estimates =
        range(
            ratios.stream()
                .mapToDouble(Estimate::estimate)
                .filter(ratio -> Math.abs(Math.log10(ratio)) <= farthest));
    DoubleSummaryStatistics whole =
        range(
            ratios.stream()
                .flatMapToDouble(own -> DoubleStream.of(own.estimate(), own.lower(), own.upper())));
    double least = Math.log10(2);
    double low = Math.min(-least, Math.max(whole.getMin(), estimates.getMin() - 1)) - 0.03;
    double high = Math.max(least, Math.min(whole.getMax(), estimates.getMax() + 1)) + 0.03;
    return new Axis(
        low, high, 0, 1, ticks(low, high, high - low > 2.4 ? List.of(1) : List.of(1, 2, 5)));
  }

  /** Stands an axis upright between two heights, with as many round ticks as have room. */
  public static Axis upright(Axis axis, double bottom, double top) {
    double lines = (bottom - top) / (axis.high() - axis.low()) / Lettering.SMALL.leading();
    List<Integer> digits =
        lines * Math.log10(2) >= 1
            ? List.of(1, 2, 5)
            : lines * Math.log10(3) >= 1 ? List.of(1, 3) : List.of(1);
    return axis.along(bottom, top).withTicks(ticks(axis.low(), axis.high(), digits));
  }

  private static List<Double> ticks(double low, double high, List<Integer> digits) {
    return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
        .boxed()
        .flatMap(power -> digits.stream().map(digit -> power + Math.log10(digit)))
        .filter(tick -> tick >= low && tick <= high)
        .toList();
  }

  private static DoubleSummaryStatistics range(DoubleStream ratios) {
    return DoubleStream.concat(ratios.map(Math::log10), DoubleStream.of(0))
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  /** The round ratio at a tick. */
  public static double ratioAt(double tick) {
    return new BigDecimal(Math.pow(10, tick), new MathContext(2)).doubleValue();
  }
}
