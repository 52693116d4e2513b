package org.riskset.cohort.field;

/**
 * A covariate whose values events record. Each recorded {@link FieldType} implements this through
 * one of the permitted interfaces, which say how analyses treat it.
 *
 * <p>A value goes from input ({@link #parse}, or JSON) through {@link #check} into the log, and
 * from there into a timeline ({@link #code}) and out again ({@link #decode}).
 */
public sealed interface RecordedCovariate extends Covariate
    permits Covariate.Quantity, Covariate.Category, Covariate.Choices, Covariate.StaffOnly {
  /** Refuses settings that are out of range or contradict each other. */
  void checkSettings();

  /**
   * Refuses new settings under which recorded values would mean something else.
   *
   * @param amended the new declaration, which has the same class as this one
   */
  void checkAmendment(RecordedCovariate amended);

  Control control();

  /**
   * Reads a value from a form, a cell or a mapping. The caller has already handled missing values,
   * and checks the result.
   */
  <S> Value parse(S input, Notation<S> notation);

  /**
   * Refuses a value of the wrong form, or one that the settings forbid. The caller never passes
   * {@link Value#UNKNOWN}.
   */
  void check(Value value);

  /**
   * Returns the number that a timeline holds for a checked value that is not unknown. A category's
   * code is its level's index. This runs for every value in a replay, so it should not allocate.
   */
  double code(Value value);

  /** The inverse of {@link #code}. */
  Value decode(double code);
}
