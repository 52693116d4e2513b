package org.riskset.intake;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.riskset.cohort.Definition;
import org.riskset.cohort.History;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.intake.Mapping.Role;
import org.riskset.intake.Problem.Reason;
import org.riskset.intake.sheet.Line;
import org.riskset.intake.sheet.Sheet;
import org.riskset.log.Draft;
import org.riskset.log.Erasures;
import org.riskset.log.Sites;

/**
 * One import of a table, in two passes. The first, which locks nothing, learns how dates and
 * numbers are written and how many rows each patient has. The second holds a patient's rows only
 * until the last of them has come, and writes a few thousand patients at a time.
 */
final class TableImport {
  private static final int ROWS_PER_WRITE = 5000;

  private static final Pattern WHOLE_AS_DECIMAL = Pattern.compile("\\d+[.,]0");

  private record Rows(String patient, List<Line> lines) {}

  private final ImportRequest request;
  private final Mapping mapping;
  private final Binding binding;
  private final Cells cells;
  private final String digest;
  private final Progress progress;
  private final Map<String, Integer> rowsOfPatient = new HashMap<>();
  private int rows;
  private int undated;
  private boolean idsAreDecimals = true;

  TableImport(ImportRequest request, Definition definition, String digest, Progress progress) {
    this.request = request;
    this.digest = digest;
    this.progress = progress;
    Instant now = Instant.now();
    Mapping given = request.mapping();
    boolean log = given.layout() == Mapping.Layout.EVENTS;
    List<String> expected = log ? EventReader.expected() : given.columnNames();
    Sheet sheet = Sheet.open(request.file(), given.format(), expected);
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
    sheet.forEach(this::survey);
    cells.settle();
  }

  private void survey(Line line) {
    progress.reading(++rows);
    if (mapping.has(Role.PATIENT)) {
      String id = line.cell(binding.column(Role.PATIENT));
      rowsOfPatient.merge(id, 1, Integer::sum);
      idsAreDecimals =
          idsAreDecimals
              && !mapping.format().exported()
              && (id.isEmpty() || WHOLE_AS_DECIMAL.matcher(id).matches());
    }
    if (cells.sheet.misfit(line) == null) {
      binding.survey(line);
    }
  }

  ImportReport write(Draft draft) {
    Precedents earlier = new Precedents(draft, mapping, digest);
    Pass pass = new Pass(draft, earlier);
    cells.sheet.forEach(pass::take);
    pass.writeReady();
    List<Message> notes = new ArrayList<>(cells.notes());
    if (pass.passedOver > 0) {
      notes.add(
          Message.of("Patients who have been erased, and were skipped: %s.", pass.passedOver));
    }
    if (earlier.links()) {
      notes.add(
          Message.of(
              "The file adds to known patients, and enrols nobody. To enrol from it, map entry or set link to false."));
    }
    if (mapping.layout() == Mapping.Layout.EVENTS) {
      notes.add(
          Message.of(
              "Only the live events of patients were taken, and not the definitions or what had been retracted or corrected."));
    }
    if (!mapping.has(Role.PATIENT)) {
      notes.add(
          Message.of(
              "No column is mapped to patient, so the patients are numbered from 1 in the order of the rows."));
    } else if (idsAreDecimals && rows > 0) {
      notes.add(Message.of("Every id is a whole number written as 12.0, and was read as 12."));
    }
    if (undated > 0 && draft.definition().followUp() == Definition.FollowUp.ACTIVE) {
      notes.add(
          Message.of(
              "Patients with nothing dated after their entry, and so no time at risk: %s.",
              undated));
    }
    return pass.receipt.finish(rows, digest, earlier.resolvedMapping(), notes);
  }

  private final class Pass {
    private final Draft draft;
    private final Receipt receipt;
    private final boolean link;
    private final Reconciliation.Terms terms;
    private final Map<String, List<Line>> waiting = new HashMap<>();
    private final List<Rows> ready = new ArrayList<>();
    private int taken;
    private final Predicate<String> erased;
    private int held;
    private int passedOver;

    Pass(Draft draft, Precedents earlier) {
      this.draft = draft;
      this.receipt = new Receipt(request, draft, earlier.nextNumber());
      this.link = earlier.links();
      this.erased = Erasures.erasedIds(draft);
      this.terms = new Reconciliation.Terms(binding, earlier.series(), earlier.retracted());
    }

    void take(Line line) {
      progress.writing(++taken, rows);
      if (mapping.layout() == Mapping.Layout.EVENTS && EventReader.isOfCohort(cells.sheet, line)) {
        return;
      }
      int column = binding.column(Role.PATIENT);
      if (column >= 0 && cells.isMissing(line, column)) {
        receipt.refuse(
            List.of(
                cells.problem(
                    line,
                    column,
                    null,
                    Reason.BLANK_ID,
                    Message.of("The patient's id is blank."))));
        return;
      }
      String patient = column < 0 ? Integer.toString(taken) : line.cell(column);
      List<Line> lines = waiting.computeIfAbsent(patient, absent -> new ArrayList<>());
      lines.add(line);
      if (lines.size() == rowsOfPatient.getOrDefault(patient, 1)) {
        String id =
            column >= 0 && idsAreDecimals ? patient.substring(0, patient.length() - 2) : patient;
        ready.add(new Rows(id, requireNonNull(waiting.remove(patient))));
        held += lines.size();
        if (held >= ROWS_PER_WRITE) {
          writeReady();
        }
      }
    }

    void writeReady() {
      draft.load(ready.stream().map(Rows::patient).toList());
      for (Rows patient : ready) {
        List<Problem> problems = faultsOfShape(patient);
        problems = problems.isEmpty() ? admit(patient) : problems;
        if (!problems.isEmpty()) {
          receipt.refuse(problems);
        }
      }
      draft.flush();
      ready.clear();
      held = 0;
    }

    private List<Problem> admit(Rows patient) {
      String id = patient.patient();
      History known = draft.history(id);
      if (known.events().isEmpty() && erased.test(id)) {
        passedOver++;
        return List.of();
      }
      Sites sites = request.by().sites();
      if (!sites.include(known) && (link || !known.events().isEmpty())) {
        return List.of(
            cells.problem(
                patient.lines().get(0),
                binding.column(Role.PATIENT),
                id,
                Reason.OTHER_SITE,
                sites.refusal().detail()));
      }
      Account account = AccountReader.read(binding, id, patient.lines());
      String correction =
          request.correct() ? "Corrected by the import of " + request.fileName() : null;
      Admission admission = Admission.decide(terms, account, draft.history(id), link, correction);
      try {
        receipt.append(id, admission.events());
      } catch (Refusal refusal) {
        if (refusal.kind() == Refusal.Kind.UNAVAILABLE) {
          throw refusal;
        }
        return List.of(
            cells.problem(
                patient.lines().get(0),
                -1,
                id,
                refusal.kind() == Refusal.Kind.FORBIDDEN
                    ? Reason.OTHER_SITE
                    : Reason.IMPOSSIBLE_HISTORY,
                refusal.detail()));
      }
      undated += admission.problems().isEmpty() && !link && account.facts.size() == 1 ? 1 : 0;
      return admission.problems();
    }
  }

  private List<Problem> faultsOfShape(Rows patient) {
    String id = patient.patient();
    int column = binding.column(Role.PATIENT);
    List<Problem> problems = new ArrayList<>();
    Line first = patient.lines().get(0);
    for (Line line : patient.lines()) {
      Message misfit = cells.sheet.misfit(line);
      if (misfit != null) {
        problems.add(cells.problem(line, -1, id, Reason.MISSHAPEN_ROW, misfit));
      } else if (line.row() != first.row() && mapping.layout() == Mapping.Layout.PATIENTS) {
        Message why =
            Message.of(
                "Row %s has the same id. In the patients layout each patient has one row.",
                first.row());
        problems.add(cells.problem(line, column, id, Reason.REPEATED_ID, why));
      }
    }
    try {
      Cells.checkId(id);
    } catch (Refusal refusal) {
      problems.add(cells.problem(first, column, null, Reason.BAD_VALUE, refusal.detail()));
    }
    return problems;
  }
}
