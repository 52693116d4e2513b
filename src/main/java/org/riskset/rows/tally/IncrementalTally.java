package org.riskset.rows.tally;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Sites;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.SelectionCounts;
import org.riskset.rows.select.Selector;
import org.riskset.rows.select.Truncation;
import org.riskset.stats.Cores;

/**
 * A tally that is kept up to date with a cohort. To move to another snapshot, it subtracts the old
 * rows of each changed patient and adds their new ones. Counts are integers, so this is exact.
 */
public final class IncrementalTally<T extends Tally> implements MemoryCache.Kept {
  /** What was read from a tally, and whether the tally had to be made first. */
  public record Reading<R>(R value, SelectionCounts.Totals totals, boolean made) {}

  private final Plan plan;
  private final Tally.Kind<T> kind;
  private @Nullable Counted counted;
  private volatile long bytes;

  public IncrementalTally(Plan plan, Tally.Kind<T> kind) {
    this.plan = plan;
    this.kind = kind;
  }

  public synchronized <R> Reading<R> read(Snapshot snapshot, Function<T, R> reader) {
    Counted state = counted;
    counted = null; // if the update fails half-way, the next read starts afresh
    boolean made = state == null || !state.canFollow(snapshot);
    if (state == null || made) {
      state = count(snapshot);
    } else {
      state.moveTo(snapshot);
    }
    counted = state;
    bytes =
        state.tally.bytes() + (state.open == null ? 0 : state.open.bytes()) + 8L * snapshot.keys();
    return new Reading<>(reader.apply(state.tally), state.selectionCounts.totals(), made);
  }

  /** Counts all the patients, in two parallel halves that are merged in order. */
  private Counted count(Snapshot snapshot) {
    int keys = snapshot.keys();
    List<Counted> halves =
        Cores.map(
            2,
            keys,
            half -> new Counted(snapshot, half == 0 ? 0 : keys / 2, half == 0 ? keys / 2 : keys));
    halves.get(0).addAll(halves.get(1));
    return halves.get(0);
  }

  /**
   * Returns whether updating this tally to a snapshot gives the same counts as recounting a replay
   * of the log.
   */
  public synchronized boolean agreesWith(Snapshot whole, Snapshot replayed) {
    Sites open = counted == null ? Sites.ALL : counted.snapshot.open();
    Snapshot current = whole.within(open);
    boolean outdated =
        counted == null
            || !counted.definition.equals(current.definition())
            || ((plan.variables().contains(Variable.SITE) || plan.sites().size() > 0)
                && !plan.sites().equals(current.sites()));
    if (outdated) {
      return true; // no request would use it as it is
    }
    Reading<T> maintained = read(current, tally -> tally);
    Reading<T> recounted =
        new IncrementalTally<>(plan, kind).read(replayed.within(open), tally -> tally);
    return maintained.totals().equals(recounted.totals())
        && maintained.value().holdsTheSameAs(recounted.value());
  }

  @Override
  public long bytes() {
    return bytes;
  }

  private final class Counted {
    final Definition definition;
    final T tally;
    final SelectionCounts selectionCounts = new SelectionCounts(plan);
    final @Nullable OpenPatients open;
    Snapshot snapshot;

    /** Counts the patients whose keys are in [from, to). */
    Counted(Snapshot snapshot, int from, int to) {
      this.snapshot = snapshot;
      definition = snapshot.definition();
      tally = kind.create(definition, plan);
      open =
          plan.selection().hasMovingCutoff(definition) && !kind.readsTimelines() && !limitsMove()
              ? new OpenPatients(definition, plan)
              : null;
      Selector selector = new Selector(definition, plan, cutoffIn(snapshot));
      for (int key = from; key < to; key++) {
        count(selector, snapshot.timeline(key), 1);
      }
    }

    void addAll(Counted other) {
      tally.addAll(other.tally);
      selectionCounts.addAll(other.selectionCounts);
      if (open != null && other.open != null) {
        open.addAll(other.open);
      }
    }

    /** Then a moving cutoff changes every patient's row, and not only the open ones. */
    private boolean limitsMove() {
      Truncation truncation = plan.selection().truncation();
      return truncation != null && truncation.followsCutoff();
    }

    private long cutoffIn(Snapshot some) {
      return plan.selection().cutoffIn(some);
    }

    boolean canFollow(Snapshot next) {
      return definition.equals(next.definition())
          && (open != null || cutoffIn(next) == cutoffIn(snapshot));
    }

    void moveTo(Snapshot next) {
      Selector before = new Selector(definition, plan, cutoffIn(snapshot));
      Selector after = new Selector(definition, plan, cutoffIn(next));
      next.changesSince(snapshot, (old, now) -> count(before, old, -1));
      if (open != null && cutoffIn(next) != cutoffIn(snapshot)) {
        open.forEach(
            (example, members) -> {
              add(before, example, -members);
              add(after, example, members);
            });
      }
      next.changesSince(snapshot, (old, now) -> count(after, now, 1));
      snapshot = next;
    }

    private void count(Selector selector, @Nullable Timeline timeline, int weight) {
      if (timeline != null) {
        add(selector, timeline, weight);
        if (open != null) {
          open.add(timeline, weight);
        }
      }
    }

    private void add(Selector selector, Timeline timeline, int weight) {
      PatientRows rows = selector.select(timeline);
      selectionCounts.add(rows, weight);
      tally.add(selector, timeline, rows, weight);
    }
  }
}
