package org.riskset.log.append;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    @Nullable Integer renamed;
  }

  private final Sql sql;
  private final Head head;
  private final LogQueries queries;
  private final Map<String, Known> byId = new HashMap<>();

  LoadedPatients(Sql sql, Head head) {
    this.sql = sql;
    this.head = head;
    queries = new LogQueries(sql, head);
  }

  Set<String> ids() {
    return byId.keySet();
  }

  Known get(String id) {
    return requireNonNull(byId.get(id));
  }

  /** Reads the records under some ids, none of which is loaded yet. */
  void read(List<String> ids) {
    Supplier<Map<String, Integer>> aliases =
        ids.isEmpty() ? Map::of : Aliases.holders(sql, head.key(), ids);
    LogQueries.Found found = queries.named(ids);
    ids.forEach(id -> byId.put(id, new Known()));
    aliases.get().forEach((id, key) -> get(id).renamed = key);
    for (int i = 0; i < found.patients().size(); i++) {
      Known patient = get(requireNonNull(found.patients().get(i).id()));
      patient.identity = found.identities().get(i);
      patient.history = found.patients().get(i).history();
      patient.hasStoredRows = true;
    }
  }

  /** Returns the key of the record that stands for this one after a renaming or a merger. */
  static @Nullable Integer successor(Known record) {
    return record.identity == null
        ? record.renamed
        : Identities.mergedInto(record.history).map(StaffAction.Merger::other).orElse(null);
  }
}
