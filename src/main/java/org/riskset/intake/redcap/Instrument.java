package org.riskset.intake.redcap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.format.redcap.RedcapHeader;
import org.riskset.format.redcap.RedcapNames;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.profile.PatientGroups;
import org.riskset.intake.result.Problem;

/**
 * One of a project's forms, and how the sampled rows use it.
 *
 * @param columns its fields, without the record's id and the columns that REDCap adds
 * @param rows the rows on which it has a value
 * @param repeats whether a patient may have it on several rows
 * @param firstRows those of its rows that are of a patient's first event, and no repeats
 */
public record Instrument(
    String name, List<Column> columns, BitSet rows, boolean repeats, BitSet firstRows) {
  /** Lists the instruments of an export, starting with the one that has the record's id. */
  public static List<Instrument> all(FileProfile file, Column id, PatientGroups patients) {
    RedcapHeader header = file.sheet().redcap().orElseThrow();
    BitSet instances =
        file.find(RedcapNames.REPEAT_INSTANCE).map(Instrument::filled).orElseGet(BitSet::new);
    BitSet first = firstRows(file, patients);
    first.andNot(instances);
    Map<String, List<Column>> byName = new LinkedHashMap<>();
    for (Column column :
        Stream.concat(Stream.of(id), file.columns().stream()).distinct().toList()) {
      String name = header.instrument(column.index());
      if (!header.isAdded(column.index()) && !column.name().isEmpty()) {
        List<Column> own =
            byName.computeIfAbsent(
                name.isEmpty() ? nameByRows(file, column, id, patients) : name,
                none -> new ArrayList<>());
        if (!column.equals(id)) {
          own.add(column);
        }
      }
    }
    List<Instrument> all = new ArrayList<>();
    byName.forEach(
        (name, columns) -> {
          BitSet rows = new BitSet();
          columns.forEach(column -> rows.or(filled(column)));
          BitSet ownFirst = (BitSet) rows.clone();
          ownFirst.and(first);
          all.add(
              new Instrument(
                  name,
                  columns,
                  rows,
                  rows.intersects(instances) || isOnSeveralRows(rows, patients),
                  ownFirst));
        });
    return all;
  }

  static BitSet filled(Column column) {
    BitSet rows = new BitSet();
    IntStream.range(0, column.size()).filter(row -> !column.cell(row).isEmpty()).forEach(rows::set);
    return rows;
  }

  private static boolean isOnSeveralRows(BitSet rows, PatientGroups patients) {
    return patients.rowsOfEach().stream()
        .anyMatch(own -> Arrays.stream(own).filter(rows::get).count() > 1);
  }

  /** An export lists each patient's events in the project's order. */
  private static BitSet firstRows(FileProfile file, PatientGroups patients) {
    Optional<Column> event = file.find(RedcapNames.EVENT);
    BitSet first = new BitSet();
    for (int[] own : patients.rowsOfEach()) {
      Arrays.stream(own)
          .filter(row -> event.isEmpty() || event.get().cell(row).equals(event.get().cell(own[0])))
          .forEach(first::set);
    }
    return first;
  }

  /**
   * Groups the columns of a report, which does not show their instruments, by where they are
   * filled.
   */
  private static String nameByRows(
      FileProfile file, Column column, Column id, PatientGroups patients) {
    BitSet rows = column.equals(id) ? new BitSet() : filled(column);
    return file.find(RedcapNames.REPEAT_INSTRUMENT)
        .flatMap(
            instrument ->
                rows.stream()
                    .mapToObj(instrument::cell)
                    .filter(name -> !name.isEmpty())
                    .findFirst())
        .orElse(isOnSeveralRows(rows, patients) ? "visits" : "record");
  }

  /** Its name as a heading: blood_pressure becomes Blood pressure. */
  public String label() {
    String words = Problem.shortened(name.replace('_', ' ').strip());
    return words.isEmpty()
        ? name
        : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
  }

  public boolean has(Column column) {
    return columns.stream().anyMatch(own -> own.index() == column.index());
  }

  /** Whether it is filled in at a patient's first event, with few exceptions. */
  boolean isOfFirstEvent() {
    return firstRows.cardinality() >= 0.9 * rows.cardinality();
  }

  /** Whether nearly all its rows are among these. */
  boolean isCoveredBy(BitSet others) {
    return rows.stream().filter(others::get).count() >= 0.8 * rows.cardinality();
  }
}
