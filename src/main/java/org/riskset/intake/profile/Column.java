package org.riskset.intake.profile;

import static org.riskset.base.Message.quote;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.cohort.time.Unit;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Spelling;
import org.riskset.format.cell.Measurement;
import org.riskset.format.cell.NumberText;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.DateReader;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.intake.mapping.CodeLabels;
import org.riskset.intake.mapping.Codes;
import org.riskset.intake.result.Problem;

/** One column: counts over the whole file, and its cells in a sample of the rows. */
public final class Column {
  /** More distinct values than this are not counted. */
  private static final int MOST_VALUES = 60;

  /** A column with more distinct values than this does not hold codes. */
  public static final int MOST_CODES = 12;

  private static final int MOST_STRAY_WORDS = 4;

  /** Day numbers from 1980 on, as SAS counts them, up to 2064 as a spreadsheet does. */
  private static final double LEAST_DAY_NUMBER = 7300;

  private static final double MOST_DAY_NUMBER = 60_000;

  /** These names are part of the API. */
  public enum Kind {
    EMPTY,
    DATE,
    NUMBER,
    TEXT
  }

  private final String name;
  private final int index;
  private final Set<ColumnName> usualNames;
  private final DeclaredColumn declared;
  private final CodeLabels labels;
  private final Set<ColumnName> usualLabels;
  private final RedcapColumn.@Nullable Type type;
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

  private Kind kind = Kind.EMPTY;
  private String unit = "";
  private String[] cells = new String[0];
  private double[] values = new double[0];
  private int distinct;

  /** {@code type} is what a REDCap dictionary declares, if there is one. */
  Column(DeclaredColumn declared, RedcapColumn.@Nullable Type type, int index) {
    this.declared = declared;
    this.type = type;
    name = declared.name();
    labels = new CodeLabels(declared);
    usualLabels =
        label().isEmpty() || type == RedcapColumn.Type.TICK ? Set.of() : ColumnName.of(label());
    this.index = index;
    usualNames = ColumnName.of(name);
  }

  void see(String cell, ReadOptions format, DateReader reader) {
    if (format.isMissing(cell) && !declared.valueLabels().containsKey(cell)) {
      blank++;
      return;
    }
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
   * Decides the column's kind. A few stray cells do not change it, and are reported as problems
   * later.
   */
  void settleKind(boolean dayNumbersAreDates) {
    double most = words.size() <= MOST_STRAY_WORDS ? 0.5 : 0.9;
    boolean named = isNamed(ColumnName.DATE);
    int asDates =
        dates
            + (dates > 0 || named || dayNumbersAreDates ? dayNumbers : 0)
            + (dates > 0 ? years : 0);
    // Stages such as 1, 2a and 2b are not numbers with units.
    boolean codes =
        hasAtMost(MOST_CODES)
            && counts.keySet().stream().anyMatch(cell -> !NumberText.of(cell).isNumber())
            && !hasMeasurements();
    if (filled == 0) {
      // A declared field is mapped even while it is empty, or a later export's values would be
      // missed.
      kind =
          type == RedcapColumn.Type.DATE
              ? Kind.DATE
              : isDeclaredNumber() ? Kind.NUMBER : isDeclaredChoice() ? Kind.TEXT : Kind.EMPTY;
    } else if (isDeclaredNumber() && numbers > 0) {
      kind = Kind.NUMBER;
    } else if (asDates > most * filled
        && (dates < numbers / 2.0 || dates > numbers || dates >= 0.95 * filled)) {
      kind = Kind.DATE;
    } else {
      kind = numbers > most * filled && !codes ? Kind.NUMBER : Kind.TEXT;
    }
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

  /** Whether it holds nothing but numbers that could count days since 1900 or 1960. */
  boolean mayBeDayNumbers() {
    return dates == 0
        && !isDeclaredNumber()
        && !isLabelledCodes()
        && filled > 0
        && dayNumbers >= 0.95 * filled
        && !isNamed(ColumnName.DATE)
        && !isNamed(ColumnName.PATIENT);
  }

  void setSample(String[] sampled, double[] read, String ofUnit) {
    cells = sampled;
    values = read;
    unit = ofUnit;
    distinct = (int) Arrays.stream(cells).filter(cell -> !cell.isEmpty()).distinct().count();
  }

  /** The same column, with only some of its sampled rows. */
  Column on(int[] rows) {
    Column part = new Column(declared, type, index);
    part.range.combine(range);
    part.counts.putAll(counts);
    part.many = many;
    part.kind = kind;
    part.setSample(
        Arrays.stream(rows).mapToObj(this::cell).toArray(String[]::new),
        Arrays.stream(rows).mapToDouble(this::value).toArray(),
        unit);
    part.blank = (int) Arrays.stream(part.cells).filter(String::isEmpty).count();
    part.filled = rows.length - part.blank;
    return part;
  }

  /** The same column as a fact of each patient, whose rows are in the sample. */
  Column perPatient(int[] rows, int patientsWithout) {
    Column part = on(rows);
    part.filled = filled;
    part.blank = patientsWithout;
    return part;
  }

  public String name() {
    return name;
  }

  /** What the file or its dictionary calls the column, in one line, or a blank. */
  public String label() {
    return CodeLabels.oneLine(declared.label()).replaceFirst(" ?:$", "");
  }

  /** The label as it is declared, however long. */
  public String wholeLabel() {
    return declared.label();
  }

  public CodeLabels labels() {
    return labels;
  }

  public RedcapColumn.@Nullable Type declaredType() {
    return type;
  }

  public boolean isDeclaredNumber() {
    return type != null && type.isNumber();
  }

  private boolean isDeclaredChoice() {
    return (type == RedcapColumn.Type.CHOICE || type == RedcapColumn.Type.TICK)
        && !labels.isEmpty();
  }

  /** Whether its values are codes with labels. A number may have a few labelled values too. */
  public boolean isLabelledCodes() {
    long labelled = counts.keySet().stream().filter(labels::has).count();
    return isDeclaredChoice() || (!isDate() && labelled > 0 && labelled >= 0.75 * counts.size());
  }

  /** Whether every number in the file's column lies within these limits. */
  public boolean isWithin(double least, double most) {
    return range.getMin() >= least && range.getMax() <= most;
  }

  public String quoted() {
    return quote(name);
  }

  public int index() {
    return index;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isDate() {
    return kind == Kind.DATE;
  }

  public boolean isNumber() {
    return kind == Kind.NUMBER;
  }

  public boolean isNamed(ColumnName... any) {
    return Arrays.stream(any)
        .anyMatch(
            usual ->
                usualNames.contains(usual)
                    || (usualLabels.contains(usual) && usual.fitsLabelOf(isDate())));
  }

  public int filled() {
    return filled;
  }

  public int blank() {
    return blank;
  }

  /** Whether all but a few of its cells are filled. */
  public boolean isFull() {
    return filled > 0 && blank <= 0.1 * (filled + blank);
  }

  public boolean hasAtMost(int values) {
    return !many && counts.size() <= values;
  }

  /**
   * Returns the values with their counts, in numeric or alphabetical order. It is empty if there
   * are many.
   */
  public Map<String, Integer> counts() {
    Comparator<String> byNumber = Comparator.comparingDouble(value -> NumberText.of(value).value());
    Map<String, Integer> sorted = new LinkedHashMap<>();
    counts.keySet().stream()
        .filter(value -> !many)
        .sorted(byNumber.thenComparing(Spelling::fold))
        .forEach(value -> sorted.put(value, counts.get(value)));
    return sorted;
  }

  /** Returns the unit from the cells or the row of units, or a blank. */
  public String unit() {
    return unit;
  }

  /** The unit of time that its cells, the row of units or a word of its name gives. */
  public Optional<Unit> timeUnit() {
    Stream<String> parts =
        Arrays.stream((name + " " + label()).split("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})", -1))
            .filter(word -> word.length() > 2 && !word.equalsIgnoreCase("sem"));
    return Stream.concat(Stream.of(unit), parts)
        .flatMap(word -> Measurement.timeUnit(word).stream())
        .findFirst();
  }

  /** The number of rows in the sample. */
  public int size() {
    return cells.length;
  }

  /** A sampled cell; blank if it is missing. */
  public String cell(int row) {
    return cells[row];
  }

  /** A sampled number, or a date in days since 1970; NaN for anything else. */
  public double value(int row) {
    return values[row];
  }

  public DoubleStream values() {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value));
  }

  /** How many different cells the sample has. */
  public int distinct() {
    return distinct;
  }

  public boolean isWhole() {
    return isNumber() && values().allMatch(Numbers::isWhole);
  }

  /** Summarises the contents, such as "1 (63), 2 (165)" or "5 to 1022". */
  public Message contents() {
    Message what;
    if (filled == 0 && isDate()) {
      what = Message.of("no dates yet");
    } else if (hasAtMost(6) && !isDate()) {
      List<Message> listed =
          counts().entrySet().stream()
              .map(
                  count ->
                      Message.of(
                          "%s (%s)",
                          Problem.shortened(labels.described(count.getKey())), count.getValue()))
              .toList();
      what = Message.list(listed, listed.size());
    } else if (values().findAny().isPresent()) {
      what =
          Message.of(
              "%s to %s", shown(values().min().orElseThrow()), shown(values().max().orElseThrow()));
    } else {
      what =
          Message.of(
              "such as %s",
              quote(Arrays.stream(cells).filter(cell -> !cell.isEmpty()).findFirst().orElse("")));
    }
    return blank == 0 ? what : Message.of("%s; blank: %s", what, blank);
  }

  private Object shown(double value) {
    return isDate()
        ? LocalDate.ofEpochDay((long) value)
        : (Object) (Math.rint(1000 * value) / 1000);
  }
}
