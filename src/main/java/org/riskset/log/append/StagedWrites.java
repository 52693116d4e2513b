package org.riskset.log.append;

import java.util.Collection;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.riskset.db.Sql;

/**
 * Writes that a transaction has put off, so that they can run while the next patients are
 * validated.
 */
final class StagedWrites {
  private final Sql sql;
  private @Nullable Consumer<Sql> work;
  private Set<String> ids = Set.of();

  StagedWrites(Sql sql) {
    this.sql = sql;
  }

  /** Puts off the writes of some patients, after finishing any earlier ones. */
  void stage(Consumer<Sql> writes, Set<String> patients) {
    write();
    work = writes;
    ids = patients;
  }

  void write() {
    take().accept(sql);
  }

  /** Finishes the writes if they concern any of these patients, who can then be read. */
  void writeIfAbout(Collection<String> patients) {
    if (patients.stream().anyMatch(ids::contains)) {
      write();
    }
  }

  void writeInBackground() {
    if (work != null) {
      sql.meanwhile(take());
    }
  }

  private Consumer<Sql> take() {
    Consumer<Sql> taken = work == null ? nothing -> {} : work;
    work = null;
    ids = Set.of();
    return taken;
  }
}
