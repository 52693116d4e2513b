package org.riskset.source;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.Timekeeper;
import org.riskset.source.remote.Exported;

/** A source that the operator has declared. Its failures are counted and logged. */
abstract class DeclaredSource implements Source {
  /** The size of the largest file that an import takes. */
  static final long LARGEST_FILE_BYTES = 1L << 30;

  /** A step that may fail at the source, or in the run's scratch folder. */
  interface Step<T> {
    T take() throws IOException;
  }

  /** Writes an export as one file, with a folder for what it needs on the way. */
  interface Export {
    Exported writeTo(OutputStream out, Path scratch) throws IOException;
  }

  private final String name;
  private final Kind kind;

  DeclaredSource(String name, Kind kind) {
    this.name = name;
    this.kind = kind;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final Kind kind() {
    return kind;
  }

  /** Tries the source without fetching patient data, and says what works. */
  abstract Message check();

  /** Makes an export, and passes it to the run unless it is empty. */
  final void deliver(Run run, String fileName, Export export) {
    Path file = run.scratchFolder().resolve(fileName);
    Exported exported =
        recordingFailure(
            () -> {
              try (OutputStream out =
                  new LimitedOutput(
                      new BufferedOutputStream(Files.newOutputStream(file)), LARGEST_FILE_BYTES)) {
                return export.writeTo(out, run.scratchFolder());
              }
            });
    if (exported.isEmpty()) {
      exported.notes().forEach(run::note);
    } else {
      run.receive(new Delivery(null, fileName, file, exported.notes()));
    }
  }

  /** Takes a step, and records its failure. A step must not include the import of a file. */
  final <T> T recordingFailure(Step<T> step) {
    try {
      return step.take();
    } catch (IOException | UncheckedIOException unwritable) {
      Timekeeper.stopIfInterrupted();
      Refusal refusal =
          Refusal.unavailable(
              "What was fetched cannot be written to this server's disk (%s).",
              ExternalSystem.said(unwritable));
      ExternalSystem.DISK.failed(refusal.detail());
      throw refusal;
    } catch (Refusal refusal) {
      Timekeeper.stopIfInterrupted();
      throw recorded(refusal);
    }
  }

  final Refusal recorded(Refusal failure) {
    ExternalSystem.SOURCE.failed(Message.of("%s: %s", name, failure.detail()));
    return failure;
  }
}
