package org.riskset.log.append;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.riskset.cohort.definition.Definition;
import org.riskset.db.Sql;
import org.riskset.json.DefinitionJson;
import org.riskset.json.LogEntry;
import org.riskset.log.store.Head;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Patient;
import org.riskset.log.store.StoredRow;

/** Appends a cohort's definitions, and rebuilds the tables that depend on them. */
public final class Definitions {
  private Definitions() {}

  /** The position of the last change of the definition. */
  static long lastPosition(LogTransaction transaction) {
    return transaction
        .sql()
        .first(
            "select definition from cohort where key = ?",
            row -> row.getLong(1),
            transaction.head().key())
        .orElseThrow();
  }

  /** Appends a definition, in a transaction that has appended nothing else. */
  static void append(LogTransaction transaction, Definition definition, String by) {
    Sql sql = transaction.sql();
    Head head = transaction.head();
    transaction.logOfCohort(LogEntry.Defined.TYPE, DefinitionJson.write(definition), by);
    sql.update(
        "update cohort set definition = ? where key = ?", transaction.position(), head.key());
    if (!definition.covariates().names().equals(head.definition().covariates().names())) {
      rebuild(sql, head, definition);
    } else if (!UniqueIdentifiers.declared(definition)
        .equals(UniqueIdentifiers.declared(head.definition()))) {
      rebuildIdentifiers(sql, head, definition);
    }
  }

  /**
   * Rebuilds the stored rows and the unique identifiers, and returns the number of patients with a
   * live entry.
   */
  @CanIgnoreReturnValue
  public static int rebuild(Sql sql, Head head, Definition definition) {
    sql.update("delete from patient_row where cohort = ?", head.key());
    UniqueIdentifiers unique = UniqueIdentifiers.emptied(sql, head);
    StoredRow.Maker maker = new StoredRow.Maker(definition);
    PendingWrites rows = new PendingWrites(head.key(), head.position(), head.hash());
    int enrolled = 0;
    for (int[] keys : LogQueries.pagesOfKeys(head.patients()).toList()) {
      for (Patient patient : new LogQueries(sql, head).patients(keys)) {
        rows.add(maker.rows(patient.key(), patient.history().timeline(definition)));
        unique.restore(definition, patient);
        enrolled += patient.history().isEnrolled() ? 1 : 0;
      }
      rows.take().accept(sql);
    }
    unique.save();
    return enrolled;
  }

  private static void rebuildIdentifiers(Sql sql, Head head, Definition definition) {
    UniqueIdentifiers unique = UniqueIdentifiers.emptied(sql, head);
    if (!UniqueIdentifiers.declared(definition).isEmpty()) {
      LogQueries.pagesOfKeys(head.patients())
          .flatMap(keys -> new LogQueries(sql, head).patients(keys).stream())
          .forEach(patient -> unique.restore(definition, patient));
      unique.save();
    }
  }
}
