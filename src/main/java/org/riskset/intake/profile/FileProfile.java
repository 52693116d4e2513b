package org.riskset.intake.profile;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.Line;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.DateDoubt;
import org.riskset.format.column.DateReader;
import org.riskset.format.column.NumberReader;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.format.table.DataRows;
import org.riskset.format.table.Sheet;
import org.riskset.intake.mapping.Codes;

/** A file's columns, from one pass that counts every row and keeps a sample of them. */
public final class FileProfile {
  private static final int MOST_SAMPLED_ROWS = 20_000;
  private static final int MOST_SAMPLED_CELLS = 600_000;

  /** The most columns that are summed to look for an unlabelled row of totals. */
  private static final int MOST_SUMMED = 12;

  private final Sheet sheet;
  private final ReadOptions format;
  private final Predicate<Line> kept;
  private final DataRows data;
  private final List<Column> columns = new ArrayList<>();
  private final List<Line> sample = new ArrayList<>();
  private final int capacity;
  private List<DateDoubt> doubts = List.of();
  private boolean dayNumbersAreDates;
  private int rows;

  public FileProfile(Sheet sheet, ReadOptions format) {
    this(sheet, format, line -> true, line -> true, false);
  }

  private FileProfile(
      Sheet sheet,
      ReadOptions format,
      Predicate<Line> kept,
      Predicate<Line> sampled,
      boolean dayNumbersAreDates) {
    this.sheet = sheet;
    this.format = format;
    this.kept = kept;
    int width = sheet.columns().size();
    capacity = Math.min(MOST_SAMPLED_ROWS, MOST_SAMPLED_CELLS / Math.max(1, width));
    for (int index = 0; index < width; index++) {
      RedcapColumn field = sheet.redcap().isEmpty() ? null : sheet.redcap().get().declared(index);
      columns.add(new Column(sheet.declared(index), field == null ? null : field.type(), index));
    }
    int named =
        columns.stream()
            .filter(c -> c.isNamed(ColumnName.PATIENT))
            .mapToInt(Column::index)
            .findFirst()
            .orElse(-1);
    data =
        new DataRows(
            sheet, named, IntStream.range(0, Math.min(width, MOST_SUMMED)).boxed().toList());
    DateReader dates = new DateReader(sheet, format, ZoneOffset.UTC);
    data.survey(
        line -> {
          if (kept.test(line)) {
            see(line, sampled, dates);
          }
        });
    readSample(dayNumbersAreDates);
  }

  private FileProfile(FileProfile whole, List<Column> rearranged) {
    sheet = whole.sheet;
    format = whole.format;
    kept = whole.kept;
    data = whole.data;
    capacity = whole.capacity;
    rows = whole.rows;
    columns.addAll(rearranged);
  }

  /** The same file, with columns whose samples have been rearranged. It has no sampled lines. */
  FileProfile with(List<Column> rearranged) {
    return new FileProfile(this, rearranged);
  }

  private void see(Line line, Predicate<Line> sampled, DateReader dates) {
    rows++;
    if (sheet.misfit(line) == null) {
      if (sample.size() < capacity && sampled.test(line)) {
        sample.add(line);
      }
      for (Column column : columns) {
        column.see(line.cell(column.index()), format, dates);
      }
    }
  }

  /** Decides each column's kind, and reads its sampled cells as that kind. */
  public void readSample(boolean numbersAreDates) {
    dayNumbersAreDates = numbersAreDates;
    DateReader dates = new DateReader(sheet, format.withAnyPartialDates(), ZoneOffset.UTC);
    NumberReader numbers = new NumberReader(sheet, format);
    for (Column column : columns) {
      column.settleKind(numbersAreDates && column.mayBeDayNumbers());
      if (column.isNamed(ColumnName.BORN)) {
        dates.markBirths(column.index());
      }
      for (Line line : sample) {
        if (column.isDate() && !format.isMissing(line.cell(column.index()))) {
          dates.survey(line, column.index());
        } else if (column.isNumber()) {
          numbers.survey(line, column.index());
        }
      }
    }
    doubts = dates.doubts();
    columns.forEach(column -> readSample(column, dates, numbers));
  }

  private void readSample(Column column, DateReader dates, NumberReader numbers) {
    int index = column.index();
    LocalDate today = LocalDate.now(ZoneOffset.MAX);
    String[] cells = new String[sample.size()];
    double[] values = new double[sample.size()];
    for (int row = 0; row < cells.length; row++) {
      Line line = sample.get(row);
      cells[row] =
          format.isMissing(line.cell(index)) && !column.labels().codes().contains(line.cell(index))
              ? ""
              : line.cell(index);
      values[row] = Double.NaN;
      try {
        if (!cells[row].isEmpty() && column.isDate()) {
          LocalDate date = dates.read(line, index, today);
          dates.checkMeant(line, index, date);
          values[row] = (double) date.toEpochDay();
        } else if (!cells[row].isEmpty() && column.isNumber()) {
          values[row] =
              numbers.read(line, index, new NumberReader.Options(NumberReader.Limits.VALUE, null));
        }
      } catch (Refusal problem) {
        // An unreadable cell is no evidence. The dry run reports it.
      }
    }
    column.setSample(
        cells, values, numbers.unit(index).isEmpty() ? data.unit(index) : numbers.unit(index));
  }

  /** Profiles the file again, with only the rows that have this code in the column. */
  public FileProfile only(Column column, String code) {
    String loose = Codes.loosened(code);
    Predicate<Line> test = line -> Codes.loosened(line.cell(column.index())).equals(loose);
    return new FileProfile(sheet, format, test, line -> true, dayNumbersAreDates);
  }

  /** Profiles the file again, with a sample that has every row of each sampled patient. */
  public FileProfile withWholePatients(Column patient) {
    if (rows <= capacity) {
      return this;
    }
    int oneIn = 1 + 2 * (rows / capacity);
    Predicate<Line> sampled =
        line -> new SplittableRandom(line.cell(patient.index()).hashCode()).nextInt(oneIn) == 0;
    return new FileProfile(sheet, format, kept, sampled, dayNumbersAreDates);
  }

  public Sheet sheet() {
    return sheet;
  }

  public List<Column> columns() {
    return columns;
  }

  /** The column that a mapping's name stands for, if there is just one. */
  public Optional<Column> find(String name) {
    int[] found = sheet.find(name);
    return found.length == 1 ? Optional.of(columns.get(found[0])) : Optional.empty();
  }

  /** The columns of numbers that may be dates, if together they look like follow-up. */
  public List<Column> possibleDayNumbers() {
    List<Column> possible = columns.stream().filter(Column::mayBeDayNumbers).toList();
    boolean named =
        possible.stream()
            .anyMatch(
                c ->
                    c.isNamed(
                        ColumnName.ANY_ENTRY,
                        ColumnName.ENTRY,
                        ColumnName.END,
                        ColumnName.DEATH,
                        ColumnName.VISIT));
    return named || possible.size() > 1 ? possible : List.of();
  }

  public List<DateDoubt> doubts() {
    return doubts;
  }

  public int rows() {
    return rows;
  }

  public List<Line> sample() {
    return sample;
  }

  public List<Message> notes() {
    return Stream.concat(sheet.notes().stream(), data.notes().stream()).toList();
  }
}
