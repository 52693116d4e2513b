package org.riskset.stats.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.riskset.stats.SurvivalRows;

/** The rows of each patient, or of each set of identical patients. */
final class Patients {
  final SurvivalRows rows;

  /** Each patient's first row, and their last. */
  final int[] first;

  final int[] last;

  Patients(SurvivalRows rows) {
    this.rows = rows;
    first = IntStream.range(0, rows.size()).filter(row -> !rows.isSamePatient(row)).toArray();
    last = IntStream.range(0, rows.size()).filter(row -> !rows.isSamePatient(row + 1)).toArray();
  }

  int size() {
    return first.length;
  }

  int status(int patient) {
    return rows.status(last[patient]);
  }

  double entry(int patient) {
    return rows.start(first[patient]);
  }

  double exit(int patient) {
    return rows.stop(last[patient]);
  }

  double[] counts() {
    return Arrays.stream(first).mapToDouble(rows::count).toArray();
  }

  /** Checks that each patient has no gap and no row after an outcome, as a cure model requires. */
  void requireUnbroken() {
    if (IntStream.range(0, rows.size())
        .anyMatch(
            row ->
                rows.isSamePatient(row) && !(rows.continues(row) && rows.status(row - 1) == 0))) {
      throw new IllegalArgumentException("A patient has a gap, or goes on after an outcome");
    }
  }
}
