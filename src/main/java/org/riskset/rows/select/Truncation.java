package org.riskset.rows.select;

import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Variable;

/**
 * Right truncation: patients are known only because their event came by a limit. Those without the
 * event are left out.
 *
 * @param source the number covariate that holds the limit at entry, or {@link #CUTOFF}
 */
public record Truncation(String source) {
  /** The source that stands for the time from a patient's origin to the cutoff. */
  public static final String CUTOFF = "cutoff";

  /** The column of the limit. No covariate can have a name with a point. */
  public static final String LIMIT = "truncation.limit";

  /** Truncates a selection, which must start at the origin. The source must be a number. */
  public Selection applyTo(Selection selection, Definition definition) {
    if (!source.equals(CUTOFF) && Variable.covariate(definition, source).levels() != null) {
      throw Refusal.invalid(
          "truncation takes a number covariate or the word cutoff, and %s is a category.", source);
    }
    if (source.equals(CUTOFF)
        && selection.cutoff() == null
        && !selection.hasMovingCutoff(definition)) {
      throw Refusal.invalid(
          "truncation=cutoff needs a cutoff: the last time at which an event could have come to be known.");
    }
    if (selection.scale() != Selection.Scale.ORIGIN
        || Double.isFinite(selection.from())
        || selection.endpoint().recurrent()
        || selection.states() != null
        || !selection.lags().isEmpty()) {
      throw Refusal.invalid(
          "truncation is about the time from the origin to a first event. Leave out scale, from, landmark, lag, recurrent, states and transition.");
    }
    return selection.truncatedBy(this);
  }

  /** Whether every patient's limit moves with a passive cohort's latest event. */
  public boolean followsCutoff() {
    return source.equals(CUTOFF);
  }

  /**
   * Each patient's limit, in the selection's unit. A cutoff that was asked for hides later events
   * too, and so shortens a covariate's limit.
   */
  public Variable limit(Definition definition, Selection selection, long cutoff) {
    Variable covariate = followsCutoff() ? null : Variable.covariate(definition, source);
    boolean cut = followsCutoff() || selection.cutoff() != null;
    return new Variable(
        LIMIT,
        null,
        true,
        (timeline, segment) -> {
          double untilCutoff =
              cut
                  ? definition.span(cutoff - timeline.origin(), selection.unit())
                  : Double.POSITIVE_INFINITY;
          return covariate == null
              ? untilCutoff
              : Math.min(
                  untilCutoff, converted(covariate.value(timeline, 0), definition, selection));
        },
        Value.Amount::new);
  }

  /** Goes through ticks as an event's time does, so that equal times stay equal. */
  private static double converted(double limit, Definition definition, Selection selection) {
    if (Double.isNaN(limit)) {
      return limit;
    }
    double onClock = limit * (definition.unit().days() / definition.clockUnit().days());
    return definition.span(
        Ticks.of(Math.max(0, Math.min(Ticks.LARGEST, onClock))), selection.unit());
  }
}
