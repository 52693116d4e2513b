package org.riskset.log.store;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.riskset.db.Digest;
import org.riskset.db.Sql;

/** Stores checkpoints: state derived from a cohort's log up to a position, in numbered parts. */
@Singleton
public final class Checkpoints {
  /** With a cohort's key, identifies the advisory lock for saving or dropping its checkpoint. */
  private static final int LOCK = 6;

  /**
   * With a cohort's key, identifies the advisory lock held by the node that is making its next
   * checkpoint.
   */
  private static final int MAKING = 7;

  private final DataSource source;

  Checkpoints(DataSource source) {
    this.source = source;
  }

  /**
   * The position of a checkpoint that this build made from this log under this definition, or 0.
   */
  public long position(Head head, Digest build) {
    return Sql.with(source, sql -> position(sql, head, build));
  }

  private static long position(Sql sql, Head head, Digest build) {
    return sql.first(
            "select k.position from checkpoint k join cohort c on c.key = k.cohort where k.cohort = ? and k.build = ? and k.position >= c.definition and k.hash = (select hash from event where cohort = k.cohort and position between k.position and k.position order by position)",
            row -> row.getLong(1),
            head.key(),
            build.toString())
        .orElse(0L);
  }

  /**
   * Runs the work of making a cohort's checkpoint, unless another node is doing so. Returns whether
   * it ran.
   */
  public boolean makeAlone(Head head, Runnable work) {
    return Sql.inTransaction(
        source,
        sql -> {
          boolean alone =
              sql.first(
                      "select pg_try_advisory_xact_lock(?, ?)",
                      row -> row.getBoolean(1),
                      MAKING,
                      head.key())
                  .orElseThrow();
          if (alone) {
            work.run();
          }
          return alone;
        });
  }

  /**
   * Passes each part of the checkpoint to the consumer in order, and returns its position. Returns
   * 0 if there is no usable checkpoint at or before this head.
   */
  public long load(Head head, Digest build, Consumer<byte[]> parts) {
    return Sql.inTransaction(
        source,
        sql -> {
          sql.update("set transaction isolation level repeatable read, read only");
          long position = position(sql, head, build);
          if (position == 0 || position > head.position()) {
            return 0L;
          }
          for (int part = 0; ; part++) {
            Optional<byte[]> content =
                sql.first(
                    "select content from checkpoint_part where cohort = ? and part = ?",
                    row -> row.getBytes(1),
                    head.key(),
                    part);
            if (content.isEmpty()) {
              return position;
            }
            parts.accept(content.get());
          }
        });
  }

  /**
   * Saves a checkpoint at this head. Saves nothing if there is a later checkpoint or a later
   * erasure, or if the log no longer contains the head.
   *
   * @param changedSince gives the parts that may have changed since a position, by number
   */
  public void save(
      Head head, Digest build, LongFunction<Stream<Map.Entry<Integer, byte[]>>> changedSince) {
    var unused =
        Sql.inTransaction(
            source,
            sql -> {
              lock(sql, head.key());
              long saved = position(sql, head, build);
              boolean erased =
                  sql.first(
                          "select 1 from erased where cohort = ? and position > ?",
                          row -> 1,
                          head.key(),
                          head.position())
                      .isPresent();
              if (saved >= head.position()
                  || erased
                  || new LogQueries(sql, head)
                      .event(head.position())
                      .filter(event -> event.hash().equals(head.hash()))
                      .isEmpty()) {
                return false;
              }
              if (saved == 0) {
                drop(sql, head.key());
              }
              sql.update(
                  "insert into checkpoint values (?, ?, ?, ?) on conflict (cohort) do update set position = excluded.position, hash = excluded.hash",
                  head.key(),
                  build.toString(),
                  head.position(),
                  head.hash());
              changedSince
                  .apply(saved)
                  .forEach(
                      part ->
                          sql.update(
                              "insert into checkpoint_part values (?, ?, ?) on conflict (cohort, part) do update set content = excluded.content",
                              head.key(),
                              part.getKey(),
                              part.getValue()));
              return true;
            });
  }

  public static void drop(Sql sql, int cohort) {
    lock(sql, cohort);
    sql.update("delete from checkpoint where cohort = ?", cohort);
  }

  private static void lock(Sql sql, int cohort) {
    var unused = sql.list("select pg_advisory_xact_lock(?, ?)", row -> 1, LOCK, cohort);
  }
}
