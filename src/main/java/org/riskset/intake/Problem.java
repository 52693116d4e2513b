package org.riskset.intake;

import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;

/**
 * A fault in a file, where a clerk can find it.
 *
 * @param row as a spreadsheet shows it, or null if the fault is the whole file's
 */
public record Problem(
    @Nullable Integer row,
    @Nullable String column,
    @Nullable String value,
    @Nullable String patient,
    Reason reason,
    Message message) {

  /** The kinds by which the patients left out are counted. Their words are part of the API. */
  public enum Reason {
    /** The file as a whole cannot be used, so nothing can be skipped. */
    FILE,
    MISSHAPEN_ROW,
    BLANK_ID,
    REPEATED_ID,
    BAD_VALUE,
    MISSING_DATE,
    /** Rows of one patient disagree, or overlap. */
    INCONSISTENT_ROWS,
    /** Such as an outcome before the entry. */
    IMPOSSIBLE_HISTORY,
    /** The file only adds to known patients, and this is not one. */
    NOT_LINKED,
    /** The patient is not at one of the caller's sites. */
    OTHER_SITE,
    /** It contradicts what is recorded. */
    CONFLICT
  }

  static Problem ofFile(Message message) {
    return new Problem(null, null, null, null, Reason.FILE, message);
  }
}
