package org.riskset.report.document;

import java.util.List;

/** An edition laid out, with every word and number in its language. */
public record Document(
    String language,
    String title,
    String subtitle,
    List<Line> imprint,
    List<Block> blocks,
    String footer) {
  /** A label and its value. */
  public record Line(String label, String value) {}

  /** A section. Its chart is SVG, or blank. */
  public record Block(
      String title,
      String source,
      String text,
      List<String> warnings,
      String chart,
      List<Sheet> sheets) {
    /** Whether its first table is all that can keep its title company on a page. */
    public boolean isLedBySheet() {
      return chart.isEmpty() && !sheets.isEmpty() && sheets.get(0).isShort();
    }
  }

  /** A table, with a note under it or a blank. */
  public record Sheet(String caption, List<Cell> columns, List<List<Cell>> rows, String note) {
    private static final int FITS_A_PAGE = 22;

    /** Whether it is better kept on one page. */
    public boolean isShort() {
      return rows.size() <= FITS_A_PAGE;
    }
  }

  /** Text, and its class in the style sheet. */
  public record Cell(String text, String style) {
    static Cell words(String text) {
      return new Cell(text, "words");
    }

    static Cell figure(String text) {
      return new Cell(text, "figure");
    }
  }
}
