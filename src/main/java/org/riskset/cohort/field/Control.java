package org.riskset.cohort.field;

/** The control in which a page asks for a covariate's value. */
public enum Control {
  /** A line of text. */
  TEXT,
  /** A line of text, with a numeric keyboard on a touch screen. */
  DECIMAL,
  /** A drop-down list of the levels of a {@link Covariate.Category}. */
  SELECT
}
