package org.riskset.format.column;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;
import org.riskset.format.cell.Measurement;
import org.riskset.format.cell.NumberText;

/** The evidence in one column about how its numbers are written. */
final class NumberColumn {
  static final int POINT = 1;
  static final int COMMA = 2;

  private static final int MOST_UNITS = 100;

  /**
   * The factor by which a bare number may lie outside the range of those with a unit. It is below
   * 2.2, the pounds in a kilogram.
   */
  private static final double LEEWAY = 1.5;

  /** The decimal marks of the cells that can be read in one way only. */
  int marks;

  /** Cells that a workbook shows as percentages. */
  int percentages;

  private int wholes;
  private int fractions;
  private double largestWhole;
  private int bare;
  private int withUnit;
  private double leastWithUnit = Double.POSITIVE_INFINITY;
  private double mostWithUnit = Double.NEGATIVE_INFINITY;

  /** How many cells have each unit, by its spelling. */
  private final Map<String, Integer> spellings = new LinkedHashMap<>();

  private @Nullable String usualUnit;

  /** Counts a cell that a workbook stores as a number. */
  void seeStored(double value, boolean percentage, boolean likeAThousand) {
    percentages += percentage ? 1 : 0;
    bare++;
    if (!likeAThousand) {
      count(value);
    }
  }

  void see(Measurement cell) {
    NumberText text = cell.number();
    if (Double.isNaN(text.withPoint()) != Double.isNaN(text.withComma())) {
      marks |= Double.isNaN(text.withComma()) ? POINT : COMMA;
    }
    if (!text.isAmbiguous()) {
      count(text.value());
    }
    if (cell.unit().isEmpty()) {
      bare++;
    } else if (spellings.size() < MOST_UNITS) {
      spellings.merge(cell.unit(), 1, Integer::sum);
      withUnit++;
      leastWithUnit = Math.min(leastWithUnit, text.value());
      mostWithUnit = Math.max(mostWithUnit, text.value());
    }
  }

  private void count(double value) {
    if (Numbers.isWhole(value)) {
      wholes++;
      largestWhole = Math.max(largestWhole, Math.abs(value));
    } else {
      fractions++;
    }
  }

  /** Whether every number is whole, apart from those such as 1.096. */
  boolean isOtherwiseWhole() {
    return marks == 0 && fractions == 0 && wholes > 0;
  }

  /** Whether the whole numbers reach 100, which makes a value in the thousands plausible. */
  boolean hasHundreds() {
    return largestWhole >= 100;
  }

  /** The commonest unit; blank if no cell has one. */
  String usualUnit() {
    if (usualUnit == null) {
      usualUnit =
          spellings.entrySet().stream()
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .orElse("");
    }
    return usualUnit;
  }

  /** Whether at least half the cells have a unit. In a column of ages, "6 m" is the exception. */
  boolean isMostlyWithUnit() {
    return withUnit >= bare;
  }

  boolean isLikeThoseWithUnit(double value) {
    return value == 0 || (value >= leastWithUnit / LEEWAY && value <= mostWithUnit * LEEWAY);
  }

  int bare() {
    return bare;
  }
}
