package org.riskset.access;

/** Something that a role may be allowed. */
public enum Permission {
  /** Needs no sign-in. */
  PUBLIC,
  /** Definitions, and analyses with small cells withheld. */
  READ_RESULTS,
  /** Analyses whole, residuals included. */
  ANALYSE,
  /** Rows: under pseudonyms, unless the role may also read patients. */
  READ_ROWS,
  /** Patients' ids and events. */
  READ_PATIENTS,
  RECORD,
  /** Pin panels and define reports. */
  PUBLISH,
  /** Amend, verify, erase, and take imports back, in a granted cohort. */
  MANAGE_COHORT,
  /** Create cohorts, manage accounts and search the access record. */
  MANAGE_SERVER
}
