package org.riskset.intake.profile;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.riskset.format.Spelling;

/** Finds numbers such as 999 that stand for "unknown" and look like measurements. */
public final class Sentinels {
  private static final Set<Integer> USUAL =
      Set.of(
          9, 88, 98, 99, 888, 998, 999, 8888, 9998, 9999, 99_999, -1, -7, -8, -9, -88, -99, -999,
          -9999);

  /** A sentinel must be this many times the largest true value, so an age of 99 is not one. */
  private static final double APART = 1.5;

  private Sentinels() {}

  public static boolean isOne(double value) {
    return value == (int) value && USUAL.contains((int) value);
  }

  /** Whether a value's label says that it is no measurement. */
  public static boolean isLabelOfOne(String label) {
    return Spelling.fold(label)
        .matches(
            ".*(unknown|missing|refus|not |n't|no (answer|data|info)|n/a|ignorad|desconhec|recus|nao |sem (inform|resp|dado)|omiss).*");
  }

  /** The column's cells that are such numbers, and lie far outside its other values. */
  public static List<String> in(Column column) {
    DoubleSummaryStatistics others =
        column.values().filter(value -> !isOne(value)).summaryStatistics();
    if (!column.isNumber() || others.getCount() < 2) {
      return List.of();
    }
    return IntStream.range(0, column.size())
        .filter(row -> isOne(column.value(row)))
        .filter(
            row ->
                column.value(row) < 0
                    ? others.getMin() >= 0
                    : column.value(row) > APART * others.getMax())
        .mapToObj(column::cell)
        .distinct()
        .toList();
  }
}
