package org.riskset.intake.sheet;

import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;

/** A file of which no more can be read. */
public final class Unreadable extends Refusal {
  private static final long serialVersionUID = 1L;

  private final int row;

  Unreadable(int row, Message detail) {
    super(Kind.INVALID, detail);
    this.row = row;
  }

  /** Where reading stopped, or 0 if the fault is the whole file's. */
  public int row() {
    return row;
  }
}
