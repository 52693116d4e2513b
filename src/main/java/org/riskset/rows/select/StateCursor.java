package org.riskset.rows.select;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Cursor;
import org.riskset.cohort.timeline.RowCursor;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;

/**
 * Steps through a patient's rows with the state in each, and the move that ends it. It reads one
 * row ahead, since a category moves only where two rows adjoin.
 */
final class StateCursor implements Cursor {
  private final States states;
  private final Variable.@Nullable Reader level;
  private final long halfDay;
  private final RowCursor ahead;
  private boolean more;
  private int segment;
  private long start;
  private long stop;
  private int outcomes;
  private int state;
  private int to;
  private long began;

  /** Where a row that was cut short, for an outcome tied with a terminal one, really stops. */
  private long tiedUntil;

  private int tiedBefore;

  /** The reader gives the level of the states' category, if they have one. */
  StateCursor(Definition definition, States states, Variable.@Nullable Reader level, long cutoff) {
    this.states = states;
    this.level = level;
    halfDay = definition.halfDay();
    ahead = new RowCursor(definition, states.throughout(), cutoff);
  }

  @Override
  public void rewind() {
    ahead.rewind();
    segment = -1;
    state = level == null ? 0 : States.NONE;
    to = States.NONE;
    tiedUntil = Timeline.NO_TIME;
  }

  @Override
  public boolean next(Timeline timeline) {
    if (segment < 0) {
      more = ahead.next(timeline);
      began = ahead.start();
    }
    if (to != States.NONE) {
      state = to;
      began = stop;
    }
    if (tiedUntil != Timeline.NO_TIME) {
      finishTie(timeline);
      return true;
    }
    if (!more) {
      return false;
    }
    segment = ahead.segment();
    start = ahead.start();
    stop = ahead.stop();
    outcomes = ahead.outcome() < 0 ? 0 : timeline.outcomes(segment);
    tiedBefore = 0;
    more = ahead.next(timeline);
    if (level != null && levelIn(timeline, segment) != state) {
      state = levelIn(timeline, segment);
      began = start;
    }
    findMove(timeline);
    return true;
  }

  private void findMove(Timeline timeline) {
    int living = outcomes & states.outcomes();
    to = living == 0 ? state : states.after(last(living));
    if ((outcomes & states.terminal()) != 0) {
      if (to == state) {
        to = states.after(outcome());
      } else {
        tiedUntil = stop;
        stop -= Math.min(halfDay, (stop - start) / 2);
        outcomes &= ~states.terminal();
      }
    } else if (level != null && state != States.NONE && more && ahead.start() == stop) {
      to = levelIn(timeline, ahead.segment());
    }
    to = to == state ? States.NONE : to;
  }

  private void finishTie(Timeline timeline) {
    tiedBefore = outcomes;
    outcomes = timeline.outcomes(segment) & states.terminal();
    start = stop;
    stop = tiedUntil;
    tiedUntil = Timeline.NO_TIME;
    to = states.after(outcome());
  }

  private int levelIn(Timeline timeline, int own) {
    double code = Objects.requireNonNull(level).value(timeline, own);
    return Double.isNaN(code) ? States.NONE : (int) code;
  }

  private static int last(int bits) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(bits);
  }

  @Override
  public int segment() {
    return segment;
  }

  @Override
  public long start() {
    return start;
  }

  @Override
  public long stop() {
    return stop;
  }

  /** Of simultaneous non-terminal outcomes, the last declared is taken to be the latest. */
  @Override
  public int outcome() {
    if ((outcomes & states.terminal()) != 0) {
      return Integer.numberOfTrailingZeros(outcomes & states.terminal());
    }
    int living = outcomes & states.outcomes();
    return last(living != 0 ? living : Integer.lowestOneBit(outcomes));
  }

  @Override
  public int status() {
    return states.status(state, to);
  }

  /** Whether the level changes at the stop, but with no row after it, and so with no move. */
  boolean changesUnfollowed(Timeline timeline) {
    int next = segment + 1;
    return level != null
        && to == States.NONE
        && next < timeline.segments()
        && timeline.start(next) == stop
        && levelIn(timeline, next) != States.NONE
        && levelIn(timeline, next) != state;
  }

  boolean movesByOutcome() {
    return (outcomes & (states.outcomes() | states.terminal())) != 0;
  }

  /** Every outcome at the stop, as bits. */
  int outcomes() {
    return outcomes;
  }

  /** How many outcomes at the stop are states that the patient passed through in no time. */
  int skipped() {
    return Math.max(0, Integer.bitCount(outcomes & states.outcomes()) - 1);
  }

  /** The outcomes that were placed at this row's start, although its segment ends with them. */
  int tiedBefore() {
    return tiedBefore;
  }

  int state() {
    return state;
  }

  int to() {
    return to;
  }

  /** Whether the row is in a state that is known, and that the transition does not leave. */
  boolean isElsewhere() {
    return state != States.NONE && !states.keeps(state);
  }

  /** When the stay in this state began. A gap in follow-up does not end a stay. */
  long began() {
    return began;
  }
}
