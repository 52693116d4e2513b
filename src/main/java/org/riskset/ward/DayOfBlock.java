package org.riskset.ward;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.PatientCard;
import org.riskset.cohort.ward.Schedule;
import org.riskset.live.Snapshot;

/** What one block of patients needs on one day. It is kept until the block or the day changes. */
record DayOfBlock(List<Task> tasks) {
  /** The lists of the day. */
  enum Kind {
    DUE,
    OVERDUE,
    QUERIED,
    /** In a cohort without forms: lacks a value, or has no time at risk. */
    INCOMPLETE,
    /** Under follow-up, or not: every patient, by their latest event. */
    SEEN
  }

  /**
   * One patient's place in one list.
   *
   * @param rank the day that orders the list
   * @param site the site that has the patient now
   */
  record Task(Kind kind, int key, int rank, @Nullable String site) {}

  static DayOfBlock of(Snapshot snapshot, int block, LocalDate day) {
    Definition definition = snapshot.definition();
    List<Task> tasks = new ArrayList<>();
    Map<Optional<String>, FirstFew<Task>> seen = new HashMap<>();
    for (int key = block * Snapshot.BLOCK; key < (block + 1) * Snapshot.BLOCK; key++) {
      if (!snapshot.isIdentified(key)) {
        continue;
      }
      Timeline timeline = requireNonNull(snapshot.timeline(key));
      PatientCard card = snapshot.card(key);
      String site = timeline.currentSite();
      Schedule.Item visit = pressing(definition, timeline, card, day);
      LocalDate contactBy = contactBy(definition, timeline);
      if (visit != null) {
        tasks.add(
            new Task(
                visit.state() == Schedule.State.DUE ? Kind.DUE : Kind.OVERDUE,
                key,
                (int) visit.closes().toEpochDay(),
                site));
      } else if (contactBy != null && contactBy.isBefore(day)) {
        tasks.add(new Task(Kind.OVERDUE, key, (int) contactBy.toEpochDay(), site));
      }
      if (card.openQueries() > 0) {
        tasks.add(new Task(Kind.QUERIED, key, 0, site));
      }
      if (definition.protocol().forms().isEmpty()
          && (isUnfollowed(timeline) || !missing(definition, timeline).isEmpty())) {
        tasks.add(new Task(Kind.INCOMPLETE, key, 0, site));
      }
      seen.computeIfAbsent(
              Optional.ofNullable(site), absent -> new FirstFew<>(TodayLists.LAST_SEEN, ORDER))
          .add(new Task(Kind.SEEN, key, (int) -(timeline.latest() / Ticks.PER_UNIT), site));
    }
    seen.values().forEach(few -> few.inOrder().forEach(tasks::add));
    return new DayOfBlock(List.copyOf(tasks));
  }

  static final Comparator<Task> ORDER =
      Comparator.comparingInt(Task::rank).thenComparingInt(Task::key);

  static Schedule.@Nullable Item pressing(
      Definition definition, Timeline timeline, PatientCard card, LocalDate day) {
    List<Visit> visits = definition.protocol().visits();
    return visits.isEmpty() || !timeline.isOpen()
        ? null
        : Schedule.pressing(Schedule.of(visits, timeline, card.done(), day)).orElse(null);
  }

  /** Returns the last day for the next contact, if the cohort sets {@code contactDays}. */
  static @Nullable LocalDate contactBy(Definition definition, Timeline timeline) {
    Integer days = definition.contactDays();
    return days != null && definition.clock() == Clock.DATE && timeline.isOpen()
        ? Ticks.toDate(timeline.latest()).plusDays(days)
        : null;
  }

  static boolean isUnfollowed(Timeline timeline) {
    return !timeline.isOpen() && timeline.stop(timeline.segments() - 1) == timeline.entry();
  }

  /**
   * Lists the analysed fields that have no value now. A field that does not always apply is left
   * out.
   */
  static List<RecordedCovariate> missing(Definition definition, Timeline timeline) {
    List<RecordedCovariate> missing = new ArrayList<>();
    for (int slot = 0; slot < definition.covariates().recorded().size(); slot++) {
      if (Double.isNaN(timeline.value(timeline.segments() - 1, slot))) {
        RecordedCovariate covariate = definition.covariates().inSlot(slot);
        if (!(covariate instanceof Covariate.StaffOnly)
            && definition.protocol().guidanceOf(covariate.name()).showIf().isEmpty()) {
          missing.add(covariate);
        }
      }
    }
    return missing;
  }
}
