package org.riskset.intake.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Rearranges the sample of a file in which each fact of a patient stands on only one of their rows,
 * so that columns can be compared row by row.
 */
public final class SparseRows {
  private SparseRows() {}

  /**
   * Keeps the dated rows, or one row of a patient who has none, and repeats the patient's facts on
   * each.
   *
   * @param dates the columns that date rows. The first then holds each row's latest date.
   * @param isOfPatient whether a column has one value for each patient
   */
  public static FileProfile fill(
      FileProfile file, PatientGroups patients, List<Column> dates, Predicate<Column> isOfPatient) {
    List<int[]> all = patients.rowsOfEach();
    List<int[]> kept = all.stream().map(rows -> datedOrFirst(rows, dates)).toList();
    int[] rows = kept.stream().flatMapToInt(Arrays::stream).toArray();
    List<Column> columns = new ArrayList<>();
    for (Column column : file.columns()) {
      if (dates.indexOf(column) == 0) {
        columns.add(latest(dates, rows));
      } else {
        columns.add(isOfPatient.test(column) ? repeated(column, all, kept) : column.on(rows));
      }
    }
    return file.with(columns);
  }

  private static int[] datedOrFirst(int[] rows, List<Column> dates) {
    int[] dated =
        Arrays.stream(rows)
            .filter(row -> dates.stream().anyMatch(date -> !date.cell(row).isEmpty()))
            .toArray();
    return dated.length > 0 ? dated : new int[] {rows[0]};
  }

  private static Column repeated(Column column, List<int[]> all, List<int[]> kept) {
    IntStream.Builder sources = IntStream.builder();
    int without = 0;
    for (int patient = 0; patient < all.size(); patient++) {
      int[] own = all.get(patient);
      int source =
          Arrays.stream(own).filter(row -> !column.cell(row).isEmpty()).findFirst().orElse(own[0]);
      without += column.cell(source).isEmpty() ? 1 : 0;
      Arrays.stream(kept.get(patient)).forEach(row -> sources.add(source));
    }
    // The counts are of the whole file, of which the sample may be a part.
    double scale = without == all.size() ? 1 : (double) column.filled() / (all.size() - without);
    return column.perPatient(sources.build().toArray(), (int) Math.round(without * scale));
  }

  private static Column latest(List<Column> dates, int[] rows) {
    String[] cells = new String[rows.length];
    double[] values = new double[rows.length];
    for (int index = 0; index < rows.length; index++) {
      int row = rows[index];
      Column last =
          dates.stream()
              .filter(date -> !Double.isNaN(date.value(row)))
              .max(Comparator.comparingDouble(date -> date.value(row)))
              .orElse(dates.get(0));
      cells[index] = last.cell(row);
      values[index] = last.value(row);
    }
    Column merged = dates.get(0).on(rows);
    merged.setSample(cells, values, merged.unit());
    return merged;
  }
}
