package org.riskset.report.document;

import java.util.List;

/** An edition laid out for display, with all text and numbers formatted in its language. */
public record Document(
    String language,
    String title,
    String subtitle,
    List<Line> imprint,
    List<Block> blocks,
    String footer) {
  /** A label and its value. */
  public record Line(String label, String value) {}

  /** A section of the document. {@code chart} is SVG, or empty. */
  public record Block(
      String title,
      String source,
      String text,
      List<String> warnings,
      String chart,
      List<Sheet> sheets) {
    /**
     * Whether the section has no chart and starts with a short table, which then stays on the same
     * page as the title.
     */
    public boolean isLedBySheet() {
      return chart.isEmpty() && !sheets.isEmpty() && sheets.get(0).isShort();
    }
  }

  /** A table. {@code note} is printed under it, and may be empty. */
  public record Sheet(String caption, List<Cell> columns, List<List<Cell>> rows, String note) {
    private static final int FITS_A_PAGE = 22;

    /** Whether the table is short enough to keep on one page. */
    public boolean isShort() {
      return rows.size() <= FITS_A_PAGE;
    }
  }

  /** A cell's text and its CSS class. */
  public record Cell(String text, String style) {
    static Cell words(String text) {
      return new Cell(text, "words");
    }

    static Cell figure(String text) {
      return new Cell(text, "figure");
    }
  }
}
