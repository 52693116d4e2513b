package org.riskset.ward;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.Schedule;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.log.store.Sites;

/**
 * The staff's lists for today. A patient is on the lists of the site that has them now. An erased
 * patient is on none.
 */
@Singleton
public final class TodayLists {
  /** The most patients in one page of a list. */
  public static final int PAGE = 50;

  static final int LAST_SEEN = 8;
  private static final int MOST_PAGES = 200;

  /** One page of a list, and the length of the whole list. */
  public record Page<T>(List<T> items, int total) {}

  /**
   * A patient who is due or overdue.
   *
   * @param visit null if they are overdue only by the cohort's {@code contactDays}
   * @param lastDay the last day on time
   */
  public record Due(ListedPatient patient, Schedule.@Nullable Item visit, LocalDate lastDay) {}

  /** A patient who lacks some values, or whose follow-up ended on the day of entry. */
  public record Incomplete(
      ListedPatient patient, List<RecordedCovariate> missing, boolean unfollowed) {}

  /**
   * All the lists.
   *
   * @param due those whose window closes soonest come first
   * @param overdue the longest overdue come first
   * @param queried the patients who have a query that is not closed
   * @param incomplete empty in a cohort with forms, whose required fields raise queries
   */
  public record Today(
      LocalDate day,
      Page<Due> due,
      Page<Due> overdue,
      Page<ListedPatient> queried,
      Page<Incomplete> incomplete,
      List<ListedPatient> lastSeen) {}

  private final LiveCohorts live;
  private final AccessRecord record;

  TodayLists(LiveCohorts live, AccessRecord record) {
    this.live = live;
    this.record = record;
  }

  /** Returns one page of each list, counted from 0, for one site or all of the caller's. */
  public Today of(Caller caller, Head head, @Nullable String site, int page) {
    caller.require(Permission.READ_PATIENTS);
    if (page < 0 || page >= MOST_PAGES) {
      throw Refusal.invalid(
          "A list has at most %s pages. Choose a site, or use the schedule in the API.",
          MOST_PAGES);
    }
    Snapshot snapshot = live.current(head);
    Definition definition = snapshot.definition();
    LocalDate day = definition.today(Instant.now());
    Map<DayOfBlock.Kind, FirstFew<DayOfBlock.Task>> lists =
        collect(snapshot, day, caller.sites(), site, page);
    BitSet listed = new BitSet();
    Function<DayOfBlock.Task, ListedPatient> patient =
        task -> {
          listed.set(task.key());
          return ListedPatient.of(snapshot, task.key());
        };
    Function<DayOfBlock.Task, Due> due =
        task -> {
          ListedPatient who = patient.apply(task);
          return new Due(
              who,
              DayOfBlock.pressing(definition, who.timeline(), who.card(), day),
              LocalDate.ofEpochDay(task.rank()));
        };
    Today today =
        new Today(
            day,
            page(lists, DayOfBlock.Kind.DUE, page, due),
            page(lists, DayOfBlock.Kind.OVERDUE, page, due),
            page(lists, DayOfBlock.Kind.QUERIED, page, patient),
            page(
                lists,
                DayOfBlock.Kind.INCOMPLETE,
                page,
                patient.andThen(
                    who ->
                        new Incomplete(
                            who,
                            DayOfBlock.missing(definition, who.timeline()),
                            DayOfBlock.isUnfollowed(who.timeline())))),
            page(lists, DayOfBlock.Kind.SEEN, 0, patient).items());
    record.addList(caller, AccessRecord.Action.READ_PATIENTS, snapshot.head(), listed, "worklist");
    return today;
  }

  private static Map<DayOfBlock.Kind, FirstFew<DayOfBlock.Task>> collect(
      Snapshot snapshot, LocalDate day, Sites open, @Nullable String site, int page) {
    Map<DayOfBlock.Kind, FirstFew<DayOfBlock.Task>> lists = new EnumMap<>(DayOfBlock.Kind.class);
    for (DayOfBlock.Kind kind : DayOfBlock.Kind.values()) {
      lists.put(
          kind,
          new FirstFew<>(
              kind == DayOfBlock.Kind.SEEN ? LAST_SEEN : (page + 1) * PAGE, DayOfBlock.ORDER));
    }
    for (int block = 0; block < snapshot.blocks(); block++) {
      int index = block;
      for (DayOfBlock.Task task :
          snapshot
              .ofBlock(block, DayOfBlock.class, day, () -> DayOfBlock.of(snapshot, index, day))
              .tasks()) {
        if (open.include(task.site()) && (site == null || site.equals(task.site()))) {
          requireNonNull(lists.get(task.kind())).add(task);
        }
      }
    }
    return lists;
  }

  private static <T> Page<T> page(
      Map<DayOfBlock.Kind, FirstFew<DayOfBlock.Task>> lists,
      DayOfBlock.Kind kind,
      int page,
      Function<DayOfBlock.Task, T> item) {
    FirstFew<DayOfBlock.Task> list = requireNonNull(lists.get(kind));
    return new Page<>(list.inOrder().skip((long) page * PAGE).map(item).toList(), list.count());
  }

  /** Lists a page of the patients under follow-up who pass a test, in order of enrolment. */
  public Page<ListedPatient> underFollowUp(
      Caller caller, Head head, Predicate<Timeline> test, int page) {
    caller.require(Permission.READ_PATIENTS);
    Snapshot snapshot = live.current(head);
    int[] keys =
        IntStream.range(0, snapshot.keys())
            .filter(snapshot::isIdentified)
            .filter(
                key -> {
                  Timeline timeline = requireNonNull(snapshot.timeline(key));
                  return timeline.isOpen()
                      && caller.sites().include(timeline.currentSite())
                      && test.test(timeline);
                })
            .toArray();
    List<ListedPatient> patients =
        IntStream.of(keys)
            .skip((long) Math.max(0, page) * PAGE)
            .limit(PAGE)
            .mapToObj(key -> ListedPatient.of(snapshot, key))
            .toList();
    record.addList(
        caller,
        AccessRecord.Action.READ_PATIENTS,
        snapshot.head(),
        ListedPatient.keys(patients.stream()),
        "ward round");
    return new Page<>(patients, keys.length);
  }
}
