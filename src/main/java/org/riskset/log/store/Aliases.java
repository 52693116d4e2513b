package org.riskset.log.store;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.riskset.base.Text;
import org.riskset.cohort.event.StaffAction;
import org.riskset.db.Sql;

/** The ids that some patients had before they were renamed. */
public final class Aliases {
  private final Map<Integer, NavigableMap<Long, String>> byPatient = new HashMap<>();

  /** Reads the former ids of these patients. */
  public Aliases(Sql sql, int cohort, int[] patients) {
    record Alias(int patient, long until, String id) {}
    if (patients.length == 0) {
      return;
    }
    for (Alias alias :
        sql.list(
            "select patient, until, id from patient_alias where cohort = ? and patient = any(?) order by patient, until",
            row -> new Alias(row.getInt(1), row.getLong(2), row.getString(3)),
            cohort,
            patients)) {
      byPatient
          .computeIfAbsent(alias.patient(), key -> new TreeMap<>())
          .put(alias.until(), alias.id());
    }
  }

  /** Returns a patient's former ids, by the last position at which each was in use. */
  public NavigableMap<Long, String> of(int patient) {
    return byPatient.getOrDefault(patient, Collections.emptyNavigableMap());
  }

  /**
   * Returns the identity with the id that it had at a position, which that event's digest covers.
   */
  public Identity at(Identity identity, long position) {
    Map.Entry<Long, String> former = of(identity.key()).ceilingEntry(position);
    return former == null
        ? identity
        : new Identity(identity.key(), former.getValue(), identity.salt());
  }

  /**
   * Queues a query for the patient who last had each of some ids before a renaming. It is sent with
   * the next statement, which saves a round trip.
   */
  public static Supplier<Map<String, Integer>> holders(
      Sql sql, int cohort, Collection<String> ids) {
    Supplier<List<Map.Entry<String, Integer>>> rows =
        sql.queueQuery(
            "select id, patient from patient_alias where cohort = ? and id = any(?) order by id, until",
            row -> Map.entry(row.getString(1), row.getInt(2)),
            cohort,
            ids.stream().filter(id -> Text.isPrintable(id, false)).toArray(String[]::new));
    return () ->
        rows.get().stream()
            .collect(
                Collectors.toMap(
                    Map.Entry::getKey, Map.Entry::getValue, (earlier, later) -> later));
  }

  /** Gives a patient their new id, and keeps the old one for the events up to a position. */
  public static void rename(
      Sql sql, int cohort, int patient, long until, StaffAction.Renaming renaming) {
    sql.update(
        "insert into patient_alias values (?, ?, ?, ?)", cohort, patient, until, renaming.from());
    sql.update(
        "update patient set id = ? where cohort = ? and key = ?", renaming.to(), cohort, patient);
  }
}
