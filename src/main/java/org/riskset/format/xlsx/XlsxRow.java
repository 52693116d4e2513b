package org.riskset.format.xlsx;

import java.util.List;

/**
 * A row as it is stored.
 *
 * @param number from 1, as a spreadsheet shows it
 * @param cells those that hold something, from left to right
 */
public record XlsxRow(int number, boolean hidden, List<Cell> cells) {
  /** What a cell's value is. */
  public enum Type {
    TEXT,
    NUMBER,
    ISO_DATE,
    ERROR,
    /** The value is the formula, because no result was saved with it. */
    UNCALCULATED
  }

  /** Columns count from 0. */
  public record Cell(int column, Type type, String value, CellStyle style) {}
}
