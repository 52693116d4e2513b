package org.riskset.source.fhir;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Set;
import java.util.TreeSet;

/**
 * Counts the issues of OperationOutcomes. Of each it keeps only a code from FHIR's IssueType,
 * because its text may name a patient.
 */
final class Issues {
  private static final Set<String> TRANSIENT =
      Set.of(
          "transient", "lock-error", "no-store", "exception", "timeout", "incomplete", "throttled");
  private static final Set<String> LASTING =
      Set.of(
          """
          invalid structure required value invariant security login unknown expired forbidden \
          suppressed processing not-supported duplicate multiple-matches not-found deleted \
          too-long code-invalid extension too-costly business-rule conflict informational"""
              .split(" ", -1));

  private final Set<String> codes = new TreeSet<>();
  private long errors;
  private long warnings;

  /** Counts a resource's issues, and returns whether it is an OperationOutcome that has any. */
  @CanIgnoreReturnValue
  boolean add(JsonNode resource) {
    if (!resource.path("resourceType").asText().equals("OperationOutcome")) {
      return false;
    }
    for (JsonNode issue : resource.path("issue")) {
      String severity = issue.path("severity").asText();
      String code = issue.path("code").asText();
      if (severity.equals("warning")) {
        warnings++;
      } else if (severity.equals("information") || severity.equals("success")) {
        continue;
      } else {
        errors++;
      }
      codes.add(TRANSIENT.contains(code) || LASTING.contains(code) ? code : "unknown");
    }
    return !resource.path("issue").isEmpty();
  }

  /** Counts a line of an error file. A line that cannot be read is itself an error. */
  void addLine(String line) {
    if (!line.isBlank() && !add(Replies.json(line))) {
      errors++;
      codes.add("unknown");
    }
  }

  long errors() {
    return errors;
  }

  long warnings() {
    return warnings;
  }

  boolean isEmpty() {
    return codes.isEmpty();
  }

  boolean areTransient() {
    return !isEmpty() && TRANSIENT.containsAll(codes);
  }

  @Override
  public String toString() {
    return String.join(", ", codes);
  }
}
