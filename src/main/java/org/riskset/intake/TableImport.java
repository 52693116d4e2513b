package org.riskset.intake;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.riskset.cohort.History;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.intake.MappedFile.Rows;
import org.riskset.intake.Mapping.Role;
import org.riskset.intake.Problem.Reason;
import org.riskset.intake.sheet.Remedy;
import org.riskset.log.Draft;
import org.riskset.log.Sites;

/** Compares a file's patients with the log, and writes them a few thousand rows at a time. */
final class TableImport {
  private static final int ROWS_PER_WRITE = 5000;

  private final ImportRequest request;
  private final MappedFile file;
  private final Draft draft;
  private final Precedents earlier;
  private final ReportBuilder report;
  private final Receipt receipt;
  private final Reconciliation.Terms terms;
  private final Predicate<String> erased;
  private final SimilarIds similar;
  private final String digest;
  private final List<Rows> ready = new ArrayList<>();
  private int held;

  TableImport(ImportRequest request, MappedFile file, String digest, Draft draft) {
    this.request = request;
    this.file = file;
    this.digest = digest;
    this.draft = draft;
    earlier = new Precedents(draft, file.mapping, digest);
    report = new ReportBuilder(file, request.dryRun(), earlier.links());
    receipt = new Receipt(request, draft, earlier.nextNumber(), report);
    terms = new Reconciliation.Terms(file.binding, earlier.series(), earlier.retracted());
    erased = draft.erasedIds()::contains;
    similar = new SimilarIds(draft, file::has, erased);
  }

  ImportReport write() {
    file.forEachPatient(this::take, receipt::refuse);
    writeReady();
    return receipt.finish(digest, earlier.resolvedMapping());
  }

  private void take(Rows patient) {
    ready.add(patient);
    held += patient.lines().size();
    if (held >= ROWS_PER_WRITE) {
      writeReady();
    }
  }

  private void writeReady() {
    draft.load(ready.stream().map(Rows::patient).toList());
    for (Rows patient : ready) {
      History known = draft.history(patient.patient());
      if (known.events().isEmpty() && erased.test(patient.patient())) {
        report.counts.add(ImportCounts.Case.ERASED);
        continue;
      }
      List<Problem> problems =
          faultOfId(patient, known).map(List::of).orElseGet(() -> admit(patient, known));
      if (!problems.isEmpty()) {
        receipt.refuse(problems);
      }
    }
    draft.flush();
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
    Account account = AccountReader.read(file.binding, id, patient.lines(), known);
    String correction =
        request.correct() ? "Corrected by the import of " + request.fileName() : null;
    Admission admission = Admission.decide(terms, account, known, earlier.links(), correction);
    try {
      receipt.append(id, admission.events());
    } catch (Refusal refusal) {
      if (refusal.kind() == Refusal.Kind.UNAVAILABLE) {
        throw refusal;
      }
      Reason reason =
          refusal.kind() == Refusal.Kind.FORBIDDEN ? Reason.OTHER_SITE : Reason.IMPOSSIBLE_HISTORY;
      return List.of(problem(patient, -1, reason, refusal.detail()));
    }
    if (admission.problems().isEmpty()) {
      report.accept(patient, account, draft.history(id), draft.timeline(id));
    }
    return admission.problems();
  }

  private Problem problem(Rows patient, int column, Reason reason, Message why) {
    return file.binding.cells.problem(
        patient.lines().get(0), column, patient.patient(), reason, why);
  }
}
