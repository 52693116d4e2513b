package org.riskset.intake.preview;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.intake.sheet.DateReader;
import org.riskset.intake.sheet.Format;
import org.riskset.intake.sheet.NumberText;
import org.riskset.intake.sheet.Spelling;

/** What one pass over a file shows of a column. */
final class Column {
  private static final int MOST_VALUES = 60;
  private static final double NEARLY_ALL = 0.95;

  enum Kind {
    EMPTY,
    DATE,
    NUMBER,
    TEXT
  }

  final String name;
  final int index;
  final Map<String, Integer> values = new LinkedHashMap<>();
  int filled;
  int blank;
  private final Map<String, String> spellings = new HashMap<>();
  private int dates;
  private int numbers;
  private int serials;
  private boolean many;

  Column(String name, int index) {
    this.name = name;
    this.index = index;
  }

  void see(String cell, Format format, DateReader reader) {
    if (format.isMissing(cell)) {
      blank++;
      return;
    }
    filled++;
    NumberText number = NumberText.of(cell);
    numbers += number.isNumber() ? 1 : 0;
    serials += number.isNumber() && number.value() > 10_000 && number.value() < 60_000 ? 1 : 0;
    dates += (!number.isNumber() || cell.length() == 8) && reader.isWrittenAsDate(cell) ? 1 : 0;
    if (!many) {
      values.merge(spellings.computeIfAbsent(Spelling.fold(cell), folded -> cell), 1, Integer::sum);
      many = values.size() > MOST_VALUES;
    }
  }

  /** A few stray cells do not change it: they will be problems when the file is imported. */
  Kind kind() {
    if (filled == 0) {
      return Kind.EMPTY;
    }
    boolean serial = (dates > 0 || Meaning.DATE.fits(name)) && dates + serials > 0.6 * filled;
    if (dates >= NEARLY_ALL * filled || serial) {
      return Kind.DATE;
    }
    return numbers >= NEARLY_ALL * filled ? Kind.NUMBER : Kind.TEXT;
  }

  boolean hasAtMost(int distinct) {
    return !many && values.size() <= distinct;
  }

  /** Its values as levels: in the order of their numbers, or else of the alphabet. */
  List<String> levels() {
    Comparator<String> byNumber = Comparator.comparingDouble(value -> NumberText.of(value).value());
    return values.keySet().stream().sorted(byNumber.thenComparing(Spelling::fold)).toList();
  }
}
