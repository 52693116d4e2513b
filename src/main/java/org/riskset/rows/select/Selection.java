package org.riskset.rows.select;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.time.Unit;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.RowCursor;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.live.Snapshot;

/**
 * Which of a cohort's follow-up a request is about, and on what scale.
 *
 * @param from the time at which follow-up starts to count, in the unit, or −∞
 * @param cutoff the end of follow-up, in ticks. Null means the latest live event under passive
 *     follow-up, and no cutoff otherwise.
 * @param landmark whether only those at risk at {@code from} count, with their values of then
 * @param lags by how many ticks each of some variables' changes is delayed
 * @param states what decides the rows' statuses in place of the endpoint, or null
 * @param truncation the limits by which events had to come to be known, or null
 */
public record Selection(
    Endpoint endpoint,
    List<Condition> where,
    Scale scale,
    Unit unit,
    double from,
    @Nullable Long cutoff,
    Missing missing,
    Inexact inexact,
    boolean landmark,
    Map<String, Long> lags,
    @Nullable States states,
    @Nullable Truncation truncation) {

  /** The point from which time is counted. */
  public enum Scale {
    ORIGIN,
    ENTRY,
    AGE,
    /** 1 January 1970. */
    CALENDAR,
    /** The start of each stay in a state. A patient's first begins at their entry. */
    STATE;

    /** The patient's time zero in ticks, or {@link Timeline#NO_TIME} if it is not known. */
    public long zero(Timeline timeline) {
      return switch (this) {
        case ORIGIN -> timeline.origin();
        case ENTRY, STATE -> timeline.entry();
        case AGE -> timeline.born();
        case CALENDAR -> 0;
      };
    }
  }

  /** How to handle a row that lacks a variable in use. */
  public enum Missing {
    EXCLUDE,
    IMPUTE
  }

  /** How to handle an outcome that is known only to lie in an interval. */
  public enum Inexact {
    END,
    MIDPOINT,
    EXCLUDE
  }

  /** Returns this selection with further conditions. */
  public Selection and(List<Condition> more) {
    List<Condition> all = Stream.concat(where.stream(), more.stream()).toList();
    return with(endpoint, all, states);
  }

  public Selection withEndpoint(Endpoint other) {
    if (states != null) {
      throw Refusal.invalid(
          "This analysis chooses its own outcomes, and does not accept states or transition. Use event.");
    }
    return with(other, where, null);
  }

  public Selection truncatedBy(@Nullable Truncation limits) {
    return new Selection(
        endpoint, where, scale, unit, from, cutoff, missing, inexact, landmark, lags, states,
        limits);
  }

  public Selection following(States other) {
    return with(other.endpoint(), where, other);
  }

  private Selection with(Endpoint other, List<Condition> conditions, @Nullable States moves) {
    return new Selection(
        other,
        conditions,
        scale,
        unit,
        from,
        cutoff,
        missing,
        inexact,
        landmark,
        lags,
        moves,
        truncation);
  }

  /** Everyone with time at risk, in any state. */
  Selection unconditional() {
    Selection all =
        with(states == null ? endpoint : states.throughout(), List.of(), null).truncatedBy(null);
    return scale != Scale.STATE
        ? all
        : new Selection(
            all.endpoint,
            all.where,
            Scale.ENTRY,
            unit,
            Double.NEGATIVE_INFINITY,
            cutoff,
            missing,
            inexact,
            landmark,
            lags,
            null,
            null);
  }

  /** The competing outcomes as bits, or under a transition the competing states. */
  public int competing() {
    return states == null ? endpoint.competing() : states.competing();
  }

  public List<String> competingNames(Definition definition) {
    return states == null ? Endpoint.names(definition, competing()) : states.names(competing());
  }

  /** The time at which a restricted mean up to a horizon starts: the landmark, or else 0. */
  public double startOfMean(double horizon) {
    checkHorizon(horizon);
    return landmark ? from : 0;
  }

  public void checkHorizon(double horizon) {
    if (landmark && horizon <= from) {
      throw Refusal.invalid(
          "horizon must be later than the landmark, where a restricted mean starts.");
    }
  }

  /** Whether a new event can move the cutoff, and with it the rows of other patients. */
  public boolean hasMovingCutoff(Definition definition) {
    return cutoff == null && definition.followUp() == Definition.FollowUp.PASSIVE;
  }

  /** The cutoff in force, in ticks. */
  public long cutoffIn(Snapshot snapshot) {
    if (hasMovingCutoff(snapshot.definition())) {
      return snapshot.latest();
    }
    return cutoff == null ? RowCursor.NO_CUTOFF : cutoff;
  }
}
