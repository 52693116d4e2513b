package org.riskset.ward;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.riskset.db.Sql;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;

/** The day on which each patient was first recorded, in the cohort's time zone. */
@Singleton
final class ReportingDays {
  /** The days since 1970 of a block's patients. */
  private record OfBlock(IntUnaryOperator days) {}

  private static final String FIRST =
      "select k, (select recorded_at from event where cohort = ? and patient = k order by position limit 1) from unnest(?) k";

  private final DataSource source;

  ReportingDays(DataSource source) {
    this.source = source;
  }

  /** Gives the day for a key of the block. The log is read again only when the block changes. */
  IntUnaryOperator of(Snapshot snapshot, int block) {
    return snapshot.ofBlock(block, OfBlock.class, "", () -> read(snapshot, block)).days();
  }

  /** Keys are given out in the order of recording, so a block's ends often settle all between. */
  private OfBlock read(Snapshot snapshot, int block) {
    int[] keys =
        IntStream.range(block * Snapshot.BLOCK, (block + 1) * Snapshot.BLOCK)
            .filter(key -> snapshot.timeline(key) != null)
            .toArray();
    if (keys.length == 0) {
      return new OfBlock(key -> 0);
    }
    int[] ends = days(snapshot.head(), new int[] {keys[0], keys[keys.length - 1]});
    int first = ends[keys[0] % Snapshot.BLOCK];
    if (first == ends[keys[keys.length - 1] % Snapshot.BLOCK]) {
      return new OfBlock(key -> first);
    }
    int[] days = days(snapshot.head(), keys);
    return new OfBlock(key -> days[key % Snapshot.BLOCK]);
  }

  private int[] days(Head head, int[] keys) {
    int[] days = new int[Snapshot.BLOCK];
    Sql.with(
            source,
            sql ->
                sql.list(
                    FIRST, row -> Map.entry(row.getInt(1), Sql.instant(row, 2)), head.key(), keys))
        .forEach(
            found ->
                days[found.getKey() % Snapshot.BLOCK] =
                    (int) head.definition().today(found.getValue()).toEpochDay());
    return days;
  }
}
