package org.riskset.log.append;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.Identities;
import org.riskset.db.Sql;
import org.riskset.log.store.Aliases;
import org.riskset.log.store.Head;
import org.riskset.log.store.Identity;
import org.riskset.log.store.LogQueries;

/** The patients whom a transaction has read, as it now sees them, and the ids that lead to them. */
final class LoadedPatients {
  /** The record under one id. It has no identity if no patient has that id now. */
  static final class Known {
    @Nullable Identity identity;
    History history = History.EMPTY;
    @Nullable Timeline timeline;
    boolean hasStoredRows;

    /** The key of the patient who had this id before a renaming. */
    private @Nullable Integer renamed;
  }

  private final Sql sql;
  private final int cohort;
  private final LogQueries queries;
  private final StagedWrites staged;
  private Map<String, Known> byId = new HashMap<>();

  LoadedPatients(Sql sql, Head head, StagedWrites staged) {
    this.sql = sql;
    this.staged = staged;
    cohort = head.key();
    queries = new LogQueries(sql, head);
  }

  /** Forgets every patient, and returns their ids. */
  Set<String> clear() {
    Set<String> ids = byId.keySet();
    byId = new HashMap<>();
    return ids;
  }

  void load(Collection<String> ids) {
    List<String> wanted = ids.stream().filter(id -> !byId.containsKey(id)).distinct().toList();
    staged.writeIfAbout(wanted);
    Supplier<Map<String, Integer>> aliases =
        wanted.isEmpty() ? Map::of : Aliases.holders(sql, cohort, wanted);
    LogQueries.Found found = queries.named(wanted);
    wanted.forEach(id -> byId.put(id, new Known()));
    aliases.get().forEach((id, key) -> record(id).renamed = key);
    staged.writeInBackground();
    for (int i = 0; i < found.patients().size(); i++) {
      Known patient = record(requireNonNull(found.patients().get(i).id()));
      patient.identity = found.identities().get(i);
      patient.history = found.patients().get(i).history();
      patient.hasStoredRows = true;
    }
  }

  /** Returns the record under an id, without following a renaming or a merger. */
  Known record(String id) {
    if (!byId.containsKey(id)) {
      load(List.of(id));
    }
    return requireNonNull(byId.get(id));
  }

  /** Returns the record that now stands for the patient whom an id means. */
  Known patient(String id) {
    return record(currentId(id));
  }

  String currentId(String id) {
    Known record = record(id);
    Integer next =
        record.identity == null
            ? record.renamed
            : Identities.mergedInto(record.history).map(StaffAction.Merger::other).orElse(null);
    return next == null ? id : idOf(next).map(this::currentId).orElse(id);
  }

  String idOfRecord(String id) {
    Known record = record(id);
    return record.identity != null || record.renamed == null ? id : idOf(record.renamed).orElse(id);
  }

  /** Returns a patient's id, unless they are erased. */
  Optional<String> idOf(int key) {
    staged.write();
    return queries.identities(new int[] {key}).stream()
        .map(Identity::id)
        .filter(Objects::nonNull)
        .findFirst();
  }
}
