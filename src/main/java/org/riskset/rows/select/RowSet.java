package org.riskset.rows.select;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.cohort.timeline.Variable;
import org.riskset.live.Snapshot;
import org.riskset.stats.Matrices;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;

/** Selected rows as columns: either distinct rows with counts, or each patient's own in order. */
public final class RowSet {
  private static final int START = 0;
  private static final int STOP = 1;
  private static final int STATUS = 2;
  private static final int AFTER = 3;
  public static final int VALUES = 4;

  private final List<Variable> variables;
  private final double[][] columns;
  private final int[] counts;
  private final int[] patients;

  public RowSet(List<Variable> variables, double[][] columns, int[] counts, int[] patients) {
    this.variables = variables;
    this.columns = columns;
    this.counts = counts;
    this.patients = patients;
  }

  public static void describe(PatientRows rows, int row, double[] parts) {
    parts[START] = rows.start(row);
    parts[STOP] = rows.stop(row);
    parts[STATUS] = rows.status(row);
    parts[AFTER] = rows.after(row);
    for (int column = 0; column < rows.columns(); column++) {
      parts[VALUES + column] = rows.value(row, column);
    }
  }

  /** Collects every patient's rows in order, and adds each patient to the selection counts. */
  public static RowSet byPatient(Snapshot snapshot, Plan plan, SelectionCounts selectionCounts) {
    Selector selector =
        new Selector(snapshot.definition(), plan, plan.selection().cutoffIn(snapshot));
    double[] parts = new double[VALUES + plan.columns().size()];
    List<DoubleStream.Builder> columns =
        Stream.generate(DoubleStream::builder).limit(parts.length).toList();
    IntStream.Builder keys = IntStream.builder();
    selector.forEach(
        snapshot,
        (rows, key) -> {
          selectionCounts.add(rows, 1);
          for (int row = 0; row < rows.size(); row++) {
            describe(rows, row, parts);
            keys.add(key);
            for (int part = 0; part < parts.length; part++) {
              columns.get(part).add(parts[part]);
            }
          }
        });
    int[] patients = keys.build().toArray();
    return new RowSet(
        plan.variables(snapshot.definition()),
        columns.stream().map(column -> column.build().toArray()).toArray(double[][]::new),
        Arrays.stream(patients).map(key -> 1).toArray(),
        patients);
  }

  /**
   * Returns the rows in an order that does not depend on when they were recorded, as a seeded
   * resample needs.
   */
  public RowSet sorted() {
    if (patients.length > 0) {
      return this;
    }
    Comparator<Integer> order =
        (a, b) ->
            Arrays.stream(columns)
                .mapToInt(column -> Double.compare(column[a], column[b]))
                .filter(sign -> sign != 0)
                .findFirst()
                .orElse(0);
    int[] rows =
        IntStream.range(0, size()).boxed().sorted(order).mapToInt(Integer::intValue).toArray();
    return new RowSet(
        variables,
        Arrays.stream(columns)
            .map(column -> Matrices.select(column, rows))
            .toArray(double[][]::new),
        Arrays.stream(rows).map(row -> counts[row]).toArray(),
        patients);
  }

  /** How many rows there are before identical ones are merged. */
  public long total() {
    return Arrays.stream(counts).asLongStream().sum();
  }

  /**
   * Counts the rows at each level of a category. This counts patients, unless some have several
   * rows.
   */
  public long[] rowsByLevel(String category) {
    long[] sizes = new long[requireNonNull(variable(category).levels()).size()];
    double[] codes = values(category);
    for (int row = 0; row < codes.length; row++) {
      sizes[(int) codes[row]] += counts[row];
    }
    return sizes;
  }

  /**
   * Returns the largest number at risk at one time among some rows, which is a lower bound on their
   * number of patients.
   */
  public long mostAtRisk(IntPredicate included) {
    RiskTable table = RiskTable.of(survival(List.of()), included);
    return IntStream.range(0, table.size()).map(table::atRisk).max().orElse(0);
  }

  public List<String> variables() {
    return variables.stream().map(Variable::name).toList();
  }

  public int size() {
    return counts.length;
  }

  /** How many identical rows this one stands for. */
  public int count(int row) {
    return counts[row];
  }

  public Variable variable(String name) {
    return variables.get(index(name));
  }

  /** The variable's value in each row. The array is shared, and must not be changed. */
  public double[] values(String name) {
    return columns[VALUES + index(name)];
  }

  private int index(String name) {
    return variables().indexOf(name);
  }

  /** Numbers the combinations of these categories' levels from 0, in their declared order. */
  public int[] combinations(List<String> categories) {
    int[] numbers = new int[size()];
    for (String name : categories) {
      double[] codes = values(name);
      double levels = requireNonNull(variable(name).levels()).size();
      double[] joined = new double[size()];
      Arrays.setAll(joined, row -> numbers[row] * levels + codes[row]);
      double[] distinct = Sorted.distinct(joined);
      Arrays.setAll(numbers, row -> Sorted.countBelow(distinct, joined[row]));
    }
    return numbers;
  }

  public SurvivalRows survival(List<String> strata) {
    int[] status = new int[size()];
    Arrays.setAll(status, row -> (int) columns[STATUS][row]);
    SurvivalRows rows =
        SurvivalRows.of(columns[START], columns[STOP], status, counts, combinations(strata))
            .withIntervals(columns[AFTER]);
    return patients.length == 0 ? rows : rows.withStays(patients);
  }

  /** The key of the row's patient. Only rows that were listed by patient have one. */
  public int patient(int row) {
    return patients[row];
  }
}
