package org.riskset.analysis.models;

import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;

/** A sound question that the selected rows cannot answer. Other groups' rows may. */
final class NoAnswer extends Refusal {
  private static final long serialVersionUID = 1L;

  NoAnswer(Message detail) {
    super(Kind.INVALID, detail);
  }
}
