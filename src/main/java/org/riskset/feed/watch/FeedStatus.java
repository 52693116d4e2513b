package org.riskset.feed.watch;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.feed.store.FiledFeed;

/**
 * A feed with its owner and its troubles at one time.
 *
 * @param owner null if the account may no longer run the feed
 */
public record FeedStatus(FiledFeed filed, @Nullable Caller owner, List<Trouble> troubles) {
  /** Takes the owner's account as it is now, or empty if it is disabled or has expired. */
  public static FeedStatus of(FiledFeed filed, Optional<Caller> account, Instant now) {
    Caller owner =
        account
            .filter(who -> who.may(Permission.MANAGE_COHORT) && who.grant().covers(filed.cohort()))
            .orElse(null);
    return new FeedStatus(filed, owner, Trouble.of(filed, owner != null, now));
  }

  /** Returns the owner, and refuses if there is none. */
  public Caller requireOwner() {
    if (owner == null) {
      throw Refusal.conflict(
          "Its owner is disabled, or is no longer an administrator of this cohort. An administrator takes the feed over by saving it.");
    }
    return owner;
  }

  /** Returns when the schedule next runs it, or null if it does not. */
  public @Nullable Instant nextRun() {
    return owner == null ? null : filed.nextDue();
  }

  int gravity() {
    return troubles.stream().mapToInt(trouble -> trouble.gravity).max().orElse(0);
  }

  /** Words the most pressing trouble, with the day of the latest data if none is coming. */
  public Optional<FeedWarning> warning(ZoneId zone) {
    return troubles.stream()
        .findFirst()
        .map(trouble -> new FeedWarning(filed.id(), trouble, message(trouble, zone)));
  }

  private Message message(Trouble trouble, ZoneId zone) {
    if (trouble == Trouble.LEFT_OUT) {
      return trouble.of(filed.id());
    }
    Instant arrived = filed.arrivedAt();
    return Message.of(
        "%s %s",
        trouble.of(filed.id()),
        arrived == null
            ? Message.of("It has brought no data yet.")
            : Message.of("It last brought data on %s.", LocalDate.ofInstant(arrived, zone)));
  }
}
