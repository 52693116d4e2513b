package org.riskset.cohort.timeline;

import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Fact;

/** Refuses a history whose facts contradict each other. */
public final class Contradiction extends Refusal {
  private static final long serialVersionUID = 1L;

  private final transient Fact fact;

  Contradiction(Fact fact, Message detail) {
    super(Kind.CONFLICT, detail);
    this.fact = fact;
  }

  /** The earliest fact that does not fit. */
  public Fact fact() {
    return fact;
  }
}
