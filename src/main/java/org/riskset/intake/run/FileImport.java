package org.riskset.intake.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.merge.IdentifierDecision;
import org.riskset.intake.merge.ImportDecision;
import org.riskset.intake.merge.MergedRecords;
import org.riskset.intake.merge.Reconciliation;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.ImportCounts;
import org.riskset.intake.read.MappedFile.Rows;
import org.riskset.intake.read.SimilarIds;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;
import org.riskset.log.append.ErasedIds;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Sites;

/** Compares a file's patients with the log, and writes them a few thousand rows at a time. */
final class FileImport {
  private static final int ROWS_PER_WRITE = 5000;

  private final ImportRequest request;
  private final PatientFile file;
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

  /**
   * The rows of renamed and merged patients, by current id. Any row may have another of their ids.
   */
  private final Map<String, List<Rows>> mended = new LinkedHashMap<>();

  FileImport(ImportRequest request, PatientFile file, String digest, LogTransaction transaction) {
    this.request = request;
    this.file = file;
    this.digest = digest;
    this.transaction = transaction;
    earlier = new EarlierImports(transaction, request.mapping(), file, digest);
    report = new ReportBuilder(file, request.dryRun(), earlier.links());
    writer = new ImportWriter(request, transaction, earlier.nextNumber(), report);
    terms = new Reconciliation.Terms(file, earlier.series(), earlier.retracted());
    file.knowSites(transaction::sites);
    erased = ErasedIds.all(transaction);
    similar = new SimilarIds(transaction, file::has, erased);
  }

  ImportReport write() {
    file.forEachPatient(this::take, writer::refuse);
    writeReady();
    writeMended();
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
      Optional<Problem> fault = faultOfId(patient, known);
      if (fault.isPresent()) {
        writer.refuse(List.of(fault.get()));
      } else if (!known.actions().isEmpty() && !Identities.formerIds(known).isEmpty()) {
        mended
            .computeIfAbsent(transaction.currentId(patient.patient()), id -> new ArrayList<>())
            .add(patient);
      } else {
        refuseAny(admit(patient.patient(), List.of(patient)));
      }
    }
    transaction.flush();
    ready.clear();
    held = 0;
  }

  private void refuseAny(List<Problem> problems) {
    if (!problems.isEmpty()) {
      writer.refuse(problems);
    }
  }

  private void writeMended() {
    int written = 0;
    for (Map.Entry<String, List<Rows>> patient : mended.entrySet()) {
      String id = patient.getKey();
      List<Rows> records = byRecord(patient.getValue());
      List<Problem> problems = repeatedRows(records);
      problems = problems.isEmpty() ? admit(id, records) : problems;
      refuseAny(problems);
      if (problems.isEmpty()
          && patient.getValue().stream().anyMatch(rows -> !rows.patient().equals(id))) {
        report.counts.add(ImportCounts.Case.FORMER_ID);
      }
      if (++written % ROWS_PER_WRITE == 0) {
        transaction.flush();
      }
    }
  }

  /** Joins the rows that have a record's old id to those that have its new one. */
  private List<Rows> byRecord(List<Rows> all) {
    Map<String, Rows> records = new LinkedHashMap<>();
    for (Rows rows : all) {
      records.merge(
          transaction.idOfRecord(rows.patient()),
          rows,
          (one, other) ->
              new Rows(
                  one.patient(),
                  Stream.concat(one.lines().stream(), other.lines().stream())
                      .sorted(Comparator.comparingInt(Line::row))
                      .toList()));
    }
    return List.copyOf(records.values());
  }

  private List<Problem> repeatedRows(List<Rows> records) {
    return records.stream()
        .filter(rows -> file.layout().kind() == Mapping.Layout.PATIENTS && rows.lines().size() > 1)
        .map(
            rows ->
                file.problem(
                    rows.lines().get(1),
                    file.layout().idColumn(),
                    rows.patient(),
                    Reason.REPEATED_ID,
                    Message.of(
                        "Row %s has the same patient, whose id was changed. In the patients layout each patient has one row.",
                        rows.lines().get(0).place())))
        .toList();
  }

  private Optional<Problem> faultOfId(Rows patient, History known) {
    Sites sites = request.by().sites();
    int column = file.layout().idColumn();
    if (!sites.include(known) && (earlier.links() || !known.events().isEmpty())) {
      return Optional.of(problem(patient, column, Reason.OTHER_SITE, sites.refusal().detail()));
    }
    if (known.isEnrolled() || column < 0 || request.mapping().newIds()) {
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

  /** Imports one patient, whose rows are of one record unless several were merged. */
  private List<Problem> admit(String id, List<Rows> records) {
    History known = transaction.history(id);
    List<MergedRecords.Part> parts =
        records.stream()
            .map(
                rows ->
                    new MergedRecords.Part(
                        file.facts(rows, known, terms.series()),
                        transaction.historyOfRecord(transaction.idOfRecord(rows.patient()))))
            .toList();
    FileFacts facts = parts.get(0).facts();
    ImportDecision decision =
        Identities.absorbed(known).isEmpty()
            ? ImportDecision.decide(terms, facts, known, earlier.links(), writer.correction())
            : new MergedRecords(terms, known).decide(parts, writer.correction());
    IdentifierDecision identifiers = identify(id, known, parts);
    if (!decision.problems().isEmpty() || !identifiers.problems().isEmpty()) {
      return Stream.concat(decision.problems().stream(), identifiers.problems().stream()).toList();
    }
    try {
      writer.append(id, decision.events(), identifiers);
    } catch (Refusal refusal) {
      if (refusal.kind() == Refusal.Kind.UNAVAILABLE) {
        throw refusal;
      }
      Reason reason =
          refusal.kind() == Refusal.Kind.FORBIDDEN ? Reason.OTHER_SITE : Reason.IMPOSSIBLE_HISTORY;
      return List.of(problem(records.get(0), -1, reason, refusal.detail()));
    }
    decision.tally().forEach(report.counts::add);
    parts.stream().skip(1).forEach(part -> part.facts().tally.forEach(report.counts::add));
    report.accept(records.get(0), facts, transaction.history(id), transaction.timeline(id));
    return List.of();
  }

  private IdentifierDecision identify(String id, History known, List<MergedRecords.Part> parts) {
    List<FileFacts.Identifying> given =
        parts.stream()
            .map(MergedRecords.Part::facts)
            .filter(facts -> !facts.facts.isEmpty())
            .flatMap(facts -> facts.identifiers.stream())
            .toList();
    IdentifierDecision.Known cohort =
        new IdentifierDecision.Known(
            known,
            parts.stream()
                .map(MergedRecords.Part::record)
                .filter(record -> Identities.mergedInto(record).isPresent())
                .map(Identities::identifiers)
                .toList(),
            other ->
                other.equals(id)
                    || (!known.actions().isEmpty() && transaction.currentId(other).equals(id)),
            one -> transaction.isHeld(one.source().identifier(), one.value()));
    return IdentifierDecision.decide(
        terms, parts.get(0).facts().patient, given, cohort, request.correct());
  }

  private Problem problem(Rows patient, int column, Reason reason, Message why) {
    return file.problem(patient.lines().get(0), column, patient.patient(), reason, why);
  }
}
