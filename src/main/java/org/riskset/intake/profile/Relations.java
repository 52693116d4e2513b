package org.riskset.intake.profile;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.riskset.intake.mapping.Codes;

/**
 * How the values of two columns relate, row by row. A relation may fail on one row in fifty, since
 * files have typing errors.
 */
public final class Relations {
  static final double TOLERANCE = 0.02;

  /** A relation is beyond chance if unrelated columns would break it this many times as often. */
  private static final double SURPRISE = 3;

  private static final double FEWEST_TIES = 0.05;

  private Relations() {}

  /** The rows on which both columns have a value. */
  private static IntStream shared(Column a, Column b) {
    return IntStream.range(0, a.size()).filter(row -> !Double.isNaN(a.value(row) + b.value(row)));
  }

  private static int timesAbove(Column a, Column b, int shift) {
    int count = 0;
    for (int row = 0; row < a.size(); row++) {
      count += a.value(row) > b.value((row + shift) % a.size()) ? 1 : 0;
    }
    return count;
  }

  /** The share of the rows with both values on which the first is the smaller; 0 with none. */
  public static double shareBefore(Column a, Column b) {
    return shared(a, b).map(row -> a.value(row) < b.value(row) ? 1 : 0).average().orElse(0);
  }

  /** Whether the first is never after the second. A small file may have one error. */
  public static boolean isOrdered(Column a, Column b) {
    long rows = shared(a, b).count();
    return a.kind() == b.kind()
        && rows > 0
        && timesAbove(a, b, 0) <= Math.max(TOLERANCE * (double) rows, rows >= 15 ? 1 : 0);
  }

  /**
   * Whether the first is never after the second, although their ranges overlap. Without overlap the
   * order is no evidence: an age in years is below every time in days.
   */
  public static boolean isOrderedBeyondChance(Column a, Column b) {
    if (!isOrdered(a, b)) {
      return false;
    }
    double expected =
        IntStream.of(2, 3, 5)
            .map(part -> timesAbove(a, b, a.size() / part + 1))
            .average()
            .orElseThrow();
    return expected >= SURPRISE * (1 + SURPRISE * timesAbove(a, b, 0));
  }

  /** Whether both are times of the same follow-up: one is cut short by an event, or else equal. */
  public static boolean endTogether(Column a, Column b) {
    double tied = shared(a, b).map(row -> a.value(row) == b.value(row) ? 1 : 0).average().orElse(0);
    return tied >= FEWEST_TIES
        && Math.min(a.distinct(), b.distinct()) > Math.min(Column.MOST_CODES, a.size() / 3)
        && (isOrdered(a, b) || isOrdered(b, a));
  }

  /** Whether a column is the time from one to another, in any unit and however it was rounded. */
  public static boolean isDifference(Column length, Column from, Column to) {
    int[] rows = shared(from, to).filter(row -> !Double.isNaN(length.value(row))).toArray();
    double[] scales = from.isDate() ? new double[] {1, 7, 30, 30.4375, 365.25} : new double[] {1};
    return rows.length > 2
        && length.distinct() > 2
        && from.kind() == to.kind()
        && Arrays.stream(scales)
            .anyMatch(
                scale ->
                    (double)
                            Arrays.stream(rows)
                                .filter(
                                    row ->
                                        isNear(
                                            length.value(row),
                                            (to.value(row) - from.value(row)) / scale))
                                .count()
                        >= 0.9 * rows.length);
  }

  private static boolean isNear(double a, double b) {
    return Math.abs(a - b) <= 1.01 + 0.002 * Math.abs(b);
  }

  /** For each code of a flag, how many rows have it and how many of those pass a test. */
  private static Map<String, int[]> tabulate(Column flag, IntPredicate test) {
    Map<String, String> loose = new HashMap<>();
    Map<String, int[]> counts = new HashMap<>();
    for (int row = 0; row < flag.size(); row++) {
      int[] count =
          counts.computeIfAbsent(
              loose.computeIfAbsent(flag.cell(row), Codes::loosened), code -> new int[2]);
      count[0]++;
      count[1] += test.test(row) ? 1 : 0;
    }
    return counts;
  }

  /**
   * Returns the flag's codes for which the column is filled, or none unless it is filled only for
   * those. The codes are {@link Codes#loosened}.
   */
  public static Set<String> codesThatFill(Column flag, Column column) {
    return codesThatFill(flag, column, 0.75, 0.1);
  }

  /** As {@link #codesThatFill}, without a single exception. */
  public static boolean fillsExactly(Column flag, Column column) {
    return !codesThatFill(flag, column, 1, 0).isEmpty();
  }

  private static Set<String> codesThatFill(Column flag, Column column, double most, double few) {
    if (column.blank() == 0 || !flag.hasAtMost(Column.MOST_CODES)) {
      return Set.of();
    }
    Map<String, int[]> counts =
        tabulate(
            flag,
            row ->
                !Double.isNaN(column.value(row))
                    || (!column.isDate() && !column.cell(row).isEmpty()));
    Set<String> filling = new HashSet<>();
    int stray = 0;
    int others = 0;
    for (Map.Entry<String, int[]> code : counts.entrySet()) {
      int[] count = code.getValue();
      if (count[1] >= most * count[0]) {
        filling.add(code.getKey());
      } else {
        stray += count[1];
        others += count[0];
      }
    }
    // One rare code with no value is not a pattern.
    boolean pattern =
        others > 0
            && 2L * others
                >= IntStream.range(0, column.size())
                    .filter(row -> column.cell(row).isEmpty())
                    .count();
    return pattern && stray <= few * Math.min(others, column.size() - others) ? filling : Set.of();
  }

  /**
   * Whether a flag has the same code wherever the first time is before the second, beyond chance.
   */
  public static boolean marksEarlier(Column flag, Column first, Column second) {
    return flag.hasAtMost(Column.MOST_CODES)
        && isFixedWhere(flag, row -> first.value(row) < second.value(row));
  }

  /**
   * Whether some code of the status fixes a column's value, as being alive fixes the cause of
   * death.
   */
  public static boolean followsFrom(Column column, Column status) {
    return fixes(status, column) || (column.hasAtMost(2) && fixes(column, status));
  }

  private static boolean fixes(Column flag, Column column) {
    return IntStream.range(0, flag.size())
        .mapToObj(flag::cell)
        .distinct()
        .limit(Column.MOST_CODES)
        .anyMatch(code -> isFixedWhere(column, row -> flag.cell(row).equals(code)));
  }

  /**
   * Whether a column is constant on these rows, although chance would give about ten of them
   * another value.
   */
  private static boolean isFixedWhere(Column column, IntPredicate rows) {
    List<String> cells =
        IntStream.range(0, column.size()).filter(rows).mapToObj(column::cell).toList();
    if (cells.isEmpty() || !cells.stream().allMatch(cells.get(0)::equals)) {
      return false;
    }
    double others =
        (double)
            IntStream.range(0, column.size())
                .filter(row -> !column.cell(row).equals(cells.get(0)))
                .count();
    return others * cells.size() / column.size() >= 3 * SURPRISE;
  }

  /** Whether a column is blank wherever another is, beyond chance. */
  public static boolean isFilledOnlyWith(Column column, Column other) {
    return other.blank() > 0
        && isFixedWhere(column, row -> other.cell(row).isEmpty())
        && IntStream.range(0, column.size())
            .allMatch(row -> !other.cell(row).isEmpty() || column.cell(row).isEmpty());
  }

  /** The share of the rows on which at least one of these columns has a value. */
  public static double coverage(List<Column> columns) {
    return IntStream.range(0, columns.isEmpty() ? 0 : columns.get(0).size())
        .map(row -> columns.stream().anyMatch(column -> !column.cell(row).isEmpty()) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** Returns the median of the second minus the first, or NaN if no row has both. */
  public static double medianGap(Column a, Column b) {
    double[] gaps = shared(a, b).mapToDouble(row -> b.value(row) - a.value(row)).sorted().toArray();
    return gaps.length == 0 ? Double.NaN : gaps[gaps.length / 2];
  }
}
