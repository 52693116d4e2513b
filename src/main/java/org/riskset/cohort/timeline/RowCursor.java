package org.riskset.cohort.timeline;

import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;

/**
 * Steps through a patient's (start, stop] rows for one endpoint and cutoff. It is reused from one
 * patient to the next, so that a pass over a cohort allocates nothing. Times are {@code Ticks} of
 * the cohort's clock.
 */
public final class RowCursor implements Cursor {
  /** The cutoff of an active cohort that has none. */
  public static final long NO_CUTOFF = Long.MAX_VALUE;

  private final Endpoint endpoint;
  private final long cutoff;
  private final boolean passive;

  /** The cutoff for the current patient. */
  private long limit;

  private int segment;
  private boolean finished;
  private long start;
  private long stop;
  private int outcome;
  private int status;

  public RowCursor(Definition definition, Endpoint endpoint, long cutoff) {
    this.endpoint = endpoint;
    this.cutoff = cutoff;
    this.passive = definition.followUp() == Definition.FollowUp.PASSIVE;
  }

  @Override
  public void rewind() {
    segment = -1;
    finished = false;
  }

  @Override
  public boolean next(Timeline timeline) {
    int last = timeline.segments() - 1;
    if (segment < 0) {
      limit =
          timeline.knownUntil(
              cutoff, endpoint.events() | endpoint.competing() | endpoint.terminal());
    }
    while (!finished && segment < last) {
      segment++;
      start = timeline.start(segment);
      if (timeline.outcomes(segment) != 0 && timeline.outcomeTime(segment) <= limit) {
        stop = timeline.stop(segment);
        outcome = endpoint.decisive(timeline.outcomes(segment));
      } else {
        stop =
            passive && segment == last && timeline.isOpen()
                ? limit
                : Math.min(timeline.stop(segment), limit);
        outcome = -1;
      }
      status = endpoint.status(outcome);
      if (start < stop) {
        finished =
            status == Endpoint.COMPETING
                || (status == Endpoint.EVENT
                    && (!endpoint.recurrent()
                        || (timeline.outcomes(segment) & endpoint.competing()) != 0));
        return true;
      }
    }
    return false;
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

  @Override
  public int outcome() {
    return outcome;
  }

  @Override
  public int status() {
    return status;
  }
}
