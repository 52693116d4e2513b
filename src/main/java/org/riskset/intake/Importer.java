package org.riskset.intake;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Refusal;
import org.riskset.intake.sheet.Unreadable;
import org.riskset.log.Digest;
import org.riskset.log.EventLog;

/** Imports files. An import is one transaction: all of it is stored, or none. */
@Singleton
public final class Importer {
  private final EventLog log;

  Importer(EventLog log) {
    this.log = log;
  }

  /** Throws a {@link FileRefusal} if the file has problems that are not to be skipped. */
  public ImportReport run(ImportRequest request) {
    Definition definition = log.head(request.cohort()).definition();
    try {
      TableImport table =
          new TableImport(request, definition, Digest.ofFile(request.file()).toString());
      return log.write(
          request.cohort(),
          draft -> {
            if (!draft.definition().equals(definition)) {
              throw Refusal.conflict(
                  "The cohort's definition changed while the file was being read. Import it again.");
            }
            return table.write(draft);
          });
    } catch (Unreadable fault) {
      Integer row = fault.row() == 0 ? null : fault.row();
      throw new FileRefusal(
          List.of(new Problem(row, null, null, null, Problem.Reason.FILE, fault.detail())));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
