package org.riskset.method.model;

import org.riskset.base.Message;
import org.riskset.base.Refusal;

/**
 * Refuses a valid question that the selected rows cannot answer. Other groups may still get a fit.
 */
public final class NoAnswer extends Refusal {
  private static final long serialVersionUID = 1L;

  public NoAnswer(Message detail) {
    super(Kind.INVALID, detail);
  }
}
