package org.riskset.stats.model;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A covariate of a model, with a value for each row: a number, or a category coded by the indexes
 * of its levels. {@link Design} expands factors into columns.
 */
public final class Factor {
  private final String name;
  private final double[] values;
  private final @Nullable List<String> levels;
  private final int reference;
  private final @Nullable NaturalSpline spline;

  private Factor(
      String name,
      double[] values,
      @Nullable List<String> levels,
      int reference,
      @Nullable NaturalSpline spline) {
    this.spline = spline;
    this.name = name;
    this.values = values;
    this.levels = levels;
    this.reference = reference;
    for (double value : values) {
      if (!Double.isFinite(value)
          || (levels != null && (value != (int) value || value < 0 || value >= levels.size()))) {
        throw new IllegalArgumentException(name + " has a value that is missing or not a level");
      }
    }
  }

  /**
   * Creates a numeric covariate.
   *
   * @param name names its coefficients; should be unique within a design
   * @param values a finite value for each row; the array is copied
   * @throws IllegalArgumentException if a value is NaN or infinite
   */
  public static Factor number(String name, double[] values) {
    return sharing(name, values.clone());
  }

  /**
   * Creates a numeric covariate without copying its values.
   *
   * @param name names its coefficients; should be unique within a design
   * @param values a finite value for each row; the caller must not change the array afterwards
   * @throws IllegalArgumentException if a value is NaN or infinite
   */
  public static Factor sharing(String name, double[] values) {
    return new Factor(name, values, null, 0, null);
  }

  /**
   * Creates a numeric covariate that has a column for each of a spline's. A profile gives it the
   * covariate's own value.
   *
   * @param name names its coefficients, followed by 1, 2 and so on
   * @param values a finite value for each row; the array is copied
   * @param spline the basis
   * @throws IllegalArgumentException if a value is NaN or infinite
   */
  public static Factor spline(String name, double[] values, NaturalSpline spline) {
    return new Factor(name, values.clone(), null, 0, spline);
  }

  /**
   * Creates a categorical covariate.
   *
   * @param name names its coefficients, as {@code name=level}; should be unique within a design
   * @param codes for each row, the index of its level, from 0; the array is copied
   * @param levels the levels' labels
   * @param reference the index of the reference level, 0 or more. If no row has that level, the
   *     lowest level in use takes its place.
   * @throws IllegalArgumentException if a code is not a whole number that indexes a level
   */
  public static Factor category(String name, double[] codes, List<String> levels, int reference) {
    return new Factor(name, codes.clone(), List.copyOf(levels), reference, null);
  }

  /** Returns the covariate's name. */
  public String name() {
    return name;
  }

  /** Returns true for a categorical covariate, and false for a numeric one. */
  public boolean isCategory() {
    return levels != null;
  }

  int size() {
    return values.length;
  }

  double value(int row) {
    return values[row];
  }

  double[] values() {
    return values;
  }

  /** What a value gives a column: itself (level −1), a level's indicator, or a spline's column. */
  double coded(int level, double value) {
    if (spline != null) {
      return spline.value(level, value);
    }
    return level < 0 ? value : value == level ? 1 : 0;
  }

  /** The levels of a factor that is no category, as {@link #coded} takes them. */
  int[] numericLevels() {
    return spline == null ? new int[] {-1} : IntStream.range(0, spline.columns()).toArray();
  }

  String label(int level) {
    if (spline != null) {
      return name + (level + 1);
    }
    return levels == null ? name : name + "=" + levels.get(level);
  }

  /** The levels that some row has, in order, with or without the reference. */
  int[] levelsInUse(boolean withReference) {
    BitSet used = new BitSet();
    for (int row = 0, found = 0;
        row < values.length && found < requireNonNull(levels).size();
        row++) {
      found += used.get((int) values[row]) ? 0 : 1;
      used.set((int) values[row]);
    }
    if (!withReference && !used.isEmpty()) {
      used.clear(used.get(reference) ? reference : used.nextSetBit(0));
    }
    return used.stream().toArray();
  }
}
