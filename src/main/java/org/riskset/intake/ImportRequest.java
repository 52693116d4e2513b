package org.riskset.intake;

import java.nio.file.Path;
import org.riskset.access.Caller;

/**
 * A file to import.
 *
 * @param skip whether patients with problems are left out, and the rest stored
 * @param correct whether what contradicts recorded facts replaces them
 */
public record ImportRequest(
    String cohort,
    Path file,
    String fileName,
    Mapping mapping,
    boolean dryRun,
    boolean skip,
    boolean correct,
    Caller by) {
  ImportRequest withFile(Path moved) {
    return new ImportRequest(cohort, moved, fileName, mapping, dryRun, skip, correct, by);
  }
}
