package org.riskset.format.workbook;

import java.util.List;

/**
 * A row as it is stored.
 *
 * @param number from 1, as a spreadsheet shows it
 * @param cells from left to right. Blank ones may be left out.
 */
public record SheetRow(int number, boolean hidden, List<Cell> cells) {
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
  public record Cell(int column, Type type, String value, CellStyle style) {
    /** A cell whose style does not matter. */
    public Cell(int column, Type type, String value) {
      this(column, type, value, CellStyle.GENERAL);
    }

    public static Cell ofFlag(int column, boolean value) {
      return new Cell(column, Type.TEXT, value ? "TRUE" : "FALSE");
    }
  }
}
