package org.riskset.intake.read;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;

/** Counts the cases in which an import makes a choice that the user might not expect. */
public final class ImportCounts {
  /** What is counted. */
  public enum Case {
    NO_FOLLOW_UP,
    VALUE_REPLACED_BY_TIME,
    VALUE_REPLACED_BY_ROW,
    UNDATED_ROW,
    UNDATED_LATER_EVENT,
    UNDATED_VALUE_REPLACED,
    UNDATED_VISIT_SKIPPED,
    ROW_WITH_SEVERAL_DATES,
    VISITS_BEFORE_ENTRY,
    REPORT_AFTER_OUTCOME,
    STATUS_ALWAYS_BLANK,
    OUTCOME_AT_VISIT,
    OUTCOME_AT_FIRST_END,
    OUTCOME_AT_LATER_END,
    CENSORED_AT_FIRST_END,
    CENSORED_AT_LATER_END,
    ERASED,
    FORMER_ID,
    TRANSFER,
    SITE_OF_ANOTHER_TIME,
    IDENTIFIERS_ADDED,
    NOTE_SKIPPED,
    MENDING_SKIPPED
  }

  private final int[] counts = new int[Case.values().length];

  @SuppressWarnings("EnumOrdinal")
  public // an index into the array of counts
  void add(Case one) {
    counts[one.ordinal()]++;
  }

  @SuppressWarnings("EnumOrdinal")
  private int of(Case one) {
    return counts[one.ordinal()];
  }

  /** {@code firstEnd} names the first of the columns that may end follow-up. */
  public List<Message> notes(Definition definition, String firstEnd) {
    List<Message> notes = new ArrayList<>();
    BiConsumer<Case, IntFunction<Message>> note =
        (one, words) -> {
          if (of(one) > 0) {
            notes.add(words.apply(of(one)));
          }
        };
    note.accept(
        Case.ERASED, n -> Message.of("Patients who have been erased, and were skipped: %s.", n));
    note.accept(
        Case.FORMER_ID,
        n -> Message.of("Patients found by a former id, or by the id of a merged record: %s.", n));
    note.accept(
        Case.TRANSFER,
        n -> Message.of("Transfers, each dated by the first row at the new site: %s.", n));
    note.accept(
        Case.SITE_OF_ANOTHER_TIME,
        n ->
            Message.of(
                "Transferred patients whose rows name a site that they had at another time, and whose sites stay as recorded: %s.",
                n));
    note.accept(
        Case.IDENTIFIERS_ADDED,
        n -> Message.of("Known patients whose identifiers were added to or corrected: %s.", n));
    note.accept(
        Case.NOTE_SKIPPED,
        n -> Message.of("Notes of calls and queries, which were not imported: %s.", n));
    note.accept(
        Case.MENDING_SKIPPED,
        n ->
            Message.of(
                "Rows of renamings, mergers and separations, which were not imported, so former ids will not find these patients: %s.",
                n));
    if (definition.followUp() == Definition.FollowUp.ACTIVE) {
      note.accept(
          Case.NO_FOLLOW_UP,
          n ->
              Message.of(
                  "Patients with nothing dated after their entry, and so no time at risk: %s.", n));
    }
    note.accept(
        Case.VALUE_REPLACED_BY_TIME,
        n -> Message.of("Values replaced by a later value of the same day: %s.", n));
    note.accept(
        Case.VALUE_REPLACED_BY_ROW,
        n ->
            Message.of(
                "Values that differ from another of the same patient and time, of which the file's last was kept: %s.",
                n));
    noteVisits(note);
    note.accept(
        Case.OUTCOME_AT_VISIT,
        n ->
            Message.of(
                "Outcomes dated by another column, because %s is blank: %s.",
                Message.quote(firstEnd), n));
    // These notes matter only if the first end column is the outcome's own date.
    if (of(Case.CENSORED_AT_FIRST_END) < of(Case.CENSORED_AT_LATER_END)) {
      String first = Message.quote(firstEnd);
      note.accept(
          Case.OUTCOME_AT_LATER_END,
          n -> Message.of("Outcomes dated by another column, because %s is blank: %s.", first, n));
      note.accept(
          Case.CENSORED_AT_FIRST_END,
          n -> Message.of("Patients with no outcome, although %s is filled: %s.", first, n));
    }
    return notes;
  }

  private static void noteVisits(BiConsumer<Case, IntFunction<Message>> note) {
    note.accept(
        Case.UNDATED_ROW,
        n -> Message.of("Rows with no date, whose values were read as values at entry: %s.", n));
    note.accept(
        Case.UNDATED_LATER_EVENT,
        n ->
            Message.of(
                "Rows of a later event or a repeat whose undated values were read as values at entry: %s. If they were not known then, date them or leave them out.",
                n));
    note.accept(
        Case.UNDATED_VALUE_REPLACED,
        n -> Message.of("Patients whose undated value gave way to one dated on the entry: %s.", n));
    note.accept(
        Case.UNDATED_VISIT_SKIPPED,
        n -> Message.of("Visits with no date, whose values were left out: %s.", n));
    note.accept(
        Case.ROW_WITH_SEVERAL_DATES,
        n ->
            Message.of(
                "Rows with different dates in the columns of at, whose values took the first: %s. To date each instrument by its own, use datedBy.",
                n));
    note.accept(
        Case.REPORT_AFTER_OUTCOME,
        n ->
            Message.of(
                "Rows that report an earlier end of follow-up, such as a death, and whose own date and values were left out: %s.",
                n));
    note.accept(
        Case.STATUS_ALWAYS_BLANK,
        n ->
            Message.of(
                "Patients whose status is blank on every row, which was read as no outcome: %s.",
                n));
    note.accept(
        Case.VISITS_BEFORE_ENTRY,
        n ->
            Message.of(
                "Patients with visits before their entry, which only give values at entry: %s.",
                n));
  }
}
