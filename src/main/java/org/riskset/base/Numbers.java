package org.riskset.base;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Formats and parses numbers as people and R write them. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private Numbers() {}

  /** Formats a number so that it parses back exactly, without a decimal point if it is whole. */
  public static String text(double value) {
    return isWhole(value) ? Long.toString((long) value) : Double.toString(value);
  }

  public static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15;
  }

  /**
   * Parses a finite decimal that uses a point. Returns empty for anything else, including other
   * forms that Java accepts.
   */
  public static OptionalDouble parse(String text) {
    double value = DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
