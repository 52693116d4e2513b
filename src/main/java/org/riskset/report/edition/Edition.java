package org.riskset.report.edition;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.log.store.Head;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.Section;
import org.riskset.report.institution.Institution;

/**
 * A report's results at one position of the log.
 *
 * @param latest the time of the latest live event, in ticks; the covered period ends there
 * @param recordedAt when the event at that position was recorded
 * @param revision the {@link #REVISION} of the methods that computed its numbers
 * @param comment what the author wrote for this edition alone; may be empty
 * @param feedWarnings the troubles that the cohort's feeds had when it was issued
 * @param since the changes since the previous edition; null for the first
 */
public record Edition(
    Issue issue,
    Report report,
    Institution institution,
    String comment,
    Head head,
    long latest,
    Instant recordedAt,
    String version,
    int revision,
    String methods,
    List<Message> feedWarnings,
    List<Part> parts,
    @Nullable HeadlineChanges since) {
  /**
   * The revision of the methods. Raise it whenever a correction changes the answer to the same
   * question on the same log.
   */
  public static final int REVISION = 2;

  /** The first revision in which a surveillance ends on the day of issue. */
  private static final int DATED_REVISION = 2;

  /**
   * An edition's number and position, and when and by whom it was issued.
   *
   * @param due the scheduled time in the cohort's time zone; null if it was issued on request
   */
  public record Issue(
      int edition, long position, Instant issuedAt, String issuedBy, @Nullable String due) {
    /**
     * Returns the day on which the edition was due, or else was issued. Returns null on the number
     * clock.
     */
    public @Nullable LocalDate day(Definition definition) {
      if (definition.clock() != Clock.DATE) {
        return null;
      }
      return due == null ? definition.today(issuedAt) : LocalDateTime.parse(due).toLocalDate();
    }
  }

  /**
   * A section with its answer, or with the reason why it has none. One that is only text has
   * neither.
   */
  public record Part(Section section, @Nullable Answer answer, @Nullable Message problem) {
    public static Part ofText(Section section) {
      return new Part(section, null, null);
    }

    public static Part refused(Section section, Message problem) {
      return new Part(section, null, problem);
    }

    /** Returns the number at a JSON pointer in the answer's fields, or NaN. */
    public double number(String pointer) {
      return answer != null && answer.fields().at(pointer).isNumber()
          ? answer.fields().at(pointer).doubleValue()
          : Double.NaN;
    }
  }

  /**
   * Returns the last day that the edition covers. Empty on the number clock, or if there are no
   * events.
   */
  public Optional<LocalDate> until() {
    return head.definition().clock() == Clock.DATE && latest != Timeline.NO_TIME
        ? Optional.of(Ticks.toDate(latest))
        : Optional.empty();
  }

  /** Returns the day that the edition's sections treat as today. */
  public @Nullable LocalDate today() {
    return revision < DATED_REVISION ? null : issue.day(head.definition());
  }

  public Edition with(List<Part> others, @Nullable HeadlineChanges changes) {
    return new Edition(
        issue,
        report,
        institution,
        comment,
        head,
        latest,
        recordedAt,
        version,
        revision,
        methods,
        feedWarnings,
        others,
        changes);
  }
}
