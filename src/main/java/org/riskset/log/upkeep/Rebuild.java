package org.riskset.log.upkeep;

import org.riskset.db.Sql;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Checkpoints;
import org.riskset.log.store.Head;
import org.riskset.log.store.Heads;

/** Rebuilds everything that the database derives from a cohort's log. */
public final class Rebuild {
  private Rebuild() {}

  /** Rebuilds one cohort. Call it within a transaction, which blocks appends until it ends. */
  public static void cohort(Sql sql, String id) {
    Heads.Locked locked = new Heads().lock(sql, id);
    Head head = locked.head();
    int enrolled = new LogTransaction(sql, head, locked.now()).remakeRows(head.definition());
    sql.update("update cohort set enrolled = ? where key = ?", enrolled, head.key());
    Checkpoints.drop(sql, head.key());
  }
}
