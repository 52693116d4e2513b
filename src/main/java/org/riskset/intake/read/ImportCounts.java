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
}
