package org.riskset.result;

import org.riskset.base.Message;

/** Something that a reader must know before trusting an answer. */
public record Warning(Code code, Message message) {
  /** The kind of warning. The constants' names are part of the API. */
  public enum Code {
    COMPETING_RISKS,
    EMPTY_RISK_SET,
    INEXACT_TIMES,
    INFINITE_COEFFICIENT,
    TERM_DROPPED,
    NO_TEST,
    NOT_CONVERGED,
    FEW_EVENTS,
    INTERPRETATION,
    NO_FOLLOW_UP,
    MERGED_EVENTS,
    MOVED_EVENTS,
    RAISED_LIMITS,
    /** A feed is in trouble. It is added as an answer is sent, and is never cached or stored. */
    STALE_DATA;

    /** Whether its message's first argument is a count of patients or events. */
    public boolean hasCount() {
      return this == NO_FOLLOW_UP
          || this == MERGED_EVENTS
          || this == MOVED_EVENTS
          || this == RAISED_LIMITS;
    }
  }
}
