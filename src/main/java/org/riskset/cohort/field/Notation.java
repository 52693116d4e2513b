package org.riskset.cohort.field;

/**
 * How one source writes a covariate's values. A form, a file's column and a mapping each have their
 * own rules for decimal marks and spelling, so a field type asks the source to read for it. Each
 * method may refuse the input, or return a value that {@link RecordedCovariate#check} then refuses.
 *
 * @param <S> what holds one value, such as a row of a file. It is an argument so that one notation
 *     serves a whole column, with no allocation for each cell.
 */
public interface Notation<S> {
  /** Returns the text without padding, for a type that has its own syntax. */
  String text(S input);

  /** Reads a number. A file may give {@link Value#UNKNOWN} for one beyond a detection limit. */
  Value number(S input);

  /** Reads one of the levels of a {@link Covariate.Category}. */
  Value level(S input);

  /** Reads a calendar date, and returns it as ISO text. */
  Value date(S input);
}
