package org.riskset.intake.run;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.db.Digest;
import org.riskset.format.Unreadable;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;
import org.riskset.log.append.EventLog;
import org.riskset.log.append.LogTransaction;

/** Imports files. An import is one transaction: all of it is stored, or none. */
@Singleton
public final class Importer {
  private final EventLog log;

  private final AccessRecord record;

  Importer(EventLog log, AccessRecord record) {
    this.record = record;
    this.log = log;
  }

  /** Throws a {@link FileRefusal} if the file has problems that are not to be skipped. */
  public ImportReport run(ImportRequest request, Progress progress) {
    return run(request, progress, (transaction, report) -> {});
  }

  /**
   * Imports a file, and lets the caller store something in the same transaction. That is not kept
   * after a dry run, and is not called for a refused file. If it throws, nothing is stored.
   */
  public ImportReport run(
      ImportRequest request,
      Progress progress,
      BiConsumer<LogTransaction, ImportReport> beforeCommit) {
    Definition definition = log.head(request.cohort()).definition();
    record.add(
        request.by(),
        AccessRecord.Action.IMPORT,
        request.cohort(),
        null,
        request.dryRun() ? "dry run" : "");
    return reading(
        () -> {
          // The file is hashed on another core while it is read.
          CompletableFuture<Digest> hashing =
              CompletableFuture.supplyAsync(
                  () -> Digest.ofFile(request.file()),
                  task -> new Thread(task, "riskset-digest").start());
          try (PatientFile file =
              request.mapping().open(request.file(), request.fileName(), definition, progress)) {
            String digest = hashing.join().toString();
            return log.write(
                request.cohort(),
                transaction -> {
                  if (!transaction.definition().equals(definition)) {
                    throw Refusal.conflict(
                        "The cohort's definition changed while the file was being read. Import it again.");
                  }
                  ImportReport report = new FileImport(request, file, digest, transaction).write();
                  beforeCommit.accept(transaction, report);
                  return report;
                });
          }
        });
  }

  /** Runs work on a file, and turns an unreadable file into a refusal that lists the problem. */
  static <T> T reading(Supplier<T> work) {
    try {
      return work.get();
    } catch (Unreadable fault) {
      throw refusal(fault);
    }
  }

  public static FileRefusal refusal(Unreadable fault) {
    Integer row = fault.row() == 0 ? null : fault.row();
    return new FileRefusal(List.of(Problem.ofFile(row, null, fault.detail(), fault.remedy())));
  }
}
