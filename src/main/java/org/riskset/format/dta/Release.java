package org.riskset.format.dta;

import java.util.Set;
import org.riskset.base.Message;
import org.riskset.format.Unreadable;

/** A version of the format, and the widths in bytes that differ between versions. */
record Release(int number) {
  /** From Stata 6 on. Formats 120 and 121 are for variables that point into another data set. */
  private static final Set<Integer> KNOWN = Set.of(108, 110, 111, 113, 114, 115, 117, 118, 119);

  static Release of(int number) {
    if (!KNOWN.contains(number)) {
      throw new Unreadable(
          0,
          Message.of(
              "Stata's file format %s cannot be read. Open the file in Stata, and save it with saveold or as CSV.",
              Integer.toString(number)));
    }
    return new Release(number);
  }

  boolean isTagged() {
    return number >= 117;
  }

  boolean isUnicode() {
    return number >= 118;
  }

  /** Whether there are missing values .a to .z. */
  boolean hasSpecialMissing() {
    return number >= 113;
  }

  int nameWidth() {
    return isUnicode() ? 129 : number >= 110 ? 33 : 9;
  }

  int formatWidth() {
    return isUnicode() ? 57 : number >= 114 ? 49 : 12;
  }

  int labelWidth() {
    return isUnicode() ? 321 : 81;
  }

  /** The width of the number of variables, and of a variable's number. */
  int countWidth() {
    return number >= 119 ? 4 : 2;
  }

  /**
   * How many of the 8 bytes that refer to a long string give its variable. The rest give its case.
   */
  int referenceVariableWidth() {
    return number >= 119 ? 3 : isUnicode() ? 2 : 4;
  }
}
