package org.riskset.cohort.ward;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;

/**
 * A planned visit that has been done.
 *
 * @param visit its index in the protocol
 * @param repeat which of its repeats, from 0
 * @param day the day since 1970 of the first event that did it
 */
public record DoneVisit(int visit, int repeat, int day) {

  /**
   * Finds the visits that a patient's live contacts, changes and outcomes do, each with its events
   * in order of time. An event does every visit in whose window it falls, and the one that it
   * names.
   */
  public static Map<DoneVisit, List<Recorded>> of(
      List<Visit> visits, History history, Timeline timeline) {
    Map<DoneVisit, List<Recorded>> done = new LinkedHashMap<>();
    if (visits.isEmpty()) {
      return done;
    }
    long origin = Schedule.day(timeline.origin());
    List<Recorded> events =
        history.live().stream()
            .filter(
                recorded ->
                    recorded.event().type() != Event.Type.ENTRY
                        && recorded.event().type() != Event.Type.EXIT)
            .sorted(Comparator.comparingLong(DoneVisit::dayOf))
            .toList();
    for (int index = 0; index < visits.size(); index++) {
      Visit visit = visits.get(index);
      Map<Integer, List<Recorded>> byRepeat = new TreeMap<>();
      for (Recorded recorded : events) {
        int repeat = repeatDoneBy(visit, recorded, dayOf(recorded) - origin, byRepeat);
        if (repeat >= 0) {
          byRepeat.computeIfAbsent(repeat, absent -> new ArrayList<>()).add(recorded);
        }
      }
      for (Map.Entry<Integer, List<Recorded>> repeat : byRepeat.entrySet()) {
        done.put(
            new DoneVisit(index, repeat.getKey(), (int) dayOf(repeat.getValue().get(0))),
            repeat.getValue());
      }
    }
    return done;
  }

  private static long dayOf(Recorded recorded) {
    return Schedule.day(requireNonNull(recorded.event().fact()).at());
  }

  /**
   * Returns the repeat that an event does, or −1. An event that names a visit outside its windows
   * makes up for the last repeat. If that was done in its window, the event is early for the next.
   */
  private static int repeatDoneBy(
      Visit visit, Recorded recorded, long sinceOrigin, Map<Integer, List<Recorded>> soFar) {
    int last = visit.lastOpened(sinceOrigin);
    if (last >= 0 && sinceOrigin <= visit.due(last) + visit.after()) {
      return last;
    }
    if (!visit.name().equals(recorded.event().visit())) {
      return -1;
    }
    if (last < 0 || visit.every() == 0) {
      return 0;
    }
    // Results that come in soon after a visit still belong to it.
    boolean nearerTheNext = 2 * (sinceOrigin - visit.due(last)) > visit.every();
    List<Recorded> earlier = soFar.getOrDefault(last, List.of());
    boolean doneBefore = !earlier.isEmpty() && dayOf(earlier.get(0)) < dayOf(recorded);
    return doneBefore && nearerTheNext ? last + 1 : last;
  }
}
