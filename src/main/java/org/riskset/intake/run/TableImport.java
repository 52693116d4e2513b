package org.riskset.intake.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.timeline.History;
import org.riskset.format.Remedy;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.merge.ImportDecision;
import org.riskset.intake.merge.Reconciliation;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFactsReader;
import org.riskset.intake.read.ImportCounts;
import org.riskset.intake.read.MappedFile;
import org.riskset.intake.read.MappedFile.Rows;
import org.riskset.intake.read.SimilarIds;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Sites;

/** Compares a file's patients with the log, and writes them a few thousand rows at a time. */
final class TableImport {
  private static final int ROWS_PER_WRITE = 5000;

  private final ImportRequest request;
  private final MappedFile file;
  private final LogTransaction transaction;
  private final EarlierImports earlier;
  private final ReportBuilder report;
  private final ImportWriter writer;
  private final Reconciliation.Terms terms;
  private final Predicate<String> erased;
  private final SimilarIds similar;
  private final String digest;
  private final List<Rows> ready = new ArrayList<>();
  private int held;

  TableImport(ImportRequest request, MappedFile file, String digest, LogTransaction transaction) {
    this.request = request;
    this.file = file;
    this.digest = digest;
    this.transaction = transaction;
    earlier = new EarlierImports(transaction, file.mapping, digest);
    report = new ReportBuilder(file, request.dryRun(), earlier.links());
    writer = new ImportWriter(request, transaction, earlier.nextNumber(), report);
    terms = new Reconciliation.Terms(file.binding, earlier.series(), earlier.retracted());
    erased = transaction.erasedIds()::contains;
    similar = new SimilarIds(transaction, file::has, erased);
  }

  ImportReport write() {
    file.forEachPatient(this::take, writer::refuse);
    writeReady();
    return writer.finish(digest, earlier.resolvedMapping());
  }

  private void take(Rows patient) {
    ready.add(patient);
    held += patient.lines().size();
    if (held >= ROWS_PER_WRITE) {
      writeReady();
    }
  }

  private void writeReady() {
    transaction.load(ready.stream().map(Rows::patient).toList());
    for (Rows patient : ready) {
      History known = transaction.history(patient.patient());
      if (known.events().isEmpty() && erased.test(patient.patient())) {
        report.counts.add(ImportCounts.Case.ERASED);
        continue;
      }
      List<Problem> problems =
          faultOfId(patient, known).map(List::of).orElseGet(() -> admit(patient, known));
      if (!problems.isEmpty()) {
        writer.refuse(problems);
      }
    }
    transaction.flush();
    ready.clear();
    held = 0;
  }

  private Optional<Problem> faultOfId(Rows patient, History known) {
    Sites sites = request.by().sites();
    int column = file.binding.column(Role.PATIENT);
    if (!sites.include(known) && (earlier.links() || !known.events().isEmpty())) {
      return Optional.of(problem(patient, column, Reason.OTHER_SITE, sites.refusal().detail()));
    }
    if (known.isEnrolled() || column < 0 || file.mapping.newIds()) {
      return Optional.empty();
    }
    return similar
        .doubt(patient.patient(), sites)
        .map(
            why ->
                earlier.links()
                    ? problem(patient, column, Reason.NOT_LINKED, why)
                    : problem(patient, column, Reason.SIMILAR_ID, why).with(Remedy.NEW_IDS));
  }

  private List<Problem> admit(Rows patient, History known) {
    String id = patient.patient();
    FileFacts facts = FileFactsReader.read(file.binding, id, patient.lines(), known);
    String correction =
        request.correct() ? "Corrected by the import of " + request.fileName() : null;
    ImportDecision decision =
        ImportDecision.decide(terms, facts, known, earlier.links(), correction);
    try {
      writer.append(id, decision.events());
    } catch (Refusal refusal) {
      if (refusal.kind() == Refusal.Kind.UNAVAILABLE) {
        throw refusal;
      }
      Reason reason =
          refusal.kind() == Refusal.Kind.FORBIDDEN ? Reason.OTHER_SITE : Reason.IMPOSSIBLE_HISTORY;
      return List.of(problem(patient, -1, reason, refusal.detail()));
    }
    if (decision.problems().isEmpty()) {
      report.accept(patient, facts, transaction.history(id), transaction.timeline(id));
    }
    return decision.problems();
  }

  private Problem problem(Rows patient, int column, Reason reason, Message why) {
    return file.binding.cells.problem(
        patient.lines().get(0), column, patient.patient(), reason, why);
  }
}
