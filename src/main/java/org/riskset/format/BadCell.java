package org.riskset.format;

import org.riskset.base.Message;
import org.riskset.base.Refusal;

/** A cell that cannot be read until the mapping says how. */
public final class BadCell extends Refusal {
  private static final long serialVersionUID = 1L;

  private final Remedy remedy;

  public BadCell(Remedy remedy, Message detail) {
    super(Kind.INVALID, detail);
    this.remedy = remedy;
  }

  /** Refuses a cell that is not valid for its column, and may be a code for "unknown". */
  public static BadCell perhapsMissing(Message cause) {
    return new BadCell(
        Remedy.MISSING,
        Message.of("%s If it stands for a missing value, list it in format.missing.", cause));
  }

  /**
   * Extracts the cause from a {@link #perhapsMissing} message, for a page that offers its own
   * remedy.
   */
  public static Message causeOf(Message perhapsMissing) {
    return (Message) perhapsMissing.arguments().get(0);
  }

  public Remedy remedy() {
    return remedy;
  }
}
