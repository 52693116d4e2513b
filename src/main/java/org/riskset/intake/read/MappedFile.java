package org.riskset.intake.read;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Unit;
import org.riskset.format.Line;
import org.riskset.format.cell.Measurement;
import org.riskset.format.cell.SpreadsheetErrors;
import org.riskset.format.table.DataRows;
import org.riskset.format.table.Sheet;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Cells;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;
import org.riskset.intake.survey.AlteredCellCounts;
import org.riskset.intake.survey.ListedMissingCounts;
import org.riskset.intake.survey.SharedIdentifiers;

/**
 * Reads a file through a mapping, in two passes that use no database. The first learns how dates
 * and numbers are written and how many rows each patient has. The second keeps a patient's rows in
 * memory only until the last of them is read.
 */
public final class MappedFile {
  private static final Pattern WHOLE_AS_DECIMAL = Pattern.compile("\\d+[.,]0");

  /** One patient's rows. */
  public record Rows(String patient, List<Line> lines) {}

  public final Mapping mapping;
  public final Binding binding;
  private final Cells cells;
  private final DataRows data;
  private final ListedMissingCounts blanked;
  private final AlteredCellCounts altered;
  private final SharedIdentifiers shared;
  private final Progress progress;
  private final int idColumn;
  private final Map<String, Integer> rowsOfPatient = new HashMap<>();
  private int rows;
  private int notKept;
  private boolean idsAreDecimals = true;

  /** Makes the first pass. */
  public MappedFile(Path file, Mapping given, Definition definition, Progress progress) {
    this.progress = progress;
    Instant now = Instant.now();
    boolean log = given.layout() == Mapping.Layout.EVENTS;
    List<String> expected = log ? EventReader.expected() : given.columnNames();
    Sheet sheet = Sheet.open(file, given.format(), expected);
    boolean recognised = expected.stream().allMatch(name -> sheet.find(name).length == 1);
    mapping = log && recognised ? EventReader.mapping(given, sheet) : given;
    cells =
        new Cells(
            sheet,
            mapping.format(),
            recognised ? mapping.columnNames() : expected,
            definition,
            now);
    binding = new Binding(mapping, cells, definition, now);
    idColumn = binding.column(Role.PATIENT);
    blanked = new ListedMissingCounts(binding);
    altered = new AlteredCellCounts(binding);
    shared = new SharedIdentifiers(binding);
    boolean summable = definition.clock() == Clock.NUMBER || mapping.duration() != null;
    data =
        log
            ? DataRows.all(sheet)
            : new DataRows(sheet, idColumn, summable ? binding.ends : List.of());
    data.survey(this::survey);
    cells.settle();
    checkUnitsRow();
  }

  private void survey(Line line) {
    if (!binding.keeps(line)) {
      notKept++;
      return;
    }
    progress.reading(++rows);
    if (idColumn >= 0) {
      String id = line.cell(idColumn);
      rowsOfPatient.merge(id, 1, Integer::sum);
      idsAreDecimals =
          idsAreDecimals
              && !mapping.format().exported()
              && (id.isEmpty() || WHOLE_AS_DECIMAL.matcher(id).matches());
    }
    if (cells.sheet.misfit(line) == null) {
      binding.survey(line);
      blanked.see(line);
      altered.see(line);
      shared.see(idColumn < 0 ? Integer.toString(rows) : line.cell(idColumn), line);
    }
  }

  /**
   * Refuses a time column whose unit in the row of units differs from the one that it would be read
   * in.
   */
  private void checkUnitsRow() {
    Definition definition = binding.definition;
    if (definition.clock() == Clock.NUMBER) {
      Arrays.stream(binding.timeColumns()).forEach(column -> checkUnit(column, definition.unit()));
    }
    if (mapping.duration() != null) {
      checkUnit(binding.ends.get(0), mapping.duration().unit());
    }
  }

  private void checkUnit(int column, Unit expected) {
    if (Measurement.timeUnit(data.unit(column)).orElse(expected) != expected) {
      throw new FileRefusal(
          List.of(
              Problem.ofFile(
                  Message.of(
                      "The row of units gives %s in %s, and it would be read in %s. Map it as a duration in its own unit.",
                      cells.name(column), quote(data.unit(column)), Words.of(expected)))));
    }
  }

  public int rows() {
    return rows;
  }

  public boolean has(String id) {
    return rowsOfPatient.containsKey(id)
        || (idsAreDecimals
            && (rowsOfPatient.containsKey(id + ".0") || rowsOfPatient.containsKey(id + ",0")));
  }

  /** The second pass. A patient whose rows are of the wrong shape goes to {@code refuse}. */
  public void forEachPatient(Consumer<Rows> action, Consumer<List<Problem>> refuse) {
    Map<String, List<Line>> waiting = new HashMap<>();
    int[] taken = {0};
    data.forEach(
        line -> {
          if (!binding.keeps(line)) {
            return;
          }
          progress.writing(++taken[0], rows);
          if (mapping.layout() == Mapping.Layout.EVENTS
              && EventReader.isOfCohort(cells.sheet, line)) {
            return;
          }
          if (idColumn >= 0 && cells.isMissing(line, idColumn)) {
            Message why = Message.of("The patient's id is blank.");
            refuse.accept(List.of(cells.problem(line, idColumn, null, Reason.BLANK_ID, why)));
            return;
          }
          String cell = idColumn < 0 ? Integer.toString(taken[0]) : line.cell(idColumn);
          List<Line> lines = waiting.computeIfAbsent(cell, absent -> new ArrayList<>());
          lines.add(line);
          if (lines.size() == rowsOfPatient.getOrDefault(cell, 1)) {
            hand(new Rows(idOf(cell), requireNonNull(waiting.remove(cell))), action, refuse);
          }
        });
  }

  private String idOf(String cell) {
    return idColumn >= 0 && idsAreDecimals && !cell.isEmpty()
        ? cell.substring(0, cell.length() - 2)
        : cell;
  }

  /** Finds a row that gives the same value of a unique identifier to somebody else. */
  public Optional<Message> rowSharing(FileFacts.Identifying given, Predicate<String> isOwnId) {
    return shared.of(given.source(), given.value()).stream()
        .filter(holder -> !isOwnId.test(idOf(holder.patient())))
        .findFirst()
        .map(holder -> Line.place(holder.row(), holder.sheet()));
  }

  private void hand(Rows patient, Consumer<Rows> action, Consumer<List<Problem>> refuse) {
    List<Problem> problems = faultsOfShape(patient);
    if (problems.isEmpty()) {
      action.accept(patient);
    } else {
      refuse.accept(problems);
    }
  }

  private List<Problem> faultsOfShape(Rows patient) {
    String id = patient.patient();
    Line first = patient.lines().get(0);
    try {
      checkId(id, first);
    } catch (Refusal refusal) {
      return patient.lines().stream()
          .map(line -> cells.problem(line, idColumn, null, refusal).with(null))
          .toList();
    }
    List<Problem> problems = new ArrayList<>();
    for (int index = 0; index < patient.lines().size(); index++) {
      Line line = patient.lines().get(index);
      Message misfit = cells.sheet.misfit(line);
      if (misfit != null) {
        problems.add(cells.problem(line, -1, id, Reason.MISSHAPEN_ROW, misfit));
      } else if (data.isDoubtful(line)) {
        Message why =
            Message.of(
                "It may be a row of totals. Remove it; if it is a patient, move it up or give the file a column of ids.");
        problems.add(cells.problem(line, -1, id, Reason.MISSHAPEN_ROW, why));
      } else if (index > 0 && mapping.layout() == Mapping.Layout.PATIENTS) {
        Message why =
            Message.of(
                "Row %s has the same id. In the patients layout each patient has one row.",
                first.place());
        problems.add(cells.problem(line, idColumn, id, Reason.REPEATED_ID, why));
      }
    }
    return problems;
  }

  private void checkId(String id, Line line) {
    Cells.checkId(id);
    if (idColumn >= 0 && !mapping.format().exported()) {
      SpreadsheetErrors.check(line, idColumn);
      if (line.type(idColumn).isDate()) {
        throw Refusal.invalid(
            "A spreadsheet has turned this id into a date. Format the column as text, and type it again.");
      }
    }
  }

  /** What was detected or assumed. It is complete only after the second pass. */
  public List<Message> notes() {
    List<Message> notes = new ArrayList<>(cells.notes());
    notes.addAll(data.notes());
    notes.addAll(blanked.notes());
    notes.addAll(altered.notes());
    if (notKept > 0) {
      notes.add(
          Message.of(
              "Rows left out for their value of %s: %s.",
              String.join(", ", mapping.only().keySet()), notKept));
    }
    if (mapping.layout() == Mapping.Layout.EVENTS) {
      notes.add(
          Message.of(
              "Only patients' current events were imported. Definitions, and retracted or corrected events, were skipped."));
    }
    if (idColumn < 0) {
      notes.add(
          Message.of(
              "No column is mapped to patient, so the patients are numbered from 1 in the order of the rows."));
    } else if (idsAreDecimals && rows > 0) {
      notes.add(Message.of("Every id is a whole number written as 12.0, and was read as 12."));
    }
    similarPair().ifPresent(notes::add);
    return notes;
  }

  /**
   * Warns of two ids that differ only by zeros or case. They count as two patients, which may be a
   * mistake.
   */
  private Optional<Message> similarPair() {
    Map<String, String> byLooseForm = new HashMap<>();
    for (String id : rowsOfPatient.keySet()) {
      String loose = SimilarIds.loose(id);
      String other =
          loose.equals(id)
              ? null
              : rowsOfPatient.containsKey(loose) ? loose : byLooseForm.putIfAbsent(loose, id);
      if (other != null) {
        return Optional.of(
            Message.of(
                "Ids that differ only by zeros or case, such as %s and %s, are different patients.",
                quote(id), quote(other)));
      }
    }
    return Optional.empty();
  }
}
