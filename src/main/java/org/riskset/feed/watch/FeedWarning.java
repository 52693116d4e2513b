package org.riskset.feed.watch;

import org.riskset.base.Message;

/** Tells any reader of a cohort that a feed's data may be stale or incomplete. */
public record FeedWarning(String feed, Trouble trouble, Message message) {
  /** A warning as the API gives it. */
  public record Described(String feed, Trouble trouble, String message) {}

  public Described described() {
    return new Described(feed, trouble, message.toString());
  }

  public Message withHeading() {
    return Message.of("%s %s", Message.of("Data may be missing."), message);
  }
}
