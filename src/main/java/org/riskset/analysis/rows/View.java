package org.riskset.analysis.rows;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Timeline;
import org.riskset.cohort.Variable;
import org.riskset.live.Budget;
import org.riskset.live.Snapshot;
import org.riskset.log.Sites;

/**
 * A tally that follows a cohort. To move to another snapshot it takes out the old rows of each
 * patient who differs, and puts in their new ones. Counts are integers, so that is exact.
 */
public final class View<T extends Tally> implements Budget.Kept {
  /** What was read from a tally, and whether the tally had to be made first. */
  public record Reading<R>(R value, Census.Totals totals, boolean made) {}

  private final Plan plan;
  private final Tally.Kind<T> kind;
  private @Nullable Counted counted;
  private volatile long bytes;

  public View(Plan plan, Tally.Kind<T> kind) {
    this.plan = plan;
    this.kind = kind;
  }

  public synchronized <R> Reading<R> read(Snapshot snapshot, Function<T, R> reader) {
    Counted state = counted;
    boolean made = state == null || !state.definition.equals(snapshot.definition());
    state = state == null || made ? new Counted(snapshot.definition()) : state;
    counted = null; // should the move fail half-way, nothing is left to be trusted
    state.moveTo(snapshot);
    counted = state;
    bytes =
        state.tally.bytes() + (state.open == null ? 0 : state.open.bytes()) + 8L * snapshot.keys();
    return new Reading<>(reader.apply(state.tally), state.census.totals(), made);
  }

  /** Whether following the log to a snapshot gives what counting a replay of it gives. */
  public synchronized boolean agreesWith(Snapshot whole, Snapshot replayed) {
    Sites open = counted == null || counted.snapshot == null ? Sites.ALL : counted.snapshot.open();
    Snapshot current = whole.within(open);
    boolean outdated =
        counted == null
            || !counted.definition.equals(current.definition())
            || (plan.variables().contains(Variable.SITE) && !plan.sites().equals(current.sites()));
    if (outdated) {
      return true; // no request would use it as it is
    }
    Reading<T> maintained = read(current, tally -> tally);
    Reading<T> recounted = new View<>(plan, kind).read(replayed.within(open), tally -> tally);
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
    final Census census = new Census(plan);
    final @Nullable OpenPatients open;
    @Nullable Snapshot snapshot;

    Counted(Definition definition) {
      this.definition = definition;
      tally = kind.create(definition, plan);
      open =
          plan.selection().hasMovingCutoff(definition) ? new OpenPatients(definition, plan) : null;
    }

    void moveTo(Snapshot next) {
      Snapshot previous = snapshot;
      long cutoff = plan.selection().cutoffIn(next);
      long oldCutoff = previous == null ? cutoff : plan.selection().cutoffIn(previous);
      Selector before = new Selector(definition, plan, oldCutoff);
      Selector after = new Selector(definition, plan, cutoff);
      if (previous != null) {
        next.changesSince(previous, (old, now) -> count(before, old, -1));
      }
      if (open != null && cutoff != oldCutoff) {
        open.forEach(
            (example, members) -> {
              add(before.select(example), -members);
              add(after.select(example), members);
            });
      }
      next.changesSince(previous, (old, now) -> count(after, now, 1));
      snapshot = next;
    }

    private void count(Selector selector, @Nullable Timeline timeline, int weight) {
      if (timeline != null) {
        add(selector.select(timeline), weight);
        if (open != null) {
          open.add(timeline, weight);
        }
      }
    }

    private void add(PatientRows rows, int weight) {
      census.add(rows, weight);
      tally.add(rows, weight);
    }
  }
}
