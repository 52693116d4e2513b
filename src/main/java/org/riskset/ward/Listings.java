package org.riskset.ward;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AccessRecord;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.Query;
import org.riskset.cohort.ward.QueryFinder;
import org.riskset.cohort.ward.Schedule;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;

/**
 * The schedule and the queries of a whole cohort, in pages of whole patients in order of enrolment.
 */
@Singleton
public final class Listings {
  /**
   * Which patients to list.
   *
   * @param after the {@code next} of the page before, or 0
   * @param limit a page ends with the patient who brings it to this many items
   * @param replayed whether the head is an earlier one
   */
  public record Scope(
      Head head,
      boolean replayed,
      @Nullable String patient,
      @Nullable String site,
      int after,
      int limit) {}

  /** Some items, and where the next page starts if there is one. */
  public record Page<T>(long position, List<T> items, @Nullable Integer next) {}

  /** An item with its patient's id, or their pseudonym for an analyst. */
  public record Of<T>(int key, String patient, T item) {}

  private final LiveCohorts live;
  private final LogReader reader;
  private final AccessRecord record;

  Listings(LiveCohorts live, LogReader reader, AccessRecord record) {
    this.live = live;
    this.reader = reader;
    this.record = record;
  }

  /** Lists the visits in some states as they stood on a day. */
  public Page<Of<Schedule.Item>> schedule(
      Caller caller, Scope scope, LocalDate on, Set<Schedule.State> states) {
    caller.require(Permission.READ_PATIENTS);
    Snapshot snapshot = snapshot(caller, scope);
    List<Visit> visits = snapshot.definition().protocol().visits();
    return page(
        caller,
        snapshot,
        scope,
        keys(caller, snapshot, scope),
        "schedule",
        key ->
            Schedule.of(
                    visits, requireNonNull(snapshot.timeline(key)), snapshot.card(key).done(), on)
                .stream()
                .filter(item -> states.contains(item.state()))
                .toList());
  }

  /** Lists the queries that are not closed, or all of them for one patient. */
  public Page<Of<Query>> queries(Caller caller, Scope scope) {
    caller.require(Permission.READ_ROWS);
    Snapshot snapshot = snapshot(caller, scope);
    boolean all = scope.patient() != null;
    int[] keys =
        keys(caller, snapshot, scope)
            .filter(key -> all || snapshot.card(key).openQueries() > 0)
            .limit(scope.limit() + 1L)
            .toArray();
    Map<Integer, List<Query>> queries = queriesOf(snapshot.head(), keys);
    return page(
        caller,
        snapshot,
        scope,
        IntStream.of(keys),
        "queries",
        key ->
            queries.getOrDefault(key, List.of()).stream()
                .filter(query -> all || query.state() != Query.State.CLOSED)
                .toList());
  }

  /** Reads the queries of patients whom the caller has already been allowed to list. */
  public Map<Integer, List<Query>> queriesOf(Head head, int[] keys) {
    QueryFinder finder = new QueryFinder(head.definition());
    Map<Integer, List<Query>> queries = new HashMap<>();
    for (Patient patient : reader.patients(head, keys)) {
      Timeline timeline = patient.history().timeline(head.definition());
      queries.put(
          patient.key(), timeline == null ? List.of() : finder.of(patient.history(), timeline));
    }
    return queries;
  }

  private Snapshot snapshot(Caller caller, Scope scope) {
    return scope.replayed()
        ? live.replay(scope.head()).seenBy(caller)
        : live.current(scope.head(), caller);
  }

  /** Without a named patient, a caller gets those whom their sites have now. */
  private IntStream keys(Caller caller, Snapshot snapshot, Scope scope) {
    String named = scope.patient();
    IntStream keys =
        named == null
            ? IntStream.range(scope.after(), snapshot.keys())
            : IntStream.of(keyOf(snapshot, named));
    return keys.filter(snapshot::isIdentified)
        .filter(
            key -> {
              String site = requireNonNull(snapshot.timeline(key)).currentSite();
              return (named != null || caller.sites().include(site))
                  && (scope.site() == null || scope.site().equals(site));
            });
  }

  /** Finds a patient. Analyses keep an erased patient's pseudonym, but the ward's work does not. */
  int keyOf(Snapshot snapshot, String patient) {
    int key = live.keyOf(snapshot, patient);
    if (snapshot.isPseudonymous() && !snapshot.isIdentified(key)) {
      throw LogReader.noSuchPatient(patient);
    }
    return key;
  }

  private <T> Page<Of<T>> page(
      Caller caller,
      Snapshot snapshot,
      Scope scope,
      IntStream keys,
      String what,
      IntFunction<List<T>> itemsOf) {
    List<Of<T>> items = new ArrayList<>();
    BitSet listed = new BitSet();
    Integer next = null;
    for (PrimitiveIterator.OfInt each = keys.iterator(); each.hasNext() && next == null; ) {
      int key = each.nextInt();
      List<T> own = itemsOf.apply(key);
      if (!own.isEmpty() && items.size() >= scope.limit()) {
        next = key;
      } else if (!own.isEmpty()) {
        listed.set(key);
        own.forEach(item -> items.add(new Of<>(key, snapshot.id(key), item)));
      }
    }
    record.addList(
        caller,
        snapshot.isPseudonymous()
            ? AccessRecord.Action.READ_ROWS
            : AccessRecord.Action.READ_PATIENTS,
        snapshot.head(),
        listed,
        what);
    return new Page<>(snapshot.head().position(), items, next);
  }
}
