package org.riskset.intake.sheet;

import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;

/** A cell that cannot be read until the mapping says how. */
public final class BadCell extends Refusal {
  private static final long serialVersionUID = 1L;

  private final Remedy remedy;

  public BadCell(Remedy remedy, Message detail) {
    super(Kind.INVALID, detail);
    this.remedy = remedy;
  }

  public Remedy remedy() {
    return remedy;
  }
}
