package org.riskset.format;

import java.time.LocalDate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;

/** A file that can be read as rows, more than once. */
public interface RowSource {
  /** The first serial number that is read as a date. Before March 1900, spreadsheets disagree. */
  int FIRST_SERIAL = 61;

  /** Gives the rows that are not blank, in order, for as long as the action says to go on. */
  void read(Predicate<Line> action);

  /** Whether every row is written with all its cells, so that a short one has lost some. */
  boolean isRectangular();

  /** The decimal mark of a number such as 1.234, if the form of the file says. */
  @Nullable Character impliedDecimal();

  /** The day that a serial number of 0 stands for. */
  default LocalDate serialZero() {
    return LocalDate.of(1899, 12, 30);
  }

  /** Of a workbook's sheet; blank for a file that has only one table. */
  default String name() {
    return "";
  }

  /** False for a hidden sheet, which is read only if the mapping names it. */
  default boolean isVisible() {
    return true;
  }

  /** Whether it is text whose cells this character parts. */
  default boolean isSeparatedBy(char mark) {
    return false;
  }

  /** Refuses a row that has taken in the rows after it. */
  default void checkWhole(Line line) {}

  Message description();
}
