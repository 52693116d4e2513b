package org.riskset.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A right-continuous step function of time, with a standard error and confidence limits at each
 * step. Past its {@link #end()} the curve is unknown, and its value is {@link Estimate#NONE}.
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

  /**
   * Starts building a curve.
   *
   * @param initial the value before the first step
   */
  public static Builder startingAt(Estimate initial) {
    return new Builder(initial);
  }

  /** Returns the number of steps, which may be 0. */
  public int steps() {
    return times.length;
  }

  /**
   * Returns the time of a step.
   *
   * @param step from 0 to {@code steps() - 1}
   */
  public double time(int step) {
    return times[step];
  }

  /**
   * Returns the curve's value from one step until the next.
   *
   * @param step from 0 to {@code steps() - 1}, or −1 for the value before the first step
   */
  public Estimate value(int step) {
    return step < 0 ? initial : values.get(step);
  }

  /**
   * Returns the last time at which the curve is known.
   *
   * @return the time; +∞ if the curve can no longer change, or −∞ if it was estimated from no rows
   */
  public double end() {
    return end;
  }

  /** Returns how many steps are at or before a time. */
  public int stepsUpTo(double time) {
    return Sorted.countUpTo(times, time);
  }

  /**
   * Evaluates the curve at a time, including any step at that time.
   *
   * @return the value, which is the initial one before the first step and {@link Estimate#NONE}
   *     past the end
   */
  public Estimate at(double time) {
    return time > end ? Estimate.NONE : value(Sorted.countUpTo(times, time) - 1);
  }

  /**
   * Evaluates the curve just before a time, leaving out any step at that time.
   *
   * @return the left limit. Past the end this is the last value, unlike {@link #at}.
   */
  public Estimate before(double time) {
    return value(Sorted.countBelow(times, time) - 1);
  }

  /** Collects the steps of one curve in order of time. A builder can be used only once. */
  public static final class Builder {
    private final Estimate initial;
    private final DoubleStream.Builder times = DoubleStream.builder();
    private final List<Estimate> values = new ArrayList<>();

    private Builder(Estimate initial) {
      this.initial = initial;
    }

    /**
     * Adds a step.
     *
     * @param time finite, and later than the previous step; {@link #endingAt} checks this
     * @param value the curve's value from this time on
     * @throws IllegalStateException if {@link #endingAt} has been called
     */
    public void step(double time, Estimate value) {
      times.add(time);
      values.add(value);
    }

    /**
     * Builds the curve.
     *
     * @param end the last time at which the curve is known, at or after the last step; may be +∞
     * @throws IllegalArgumentException if the steps' times are not finite and strictly increasing
     * @throws IllegalStateException if this method has already been called
     */
    public StepCurve endingAt(double end) {
      double[] steps = times.build().toArray();
      if (!Sorted.isIncreasing(steps)) {
        throw new IllegalArgumentException("The times of the steps must increase");
      }
      return new StepCurve(initial, steps, List.copyOf(values), end);
    }
  }
}
