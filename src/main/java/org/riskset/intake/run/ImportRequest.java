package org.riskset.intake.run;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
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
    ImportMapping mapping,
    boolean dryRun,
    boolean skip,
    boolean correct,
    Caller by) {
  /** The words with which a caller sets {@code skip}. */
  public enum OnProblem {
    REFUSE,
    SKIP
  }

  /** The words with which a caller sets {@code correct}. */
  public enum OnConflict {
    REFUSE,
    CORRECT
  }

  ImportRequest withFile(Path moved) {
    return new ImportRequest(cohort, moved, fileName, mapping, dryRun, skip, correct, by);
  }

  private static final int LONGEST_NAME = 120;

  /** A file's name without folders or control characters. */
  public static String plainName(@Nullable String sent) {
    String name = requireNonNullElse(sent, "").replaceAll("(?s).*[/\\\\]|\\p{C}", "").strip();
    return name.isEmpty()
        ? "file"
        : name.codePoints()
            .limit(LONGEST_NAME)
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
  }
}
