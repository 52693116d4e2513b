package org.riskset.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A right-continuous step function with its errors and limits. Past its end nothing is known, and
 * it is {@link Estimate#NONE}.
 */
public final class StepCurve {
  private final Estimate initial;
  private final double[] times;
  private final List<Estimate> values;
  private final double end;

  private StepCurve(Estimate initial, double[] times, List<Estimate> values, double end) {
    this.initial = initial;
    this.times = times;
    this.values = values;
    this.end = end;
  }

  public static Builder startingAt(Estimate initial) {
    return new Builder(initial);
  }

  public int steps() {
    return times.length;
  }

  public double time(int step) {
    return times[step];
  }

  /** The value from this step on; step −1 stands for the time before the first. */
  public Estimate value(int step) {
    return step < 0 ? initial : values.get(step);
  }

  /** The last time at which the curve is known, or +∞ if it can no longer move. */
  public double end() {
    return end;
  }

  /** How many steps are at or before a time. */
  public int stepsUpTo(double time) {
    return Sorted.countUpTo(times, time);
  }

  public Estimate at(double time) {
    return time > end ? Estimate.NONE : value(Sorted.countUpTo(times, time) - 1);
  }

  /** The value just before a time, the last one being carried past the end. */
  public Estimate before(double time) {
    return value(Sorted.countBelow(times, time) - 1);
  }

  /** Collects the steps from left to right. */
  public static final class Builder {
    private final Estimate initial;
    private final DoubleStream.Builder times = DoubleStream.builder();
    private final List<Estimate> values = new ArrayList<>();

    private Builder(Estimate initial) {
      this.initial = initial;
    }

    public void step(double time, Estimate value) {
      times.add(time);
      values.add(value);
    }

    public StepCurve endingAt(double end) {
      double[] steps = times.build().toArray();
      if (!Sorted.isIncreasing(steps)) {
        throw new IllegalArgumentException("The times of the steps must increase");
      }
      return new StepCurve(initial, steps, List.copyOf(values), end);
    }
  }
}
