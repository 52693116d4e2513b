package org.riskset.cohort.ward;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;

/** Works out a patient's visits as they stood on a day. Events after that day are ignored. */
public final class Schedule {
  /** The API uses these names. */
  public enum State {
    UPCOMING,
    DUE,
    OVERDUE,
    DONE,
    /** Left undone when follow-up ended. */
    MISSED
  }

  /** One repeat of a visit. {@code day} is when it is due, in days since 1970. */
  public record Item(Visit visit, long day, State state) {
    public LocalDate due() {
      return LocalDate.ofEpochDay(day);
    }

    public LocalDate opens() {
      return due().minusDays(visit.before());
    }

    public LocalDate closes() {
      return due().plusDays(visit.after());
    }
  }

  private static final Comparator<Item> BY_DAY = Comparator.comparingLong(Item::day);

  private final Timeline timeline;
  private final List<DoneVisit> done;
  private final long on;

  private Schedule(Timeline timeline, List<DoneVisit> done, long on) {
    this.timeline = timeline;
    this.done = done;
    this.on = on;
  }

  static long day(long ticks) {
    return Math.floorDiv(ticks, Ticks.PER_UNIT);
  }

  /** Lists the visits by due date, with each one's repeats up to the first that is upcoming. */
  public static List<Item> of(
      List<Visit> visits, Timeline timeline, List<DoneVisit> done, LocalDate on) {
    Schedule schedule = new Schedule(timeline, done, on.toEpochDay());
    List<Item> items = new ArrayList<>();
    if (day(timeline.entry()) <= on.toEpochDay()) {
      for (int index = 0; index < visits.size(); index++) {
        schedule.add(items, visits.get(index), index);
      }
      items.sort(BY_DAY);
    }
    return items;
  }

  /**
   * Chooses the visit to record now: the one that is due, or else the latest that is overdue. An
   * overdue visit is passed over once a later one is done.
   */
  public static Optional<Item> pressing(List<Item> items) {
    Item overdue = null;
    for (Item item : items) {
      if (item.state() == State.DUE) {
        return Optional.of(item);
      }
      overdue = item.state() == State.OVERDUE ? item : item.state() == State.DONE ? null : overdue;
    }
    return Optional.ofNullable(overdue);
  }

  private void add(List<Item> items, Visit visit, int index) {
    long origin = day(timeline.origin());
    int first = Math.max(0, visit.lastOpened(day(timeline.entry()) - origin));
    for (int repeat = first; repeat == first || visit.every() > 0; repeat++) {
      long due = origin + visit.due(repeat);
      State state = isDone(index, repeat) ? State.DONE : undone(visit, due);
      if (state != null) {
        items.add(new Item(visit, due, state));
      }
      if (state != State.DONE && due - visit.before() > on) {
        return;
      }
    }
  }

  private boolean isDone(int visit, int repeat) {
    for (DoneVisit one : done) {
      if (one.visit() == visit && one.repeat() == repeat) {
        return one.day() <= on;
      }
    }
    return false;
  }

  /** Returns the state of a visit that is not done, or null if it fell outside follow-up. */
  private @Nullable State undone(Visit visit, long due) {
    State state = null;
    int last = timeline.segments() - 1;
    for (int first = 0, segment = 0; segment <= last; segment++) {
      if (segment == last || timeline.start(segment + 1) > timeline.stop(segment)) {
        long start = day(timeline.start(first));
        long end =
            segment == last && timeline.isOpen() ? Long.MAX_VALUE : day(timeline.stop(segment));
        if (start <= Math.min(on, due + visit.after())) {
          state =
              end <= on
                  ? (due <= end ? State.MISSED : null)
                  : on < due - visit.before()
                      ? State.UPCOMING
                      : on <= due + visit.after() ? State.DUE : State.OVERDUE;
        }
        first = segment + 1;
      }
    }
    return state;
  }
}
