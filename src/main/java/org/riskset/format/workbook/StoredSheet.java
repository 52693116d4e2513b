package org.riskset.format.workbook;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import org.riskset.base.Message;

/** One sheet, as its format stores it. An {@link IOException} means that the file is damaged. */
public interface StoredSheet {
  int MOST_COLUMNS = 16_384;

  /** The day that a serial number of 0 stands for, unless the workbook says otherwise. */
  LocalDate FROM_1900 = LocalDate.of(1899, 12, 30);

  /** The same day in the date system of old Macs. */
  LocalDate FROM_1904 = LocalDate.of(1904, 1, 1);

  String name();

  boolean isVisible();

  LocalDate serialZero();

  /** Returns the merged ranges, sorted by their top rows. */
  List<CellRange> merged() throws IOException;

  /** Passes each row to the action, in order, until the action returns false. */
  void read(Predicate<SheetRow> action) throws IOException;

  /** Whether rows list their blank cells too, so that a short row is an error. */
  default boolean isRectangular() {
    return false;
  }

  default Message description() {
    return Message.of("Read from the workbook's sheet %s.", quote(name()));
  }
}
