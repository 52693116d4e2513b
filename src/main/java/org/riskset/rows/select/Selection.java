package org.riskset.rows.select;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
 */
public record Selection(
    Endpoint endpoint,
    List<Condition> where,
    Scale scale,
    Unit unit,
    double from,
    @Nullable Long cutoff,
    Missing missing,
    Inexact inexact) {

  /** The point from which time is counted. */
  public enum Scale {
    ORIGIN,
    ENTRY,
    AGE,
    /** 1 January 1970. */
    CALENDAR;

    /** The patient's time zero in ticks, or {@link Timeline#NO_TIME} if it is not known. */
    public long zero(Timeline timeline) {
      return switch (this) {
        case ORIGIN -> timeline.origin();
        case ENTRY -> timeline.entry();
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
    return new Selection(endpoint, all, scale, unit, from, cutoff, missing, inexact);
  }

  public Selection withEndpoint(Endpoint other) {
    return new Selection(other, where, scale, unit, from, cutoff, missing, inexact);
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
