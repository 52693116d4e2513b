package org.riskset.rows.tally;

import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.Plan;

/** Lists what surveillance counts in a segment of a timeline, each with its time in ticks. */
public final class DatedRecords {
  /** The type of a record, which also decides what its code means. */
  public enum Kind {
    /** The patient's first entry. */
    ENTRY,
    /** The start of a spell under follow-up. The code is the level of the census category. */
    START,
    STOP,
    /** An outcome. The code is its index. */
    OUTCOME,
    /** One or more of the outcomes at this time count as the event. */
    EVENT,
    /** A value of the tally category was recorded. The code is its level. */
    TALLY
  }

  /** Receives records. The code is −1 if the record has none. */
  @FunctionalInterface
  public interface Reader {
    void accept(long time, Kind kind, int code);
  }

  public final @Nullable Variable census;
  public final @Nullable Variable tally;
  private final int tallySlot;
  private final int events;

  public DatedRecords(Definition definition, Plan plan, DayTally.Of of) {
    census = of.census() == null ? null : plan.variable(definition, of.census());
    tally = of.tally() == null ? null : plan.variable(definition, of.tally());
    tallySlot = of.tally() == null ? -1 : definition.covariates().slot(of.tally());
    events = plan.selection().endpoint().events();
  }

  public void forEach(Timeline timeline, int segment, Reader reader) {
    if (segment == 0) {
      reader.accept(timeline.entry(), Kind.ENTRY, -1);
    }
    double value = census == null ? Double.NaN : census.value(timeline, segment);
    int level = Double.isNaN(value) ? -1 : (int) value;
    reader.accept(timeline.start(segment), Kind.START, level);
    if (tallySlot >= 0) {
      timeline.forEachRecording(
          segment, tallySlot, (time, code) -> reader.accept(time, Kind.TALLY, code));
    }
    for (int bits = timeline.outcomes(segment); bits != 0; bits &= bits - 1) {
      reader.accept(
          timeline.outcomeTime(segment), Kind.OUTCOME, Integer.numberOfTrailingZeros(bits));
    }
    if ((timeline.outcomes(segment) & events) != 0) {
      reader.accept(timeline.outcomeTime(segment), Kind.EVENT, -1);
    }
    if (segment < timeline.segments() - 1 || !timeline.isOpen()) {
      reader.accept(timeline.stop(segment), Kind.STOP, level);
    }
  }
}
