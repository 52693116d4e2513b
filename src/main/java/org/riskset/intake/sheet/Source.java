package org.riskset.intake.sheet;

import java.util.function.Predicate;
import org.riskset.cohort.Message;

/** A file that can be read as rows, more than once. */
interface Source {
  /** Gives the rows that are not blank, in order, for as long as the action says to go on. */
  void read(Predicate<Line> action);

  /** Whether every row is written with all its cells, so that a short one has lost some. */
  boolean isRectangular();

  /** Whether a number such as 1.234 can be taken to have a decimal point. */
  boolean impliesDecimalPoint();

  Message description();
}
