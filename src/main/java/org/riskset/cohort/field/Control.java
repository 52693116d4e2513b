package org.riskset.cohort.field;

/** The control in which a page asks for a covariate's value. */
public enum Control {
  /** A line of text. */
  TEXT,
  /** Several lines of text. */
  PROSE,
  /** A date, typed in the page's language. */
  DATE,
  /** A box to tick for each level of a {@link Covariate.Choices}. */
  CHECKBOXES,
  /** A line of text, with a numeric keyboard on a touch screen. */
  DECIMAL,
  /** A drop-down list of the levels of a {@link Covariate.Category}. */
  SELECT
}
