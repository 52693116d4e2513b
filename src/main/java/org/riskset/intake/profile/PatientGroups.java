package org.riskset.intake.profile;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.intake.mapping.Codes;

/** The sampled rows grouped by an id, and how columns behave within the groups. */
public final class PatientGroups {
  private final int patients;
  private final int rows;

  /** The rows of each patient who has more than one, in the file's order. */
  private final List<int[]> repeated;

  private final List<int[]> all;

  public PatientGroups(Column id) {
    Map<String, IntStream.Builder> byId = new LinkedHashMap<>();
    for (int row = 0; row < id.size(); row++) {
      if (!id.cell(row).isEmpty()) {
        byId.computeIfAbsent(id.cell(row), none -> IntStream.builder()).add(row);
      }
    }
    all = byId.values().stream().map(group -> group.build().toArray()).toList();
    repeated = all.stream().filter(group -> group.length > 1).toList();
    patients = all.size();
    rows = all.stream().mapToInt(group -> group.length).sum();
  }

  /** The rows that are not a patient's first. */
  public int laterRows() {
    return rows - patients;
  }

  public int patients() {
    return patients;
  }

  /** Each patient's rows, in the file's order. */
  public List<int[]> rowsOfEach() {
    return all;
  }

  /** Whether each patient's rows are adjacent. */
  public boolean areAdjacent() {
    return repeated.stream().allMatch(group -> group[group.length - 1] - group[0] < group.length);
  }

  private boolean holdsForMost(Predicate<int[]> test) {
    return (double) repeated.stream().filter(test.negate()).count()
        <= Relations.TOLERANCE * repeated.size();
  }

  private static Stream<String> written(int[] group, Column column) {
    return Arrays.stream(group).mapToObj(column::cell).filter(cell -> !cell.isEmpty());
  }

  /**
   * Whether nearly every patient has a single value in the column, on whichever of their rows it is
   * filled.
   */
  public boolean isConstant(Column column) {
    return holdsForMost(group -> written(group, column).distinct().count() <= 1);
  }

  /** Whether the column differs between a patient's rows, with few exceptions. */
  public boolean tellsRowsApart(Column column) {
    long same =
        repeated.stream()
            .mapToLong(
                group -> written(group, column).count() - written(group, column).distinct().count())
            .sum();
    return !isConstant(column) && (double) same <= 0.2 * laterRows();
  }

  /** Whether the column numbers each patient's rows: 1, 2, 3. */
  public boolean numbersRows(Column column) {
    return !repeated.isEmpty()
        && column.isNumber()
        && holdsForMost(group -> isConsecutive(sorted(group, column), column));
  }

  private static boolean isConsecutive(int[] rows, Column column) {
    return column.value(rows[0]) <= 1
        && IntStream.range(1, rows.length)
            .allMatch(i -> column.value(rows[i]) == column.value(rows[i - 1]) + 1);
  }

  /** Whether nearly every patient has one row for each of the column's few codes. */
  public boolean hasRowForEachCode(Column column) {
    long complete =
        repeated.stream()
            .filter(
                group ->
                    group.length == column.distinct()
                        && written(group, column).distinct().count() == group.length)
            .count();
    return column.hasAtMost(Column.MOST_CODES)
        && column.distinct() > 1
        && (double) complete >= 0.7 * patients;
  }

  private static int[] sorted(int[] group, Column time) {
    return Arrays.stream(group)
        .boxed()
        .sorted(Comparator.comparingDouble(time::value))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /**
   * The share of a patient's later rows that start where the one before stops; −1 if rows overlap.
   */
  public double chaining(Column start, Column stop) {
    if (!Relations.isOrdered(start, stop) || Relations.shareBefore(start, stop) < 0.7) {
      return -1;
    }
    int touching = 0;
    int overlapping = 0;
    for (int[] group : repeated) {
      int[] order = sorted(group, start);
      for (int i = 1; i < order.length; i++) {
        touching += start.value(order[i]) == stop.value(order[i - 1]) ? 1 : 0;
        overlapping += start.value(order[i]) < stop.value(order[i - 1]) ? 1 : 0;
      }
    }
    return overlapping > Relations.TOLERANCE * laterRows()
        ? -1
        : (double) touching / Math.max(1, laterRows());
  }

  /** The share of the patients whose earliest value passes a test. */
  public double shareStarting(Column time, DoublePredicate test) {
    return all.stream()
        .mapToInt(group -> test.test(time.value(sorted(group, time)[0])) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** As {@link Relations#codesThatFill}, on each patient's last row that has a code. */
  public Set<String> codesThatFill(Column flag, Column column, Column time) {
    int[] last =
        all.stream()
            .map(group -> sorted(group, time))
            .mapToInt(
                order ->
                    Arrays.stream(order)
                        .filter(row -> !flag.cell(row).isEmpty())
                        .reduce((earlier, later) -> later)
                        .orElse(order[order.length - 1]))
            .toArray();
    return Relations.codesThatFill(flag.on(last), column.on(last));
  }

  /** The share of the rows with a code that are not the patient's last. */
  public double shareFollowed(Column flag, String code, Column time) {
    String loose = Codes.loosened(code);
    Map<String, Boolean> matches = new HashMap<>();
    IntPredicate coded =
        row -> matches.computeIfAbsent(flag.cell(row), cell -> Codes.loosened(cell).equals(loose));
    long followed =
        repeated.stream()
            .mapToLong(
                group ->
                    Arrays.stream(sorted(group, time), 0, group.length - 1).filter(coded).count())
            .sum();
    return (double) followed
        / Math.max(1, (double) IntStream.range(0, flag.size()).filter(coded).count());
  }
}
