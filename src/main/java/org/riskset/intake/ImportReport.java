package org.riskset.intake;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;

/**
 * What an import did or, in a dry run, would do.
 *
 * @param number of the import, if it stored anything
 * @param enrolled the patients who are new to the cohort
 * @param corrected the events that it retracted or replaced
 * @param problemCount may be more than are listed
 * @param skipped the patients left out, each under their first problem's reason
 */
public record ImportReport(
    long position,
    @Nullable Integer number,
    int rows,
    long appended,
    int enrolled,
    int corrected,
    List<Problem> problems,
    int problemCount,
    Map<Problem.Reason, Integer> skipped,
    List<Message> notes) {}
