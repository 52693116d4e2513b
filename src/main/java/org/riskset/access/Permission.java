package org.riskset.access;

/** An action that a role may be allowed to take. */
public enum Permission {
  /** Needs no sign-in. */
  PUBLIC,
  /** Read definitions, and analyses with small cells withheld. */
  READ_RESULTS,
  /** Read analyses with nothing withheld, including residuals. */
  ANALYSE,
  /** Read rows, under pseudonyms unless the role may also read patients. */
  READ_ROWS,
  /** Read patients' ids and events. */
  READ_PATIENTS,
  RECORD,
  /** Pin panels and define reports. */
  PUBLISH,
  /** Amend, verify, erase, and retract imports, in a granted cohort. */
  MANAGE_COHORT,
  /** Create cohorts, manage accounts and search the access record. */
  MANAGE_SERVER
}
