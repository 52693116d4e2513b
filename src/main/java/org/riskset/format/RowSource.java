package org.riskset.format;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;

/** A file that can be read as rows, more than once. */
public interface RowSource {
  /** The first serial number that is read as a date. Before March 1900, spreadsheets disagree. */
  int FIRST_SERIAL = 61;

  /** Passes each row that is not blank to the action, in order, until the action returns false. */
  void read(Predicate<Line> action);

  /** Whether the format writes every cell of a row, so that a short row is an error. */
  boolean isRectangular();

  /** Returns the decimal mark that the format implies for a number such as 1.234, or null. */
  @Nullable Character impliedDecimal();

  /** The day that a serial number of 0 stands for. */
  default LocalDate serialZero() {
    return LocalDate.of(1899, 12, 30);
  }

  /** Returns the sheet's name, or a blank for a file that has only one table. */
  default String name() {
    return "";
  }

  /** False for a hidden sheet, which is read only if the mapping names it. */
  default boolean isVisible() {
    return true;
  }

  /** Whether it is delimited text with this separator. */
  default boolean isSeparatedBy(char mark) {
    return false;
  }

  /** What the file declares about each of its columns, in their order. Most formats have none. */
  default List<DeclaredColumn> declaredColumns() {
    return List.of();
  }

  /**
   * Whether the file declares its columns' names and types, as a statistical program's does. Its
   * header is then {@link #declaredColumns}, and {@link #read} passes only data, from row 1.
   */
  default boolean declaresHeader() {
    return false;
  }

  /** Refuses a row in which an unclosed cell has swallowed the rows after it. */
  default void checkWhole(Line line) {}

  Message description();

  /** What else the user should know about how the file was read. */
  default List<Message> notes() {
    return List.of();
  }
}
