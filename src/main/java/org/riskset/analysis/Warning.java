package org.riskset.analysis;

import org.riskset.cohort.Message;

/** Something that a reader must know before trusting an answer. */
public record Warning(Code code, Message message) {
  /** Their words are part of the API. */
  public enum Code {
    COMPETING_RISKS,
    EMPTY_RISK_SET,
    INEXACT_TIMES,
    INFINITE_COEFFICIENT,
    TERM_DROPPED,
    NO_TEST,
    NOT_CONVERGED,
    FEW_EVENTS,
    INTERPRETATION
  }
}
