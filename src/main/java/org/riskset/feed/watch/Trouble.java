package org.riskset.feed.watch;

import static org.riskset.base.Message.quote;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.feed.store.FiledFeed;

/**
 * Why a feed's data may be stale or incomplete, the most pressing first. The constants' names are
 * part of the API.
 */
public enum Trouble {
  /** Its owner is disabled, has expired, or is no longer an admin of the cohort. */
  NO_OWNER(2),
  /** One of its imports was retracted, which paused it. */
  RETRACTED(2),
  PAUSED(0),
  /** Its last run failed. */
  FAILING(2),
  /** A run is due, and no node has started it. */
  OVERDUE(2),
  /** Nothing new has come for longer than its limit. */
  SILENT(2),
  /** A file was refused or retracted, and nobody has dealt with it. */
  REFUSED(1),
  /** Patients were left out of a file, and nobody has dealt with it. */
  LEFT_OUT(1);

  /** How long a run may wait before its feed is overdue. */
  static final Duration GRACE = Duration.ofMinutes(15);

  /** 2 if no data comes, 1 if some does not, and 0 if someone chose that. */
  final int gravity;

  Trouble(int gravity) {
    this.gravity = gravity;
  }

  /** Lists a feed's troubles. They follow from the clock, so they show even if nothing runs. */
  static List<Trouble> of(FiledFeed feed, boolean owned, Instant now) {
    boolean active = owned && !feed.paused();
    Instant silentAt = feed.silentAt();
    return Stream.of(values())
        .filter(
            trouble ->
                switch (trouble) {
                  case NO_OWNER -> !owned;
                  case RETRACTED -> feed.retracted() != null;
                  case PAUSED -> feed.paused() && feed.retracted() == null;
                  case FAILING -> active && feed.failingSince() != null;
                  case OVERDUE -> active && isOverdue(feed, now.minus(GRACE));
                  case SILENT -> active && silentAt != null && silentAt.isBefore(now);
                  case REFUSED -> feed.refused() > 0;
                  case LEFT_OUT -> feed.partial() > 0;
                })
        .toList();
  }

  private static boolean isOverdue(FiledFeed feed, Instant cutoff) {
    FiledFeed.Unfinished run = feed.unfinished();
    return run == null
        ? feed.isDue(cutoff)
        : (!run.started() || run.abandoned()) && run.since().isBefore(cutoff);
  }

  /** Says it for any reader, and so without a count or a file's name. */
  public Message of(String id) {
    String feed = quote(id);
    return switch (this) {
      case NO_OWNER ->
          Message.of("The feed %s has stopped, because its owner may no longer run it.", feed);
      case RETRACTED ->
          Message.of("The feed %s has stopped, because one of its imports was retracted.", feed);
      case PAUSED -> Message.of("The feed %s is paused.", feed);
      case FAILING -> Message.of("The feed %s is failing.", feed);
      case OVERDUE -> Message.of("The feed %s has not run when it was due.", feed);
      case SILENT -> Message.of("The feed %s has fallen silent.", feed);
      case REFUSED -> Message.of("The feed %s has a file that is not imported.", feed);
      case LEFT_OUT -> Message.of("The feed %s has left out patients who have problems.", feed);
    };
  }
}
