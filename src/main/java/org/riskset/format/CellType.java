package org.riskset.format;

/** The type with which a workbook stores a cell. Every cell of a text file is text. */
public enum CellType {
  TEXT,
  NUMBER,
  /** A number shown as a percentage: 0.35 for 35%. */
  PERCENTAGE,
  DATE,
  /** A date shown without its day. */
  MONTH,
  ERROR,
  /** A formula with no saved value. */
  UNCALCULATED;

  public boolean isNumber() {
    return this == NUMBER || this == PERCENTAGE;
  }

  public boolean isDate() {
    return this == DATE || this == MONTH;
  }
}
