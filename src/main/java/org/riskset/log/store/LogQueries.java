package org.riskset.log.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Text;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.db.Sql;
import org.riskset.json.DefinitionJson;
import org.riskset.json.LogEntry;

/**
 * The queries on one cohort's log.
 *
 * <p>Each reads one table, ordered as the index that it should use. Without that ordering, the
 * planner takes a cohort missing from its statistics to be empty, and may scan it through any
 * index. This relies on the settings in {@link Sql#PLANNING}.
 */
public final class LogQueries {
  /** How many patients or events are read at a time. */
  public static final int PAGE = 2000;

  private static final int FEW = 64;

  private final Sql sql;
  private final int cohort;
  private final Clock clock;

  /** False only for a backup from before schema 9, whose chain is checked before it is upgraded. */
  private final boolean hasContentAndAliases;

  public LogQueries(Sql sql, Head head) {
    this(sql, head.key(), head.definition().clock(), true);
  }

  /**
   * Creates the queries that check a hash chain. They interpret no event, and work on an earlier
   * schema.
   */
  public static LogQueries forChain(Sql sql, int cohort) {
    boolean current =
        sql.first("select to_regclass('patient_alias') is not null", row -> row.getBoolean(1))
            .orElseThrow();
    return new LogQueries(sql, cohort, Clock.NUMBER, current);
  }

  private LogQueries(Sql sql, int cohort, Clock clock, boolean hasContentAndAliases) {
    this.sql = sql;
    this.cohort = cohort;
    this.clock = clock;
    this.hasContentAndAliases = hasContentAndAliases;
  }

  /** Splits the keys from 0 to {@code patients - 1} into pages. */
  public static Stream<int[]> pagesOfKeys(int patients) {
    return IntStream.iterate(0, from -> from < patients, from -> from + PAGE)
        .mapToObj(from -> IntStream.range(from, Math.min(patients, from + PAGE)).toArray());
  }

  public static Stream<int[]> pages(int[] keys) {
    return pagesOfKeys(keys.length).map(page -> Arrays.stream(page).map(i -> keys[i]).toArray());
  }

  public List<Identity> identities(int[] keys) {
    return sql.list(Identity.SELECT + "key = any(?) order by key", Identity::read, cohort, keys);
  }

  /** Identities, and their patients' histories in the same order. */
  public record Found(List<Identity> identities, List<Patient> patients) {}

  /**
   * Finds the patients with these ids, skipping ids that do not exist. A few ids take one round
   * trip.
   */
  public Found named(Collection<String> ids) {
    String[] storable =
        ids.stream().filter(id -> Text.isPrintable(id, false)).toArray(String[]::new);
    if (storable.length == 0) {
      return new Found(List.of(), List.of());
    }
    Supplier<List<Identity>> identities =
        sql.queueQuery(
            Identity.SELECT + "id = any(?) order by id", Identity::read, cohort, storable);
    // For a page of an import, looking each id up three times would cost more than a round trip.
    List<Patient> patients =
        storable.length > FEW
            ? patients(identities.get())
            : patients(
                identities,
                "array(select key from patient where cohort = ? and id = any(?) order by id)",
                cohort,
                cohort,
                storable);
    return new Found(identities.get(), patients);
  }

  /**
   * Finds the patient whom an id meant at a position: by their id, by a former one, or through the
   * mergers made by then.
   */
  public Optional<Patient> find(String id, long position) {
    Supplier<Map<String, Integer>> renamed = Aliases.holders(sql, cohort, List.of(id));
    Optional<Patient> found =
        named(List.of(id)).patients().stream()
            .findFirst()
            .or(() -> Optional.ofNullable(renamed.get().get(id)).map(this::patient));
    return found.map(patient -> afterMergers(patient, position));
  }

  private Patient afterMergers(Patient patient, long position) {
    return Identities.mergedInto(patient.history().upTo(position))
        .map(merger -> afterMergers(patient(merger.other()), position))
        .orElse(patient);
  }

  public Patient patient(int key) {
    return patients(new int[] {key}).get(0);
  }

  public Aliases aliases(int[] keys) {
    return new Aliases(sql, cohort, hasContentAndAliases ? keys : new int[0]);
  }

  /** Returns these patients with their whole histories, in order of key. */
  public List<Patient> patients(int[] keys) {
    return patients(
        sql.queueQuery(Identity.SELECT + "key = any(?) order by key", Identity::read, cohort, keys),
        "?",
        cohort,
        keys);
  }

  /** Returns these patients with their whole histories, in the order given. */
  public List<Patient> patients(List<Identity> identities) {
    return identities.isEmpty()
        ? List.of()
        : patients(
            () -> identities, "?", cohort, identities.stream().mapToInt(Identity::key).toArray());
  }

  private List<Patient> patients(
      Supplier<List<Identity>> identities, String keys, Object... parameters) {
    Supplier<List<StoredEvent>> events =
        sql.queueQuery(
            StoredEvent.SELECT + "patient = any(" + keys + ") order by patient, position",
            StoredEvent::read,
            parameters);
    Map<Long, StoredEvent.Detail> details = details(keys, parameters);
    Map<Integer, List<Recorded>> byKey = new HashMap<>();
    Map<Integer, List<LoggedAction>> actions = new HashMap<>();
    for (StoredEvent event : events.get()) {
      int key = requireNonNull(event.patient());
      StoredEvent.Detail detail = details.getOrDefault(event.position(), StoredEvent.Detail.NONE);
      if (event.isAction()) {
        actions.computeIfAbsent(key, absent -> new ArrayList<>()).add(event.action(detail));
      } else if (!event.isErasure()) {
        byKey.computeIfAbsent(key, absent -> new ArrayList<>()).add(event.recorded(detail, clock));
      }
    }
    return identities.get().stream()
        .map(
            who ->
                new Patient(
                    who.key(),
                    who.id(),
                    new History(
                        byKey.getOrDefault(who.key(), List.of()),
                        actions.getOrDefault(who.key(), List.of()))))
        .toList();
  }

  public Map<Long, StoredEvent.Detail> details(int[] keys) {
    return details("?", cohort, keys);
  }

  private Map<Long, StoredEvent.Detail> details(String keys, Object... parameters) {
    return sql
        .list(
            "select position, born, reason, "
                + (hasContentAndAliases ? "content" : "null::text")
                + " from event_detail where cohort = ? and patient = any("
                + keys
                + ")",
            row ->
                Map.entry(
                    row.getLong(1),
                    new StoredEvent.Detail(row.getString(2), row.getString(3), row.getString(4))),
            parameters)
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** The events in (after, upTo]. */
  public List<StoredEvent> events(long after, long upTo) {
    return sql.list(
        StoredEvent.SELECT + "position > ? and position <= ? order by position",
        StoredEvent::read,
        cohort,
        after,
        upTo);
  }

  public Optional<StoredEvent> event(long position) {
    return events(position - 1, position).stream().findFirst();
  }

  /** The events that belong to no patient, in log order. */
  public List<StoredEvent> cohortEvents() {
    return sql.list(
        StoredEvent.SELECT + "patient is null order by patient, position",
        StoredEvent::read,
        cohort);
  }

  public static int[] keysOf(List<StoredEvent> events) {
    return events.stream()
        .map(StoredEvent::patient)
        .filter(Objects::nonNull)
        .mapToInt(Integer::intValue)
        .distinct()
        .toArray();
  }

  /** Returns the keys of the patients with an event in (after, upTo], in increasing order. */
  public int[] touched(long after, long upTo) {
    return sql
        .list(
            "select patient from event where cohort = ? and position > ? and position <= ? order by position",
            row -> Optional.ofNullable(row.getObject(1, Integer.class)),
            cohort,
            after,
            upTo)
        .stream()
        .flatMap(Optional::stream)
        .mapToInt(Integer::intValue)
        .sorted()
        .distinct()
        .toArray();
  }

  /**
   * Returns the entries in (after, upTo] that concern the whole cohort or a patient of these sites.
   */
  public List<LogEntry> logEntries(long after, long upTo, Sites sites) {
    List<StoredEvent> events = events(after, upTo);
    int[] keys = keysOf(events);
    Map<Long, StoredEvent.Detail> details = details(keys);
    List<Identity> identities = identities(keys);
    Map<Integer, String> names =
        identities.stream().collect(Collectors.toMap(Identity::key, Identity::name));
    if (!sites.areAll()) {
      patients(identities).stream()
          .filter(patient -> !sites.include(patient.history()))
          .forEach(patient -> names.remove(patient.key()));
    }
    List<LogEntry> items = new ArrayList<>();
    for (StoredEvent event : events) {
      String name = names.get(event.patient());
      if (event.patient() == null) {
        items.add(
            new LogEntry.Defined(
                event.position(), DefinitionJson.read(event.json()), event.stamp()));
      } else if (name != null && event.isAction()) {
        items.add(
            new LogEntry.OfStaff(
                name,
                event.action(details.getOrDefault(event.position(), StoredEvent.Detail.NONE))));
      } else if (name != null) {
        items.add(
            event.isErasure()
                ? new LogEntry.Erased(event.position(), name, event.stamp())
                : new LogEntry.OfPatient(
                    name,
                    event.recorded(
                        details.getOrDefault(event.position(), StoredEvent.Detail.NONE), clock)));
      }
    }
    return items;
  }
}
