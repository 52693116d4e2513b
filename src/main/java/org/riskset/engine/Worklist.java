package org.riskset.engine;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AccessRecord;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;

/** The patients who need attention, because a contact is overdue or a value is missing. */
@Singleton
public final class Worklist {
  private static final int MOST_LISTED = 100;

  public record Overdue(String patient, LocalDate last, long days) {}

  public record Query(String patient, List<String> missing, boolean unfollowed) {}

  /** The longest overdue come first. The lists are truncated, but the counts include everyone. */
  public record Lists(
      List<Overdue> overdue, int overdueCount, List<Query> queries, int queryCount) {}

  private final LiveCohorts live;
  private final AccessRecord record;

  private final LogReader reader;

  Worklist(LiveCohorts live, AccessRecord record, LogReader reader) {
    this.reader = reader;
    this.live = live;
    this.record = record;
  }

  public Lists of(Caller caller, Head head) {
    caller.require(Permission.READ_PATIENTS);

    Snapshot snapshot = live.current(head, caller);
    Definition definition = snapshot.definition();
    LocalDate today = definition.today(Instant.now());
    Integer interval = definition.clock() == Clock.DATE ? definition.contactDays() : null;
    List<Overdue> overdue = new ArrayList<>();
    List<Query> queries = new ArrayList<>();
    for (int key = 0; key < snapshot.keys(); key++) {
      Timeline timeline = snapshot.timeline(key);
      if (timeline == null) {
        continue;
      }
      if (interval != null && timeline.isOpen()) {
        LocalDate last = Ticks.toDate(timeline.latest());
        overdue.add(
            new Overdue(snapshot.id(key), last, ChronoUnit.DAYS.between(last, today) - interval));
      }
      List<String> missing = missing(definition, timeline);
      boolean unfollowed =
          !timeline.isOpen() && timeline.stop(timeline.segments() - 1) == timeline.entry();
      if (!missing.isEmpty() || unfollowed) {
        queries.add(new Query(snapshot.id(key), missing, unfollowed));
      }
    }
    overdue.removeIf(patient -> patient.days() <= 0);
    overdue.sort(Comparator.comparingLong(Overdue::days).reversed());
    Lists lists =
        new Lists(
            overdue.stream().limit(MOST_LISTED).toList(),
            overdue.size(),
            queries.stream().limit(MOST_LISTED).toList(),
            queries.size());
    List<String> listed =
        Stream.concat(
                lists.overdue().stream().map(Overdue::patient),
                lists.queries().stream().map(Query::patient))
            .toList();
    record.addList(
        caller,
        AccessRecord.Action.READ_PATIENTS,
        head,
        reader.keys(snapshot.head(), listed),
        "worklist");
    return lists;
  }

  private static List<String> missing(Definition definition, Timeline timeline) {
    List<? extends Covariate> recorded = definition.covariates().recorded();
    return IntStream.range(0, recorded.size())
        .filter(slot -> Double.isNaN(timeline.value(timeline.segments() - 1, slot)))
        .mapToObj(slot -> requireNonNullElse(recorded.get(slot).label(), recorded.get(slot).name()))
        .toList();
  }
}
