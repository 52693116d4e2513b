package org.riskset.intake.profile;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.riskset.base.Numbers;
import org.riskset.format.Spelling;
import org.riskset.format.cell.Measurement;
import org.riskset.format.cell.NumberText;
import org.riskset.format.column.DateReader;
import org.riskset.intake.mapping.Codes;

/** Counts a column's cells over the whole file, by value and by what they look like. */
final class CellTally {
  /** More distinct values than this are not counted. */
  private static final int MOST_VALUES = 60;

  private static final int MOST_STRAY_WORDS = 4;

  /** Day numbers from 1980 on, as SAS counts them, up to 2064 as a spreadsheet does. */
  private static final double LEAST_DAY_NUMBER = 7300;

  private static final double MOST_DAY_NUMBER = 60_000;

  private final DoubleSummaryStatistics range = new DoubleSummaryStatistics();
  private final Map<String, Integer> counts = new LinkedHashMap<>();
  private final Map<String, String> spellings = new HashMap<>();
  private final Set<String> words = new HashSet<>();
  private int filled;
  private int blank;
  private int dates;
  private int numbers;
  private int dayNumbers;
  private int years;
  private boolean many;

  void addBlank() {
    blank++;
  }

  void add(String cell, DateReader reader) {
    filled++;
    NumberText number = NumberText.of(cell);
    boolean date = (!number.isNumber() || cell.length() >= 7) && isDate(cell, number, reader);
    dates += date ? 1 : 0;
    if (number.isNumber() || (!date && Measurement.of(cell) != null)) {
      numbers++;
      if (number.isNumber()) {
        range.accept(number.value());
      }
      dayNumbers += number.value() >= LEAST_DAY_NUMBER && number.value() < MOST_DAY_NUMBER ? 1 : 0;
      years += cell.length() == 4 && number.value() >= 1880 && number.value() <= 2100 ? 1 : 0;
    } else if (!date && words.size() <= MOST_STRAY_WORDS) {
      words.add(Spelling.fold(cell));
    }
    if (!many) {
      String spelling =
          counts.containsKey(cell)
              ? cell
              : spellings.computeIfAbsent(Codes.loosened(cell), loose -> cell);
      counts.merge(spelling, 1, Integer::sum);
      many = counts.size() > MOST_VALUES;
    }
  }

  /** Among numbers, only one such as 20200331 may be a date: 12.2019 is not read as a month. */
  private static boolean isDate(String cell, NumberText number, DateReader reader) {
    return (!number.isNumber() || cell.length() == 8) && reader.isWrittenAsDate(cell);
  }

  /**
   * The kind that the filled cells show. A few stray cells do not change it, and are reported as
   * problems later.
   */
  Column.Kind kind(boolean dayNumbersAreDates) {
    double most = words.size() <= MOST_STRAY_WORDS ? 0.5 : 0.9;
    int asDates =
        dates + (dates > 0 || dayNumbersAreDates ? dayNumbers : 0) + (dates > 0 ? years : 0);
    if (asDates > most * filled
        && (dates < numbers / 2.0 || dates > numbers || dates >= 0.95 * filled)) {
      return Column.Kind.DATE;
    }
    // Stages such as 1, 2a and 2b are not numbers with units.
    boolean codes =
        hasAtMost(Column.MOST_CODES)
            && counts.keySet().stream().anyMatch(cell -> !NumberText.of(cell).isNumber())
            && !hasMeasurements();
    return numbers > most * filled && !codes ? Column.Kind.NUMBER : Column.Kind.TEXT;
  }

  /**
   * Whether the column's few values are measurements and not labels. Measurements seldom have
   * limits, unlike two age groups, and they share any unit, unlike the stages 2a and 2b.
   */
  private boolean hasMeasurements() {
    List<Measurement> read =
        counts.keySet().stream().map(Measurement::of).filter(Objects::nonNull).toList();
    List<String> units =
        read.stream()
            .map(Measurement::unit)
            .filter(text -> !text.isEmpty())
            .map(Spelling::fold)
            .toList();
    boolean varied = read.size() > MOST_STRAY_WORDS;
    if (2 * read.stream().filter(cell -> cell.sign() != 0).count() >= read.size()
        || (!varied && read.size() < counts.size())) {
      return false;
    }
    return units.isEmpty()
        ? varied || read.stream().anyMatch(cell -> !Numbers.isWhole(cell.number().value()))
        : 2 * units.size() > read.size()
            && 2 * units.stream().distinct().count() <= units.size()
            && units.stream().noneMatch(unit -> unit.matches("[abc]"));
  }

  /** Whether nearly all its cells could count days since 1900 or 1960, and none is a date. */
  boolean mayBeDayNumbers() {
    return dates == 0 && filled > 0 && dayNumbers >= 0.95 * filled;
  }

  /** The same values and range, for a part of a column whose kind is already settled. */
  CellTally withTotals(int filledCells, int blankCells) {
    CellTally part = new CellTally();
    part.range.combine(range);
    part.counts.putAll(counts);
    part.many = many;
    part.filled = filledCells;
    part.blank = blankCells;
    return part;
  }

  int filled() {
    return filled;
  }

  int blank() {
    return blank;
  }

  boolean hasNumbers() {
    return numbers > 0;
  }

  boolean isWithin(double least, double most) {
    return range.getMin() >= least && range.getMax() <= most;
  }

  boolean hasAtMost(int values) {
    return !many && counts.size() <= values;
  }

  /** The distinct values, or the first of them if there are many. */
  Set<String> values() {
    return counts.keySet();
  }

  Map<String, Integer> sortedCounts() {
    Comparator<String> byNumber = Comparator.comparingDouble(value -> NumberText.of(value).value());
    Map<String, Integer> sorted = new LinkedHashMap<>();
    counts.keySet().stream()
        .filter(value -> !many)
        .sorted(byNumber.thenComparing(Spelling::fold))
        .forEach(value -> sorted.put(value, counts.get(value)));
    return sorted;
  }
}
