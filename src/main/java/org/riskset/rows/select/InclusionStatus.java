package org.riskset.rows.select;

/** Whether a patient has selected rows, or else why not. The reasons are tested in this order. */
public enum InclusionStatus {
  /**
   * No time at risk before the cutoff and after {@code from}, none at the landmark, or none in the
   * state that the transition leaves.
   */
  NO_FOLLOW_UP,
  /** No row satisfies the conditions. */
  WHERE,
  /** Every row that might satisfy them lacks a variable in use. */
  MISSING,
  /** Their outcome has no exact time, and {@code inexact=exclude}. */
  INEXACT,
  /** Under truncation, their rows do not end in the event. */
  NO_EVENT,
  INCLUDED
}
