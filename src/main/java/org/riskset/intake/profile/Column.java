package org.riskset.intake.profile;

import static org.riskset.base.Message.quote;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.cohort.time.Unit;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.cell.Measurement;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.DateReader;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.intake.mapping.CodeLabels;
import org.riskset.intake.result.Problem;

/** One column: counts over the whole file, and its cells in a sample of the rows. */
public final class Column {
  /** A column with more distinct values than this does not hold codes. */
  public static final int MOST_CODES = 12;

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
  private final CellTally tally;

  private Kind kind = Kind.EMPTY;
  private String unit = "";
  private String[] cells = new String[0];
  private double[] values = new double[0];
  private int distinct;

  /** {@code type} is what a REDCap dictionary declares, if there is one. */
  Column(DeclaredColumn declared, RedcapColumn.@Nullable Type type, int index) {
    this(declared, type, index, new CellTally());
  }

  private Column(
      DeclaredColumn declared, RedcapColumn.@Nullable Type type, int index, CellTally tally) {
    this.tally = tally;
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
      tally.addBlank();
    } else {
      tally.add(cell, reader);
    }
  }

  /** Decides the column's kind, from what is declared or else from its cells. */
  void settleKind(boolean dayNumbersAreDates) {
    if (filled() == 0) {
      // A declared field is mapped even while it is empty, or a later export's values would be
      // missed.
      kind =
          type == RedcapColumn.Type.DATE
              ? Kind.DATE
              : isDeclaredNumber() ? Kind.NUMBER : isDeclaredChoice() ? Kind.TEXT : Kind.EMPTY;
    } else if (isDeclaredNumber() && tally.hasNumbers()) {
      kind = Kind.NUMBER;
    } else {
      kind = tally.kind(isNamed(ColumnName.DATE) || dayNumbersAreDates);
    }
  }

  /** Whether it holds nothing but numbers that could count days since 1900 or 1960. */
  boolean mayBeDayNumbers() {
    return tally.mayBeDayNumbers()
        && !isDeclaredNumber()
        && !isLabelledCodes()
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
    int blank = (int) Arrays.stream(rows).mapToObj(this::cell).filter(String::isEmpty).count();
    return on(rows, tally.withTotals(rows.length - blank, blank));
  }

  /** The same column as a fact of each patient, whose rows are in the sample. */
  Column perPatient(int[] rows, int patientsWithout) {
    return on(rows, tally.withTotals(filled(), patientsWithout));
  }

  private Column on(int[] rows, CellTally ofPart) {
    Column part = new Column(declared, type, index, ofPart);
    part.kind = kind;
    part.setSample(
        Arrays.stream(rows).mapToObj(this::cell).toArray(String[]::new),
        Arrays.stream(rows).mapToDouble(this::value).toArray(),
        unit);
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
    long labelled = tally.values().stream().filter(labels::has).count();
    return isDeclaredChoice()
        || (!isDate() && labelled > 0 && labelled >= 0.75 * tally.values().size());
  }

  /** Whether every number in the file's column lies within these limits. */
  public boolean isWithin(double least, double most) {
    return tally.isWithin(least, most);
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
    return tally.filled();
  }

  public int blank() {
    return tally.blank();
  }

  /** Whether all but a few of its cells are filled. */
  public boolean isFull() {
    return filled() > 0 && blank() <= 0.1 * (filled() + blank());
  }

  public boolean hasAtMost(int values) {
    return tally.hasAtMost(values);
  }

  /**
   * Returns the values with their counts, in numeric or alphabetical order. It is empty if there
   * are many.
   */
  public Map<String, Integer> counts() {
    return tally.sortedCounts();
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
    if (filled() == 0 && isDate()) {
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
    return blank() == 0 ? what : Message.of("%s; blank: %s", what, blank());
  }

  private Object shown(double value) {
    return isDate()
        ? LocalDate.ofEpochDay((long) value)
        : (Object) (Math.rint(1000 * value) / 1000);
  }
}
