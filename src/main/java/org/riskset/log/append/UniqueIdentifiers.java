package org.riskset.log.append;

import static org.riskset.base.Message.quote;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.db.BulkInsert;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;

/** Keeps two enrolled patients from sharing a unique identifier, within one transaction. */
public final class UniqueIdentifiers {
  private static final BulkInsert.Target HOLDERS =
      new BulkInsert.Target("unique_identifier", "cohort int, digest bytea, patient int");
  private static final int NOBODY = -1;

  /** After this many lookups, as in an import, reading the whole table is quicker. */
  private static final int MOST_LOOKUPS = 200;

  /** A patient's unique values before and after some events, each with its identifier's name. */
  record Change(Map<Digest, String> before, Map<Digest, String> after) {}

  private final Sql sql;
  private final Head head;
  private final Map<Digest, Integer> changed = new HashMap<>();
  private final Set<Digest> released = new HashSet<>();
  private @Nullable Map<Digest, Integer> stored;
  private int lookups;

  UniqueIdentifiers(Sql sql, Head head) {
    this.sql = sql;
    this.head = head;
  }

  static List<Identifier> declared(Definition definition) {
    return definition.protocol().identifiers().stream().filter(Identifier::unique).toList();
  }

  /** Returns the keyed digests of a patient's unique values, if the patient is enrolled. */
  public static Map<Digest, String> of(Head head, Definition definition, History history) {
    if (definition.protocol().identifiers().isEmpty() || !history.isEnrolled()) {
      return Map.of();
    }
    Map<String, String> values = Identities.identifiers(history);
    Map<Digest, String> digests = new HashMap<>();
    for (Identifier identifier : declared(definition)) {
      String value = values.get(identifier.name());
      if (value != null) {
        digests.put(digest(head, identifier, value), identifier.name());
      }
    }
    return digests;
  }

  private static Digest digest(Head head, Identifier identifier, String value) {
    return Digest.of(head.secret(), "identifier", identifier.name(), Identifier.plain(value));
  }

  boolean isHeld(Identifier identifier, String value) {
    return holder(digest(head, identifier, value)) != NOBODY;
  }

  Change change(History before, History after) {
    return new Change(of(head, head.definition(), before), of(head, head.definition(), after));
  }

  /** Refuses changes that would together give a value two holders. It does not name the other. */
  void check(Collection<Change> changes) {
    Set<Digest> freed = new HashSet<>();
    Set<Digest> claimed = new HashSet<>();
    changes.forEach(change -> freed.addAll(change.before().keySet()));
    for (Change change : changes) {
      change
          .after()
          .forEach(
              (digest, name) -> {
                if (!claimed.add(digest) || (!freed.contains(digest) && holder(digest) != NOBODY)) {
                  throw new Refusal(
                      Refusal.Kind.CONFLICT,
                      Refusal.Code.IDENTIFIER_TAKEN,
                      Message.of(
                          "Another patient already has this %s. Search for it, or correct it.",
                          name));
                }
              });
    }
  }

  /** Takes in a change that {@link #check} has accepted. */
  void apply(int patient, Change change) {
    for (Digest digest : change.before().keySet()) {
      if (!change.after().containsKey(digest)) {
        released.add(digest);
        changed.merge(digest, NOBODY, (holder, nobody) -> holder == patient ? nobody : holder);
      }
    }
    change.after().keySet().stream()
        .filter(digest -> !change.before().containsKey(digest))
        .forEach(digest -> changed.put(digest, patient));
  }

  private int holder(Digest digest) {
    Integer known = changed.get(digest);
    if (known != null) {
      return known;
    }
    if (stored == null && ++lookups > MOST_LOOKUPS) {
      stored = all(sql, head);
    }
    return stored != null
        ? stored.getOrDefault(digest, NOBODY)
        : sql.first(
                "select patient from unique_identifier where cohort = ? and digest = ? order by digest",
                row -> row.getInt(1),
                head.key(),
                digest)
            .orElse(NOBODY);
  }

  /** Reads every stored value's holder. */
  public static Map<Digest, Integer> all(Sql sql, Head head) {
    return sql
        .list(
            "select digest, patient from unique_identifier where cohort = ?",
            row -> Map.entry(new Digest(row.getBytes(1)), row.getInt(2)),
            head.key())
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** Deletes what is stored, so that every patient's values can be restored. */
  static UniqueIdentifiers emptied(Sql sql, Head head) {
    sql.update("delete from unique_identifier where cohort = ?", head.key());
    return new UniqueIdentifiers(sql, head);
  }

  /** Takes in a patient's values, and refuses a definition under which one is shared. */
  void restore(Definition definition, Patient patient) {
    of(head, definition, patient.history())
        .forEach(
            (digest, name) -> {
              if (changed.put(digest, patient.key()) != null) {
                throw Refusal.conflict(
                    "%s cannot be unique, because patient %s shares it with another. Correct or merge them first.",
                    name, quote(patient.name()));
              }
            });
  }

  void save() {
    if (!released.isEmpty()) {
      sql.update(
          "delete from unique_identifier where cohort = ? and digest = any(?)",
          head.key(),
          released.stream().map(Digest::bytes).toArray(byte[][]::new));
    }
    if (!changed.isEmpty()) {
      BulkInsert rows = new BulkInsert(HOLDERS);
      changed.entrySet().stream()
          .filter(held -> held.getValue() != NOBODY)
          .forEach(held -> rows.add(head.key(), held.getKey(), held.getValue()));
      rows.take().accept(sql);
    }
    released.clear();
    changed.clear();
  }
}
