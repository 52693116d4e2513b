package org.riskset.log.upkeep;

import org.riskset.db.Sql;
import org.riskset.log.append.Definitions;
import org.riskset.log.store.Checkpoints;
import org.riskset.log.store.Head;
import org.riskset.log.store.Heads;

/** Rebuilds everything that the database derives from a cohort's log. */
public final class Rebuild {
  private Rebuild() {}

  /** Rebuilds one cohort. Call it within a transaction, which blocks appends until it ends. */
  public static void cohort(Sql sql, String id) {
    Head head = new Heads().lock(sql, id).head();
    int enrolled = Definitions.rebuild(sql, head, head.definition());
    sql.update("update cohort set enrolled = ? where key = ?", enrolled, head.key());
    Checkpoints.drop(sql, head.key());
  }
}
