package org.riskset.report.document;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;

/**
 * An edition laid out for display, with all text and numbers formatted in its language.
 *
 * @param contents the title of the list of contents
 */
public record Document(
    String language, FirstPage first, String contents, List<Block> blocks, String footer) {

  /** A label and its value. */
  public record Line(String label, String value) {}

  /** A paragraph of a block. */
  public record Paragraph(String text, Source source) {
    /** Where a paragraph comes from. */
    public enum Source {
      PROSE,
      SENTENCE,
      WARNING
    }

    /** Its CSS class. */
    public String style() {
      return Words.of(source);
    }
  }

  /**
   * A part of the document that the contents list.
   *
   * @param anchor what a link to it names
   * @param text paragraphs, such as the author's own
   * @param reading the sentences that read its answer out
   */
  public record Block(
      String anchor,
      String title,
      List<String> text,
      List<String> reading,
      List<String> warnings,
      @Nullable Figure figure,
      List<Sheet> sheets,
      List<Line> lines) {

    public static Block ofText(String anchor, String title, List<String> text) {
      return new Block(anchor, title, text, List.of(), List.of(), null, List.of(), List.of());
    }

    /** Its text, its reading and its warnings, in that order. */
    public List<Paragraph> paragraphs() {
      return Stream.of(
              text.stream().map(own -> new Paragraph(own, Paragraph.Source.PROSE)),
              reading.stream().map(sentence -> new Paragraph(sentence, Paragraph.Source.SENTENCE)),
              warnings.stream().map(warning -> new Paragraph(warning, Paragraph.Source.WARNING)))
          .flatMap(some -> some)
          .toList();
    }

    /** Whether there is so little text that it can stay on one page with what follows it. */
    public boolean isBrief() {
      return paragraphs().stream()
              .mapToInt(paragraph -> Paper.TEXT.lines(paragraph.text(), Paper.WIDTH))
              .sum()
          <= 6;
    }

    /** Whether it has no chart and starts with a short table, which then stays with the title. */
    public boolean isLedBySheet() {
      return isBrief() && figure == null && !sheets.isEmpty() && sheets.get(0).isShort();
    }

    public boolean isLedByFigure() {
      return isBrief() && figure != null;
    }
  }

  /**
   * What names a figure or a table.
   *
   * @param kind the word for "Figure" or "Table"
   * @param again whether an earlier or a later caption has the same number
   */
  public record Caption(String kind, int number, String text, boolean again) {
    public Caption repeated(String other) {
      return new Caption(kind, number, other, true);
    }

    public String label() {
      return kind + " " + number + ".";
    }
  }

  /** A table. {@code note} is printed under it, and may be empty. */
  public record Sheet(Caption caption, List<Cell> columns, List<List<Cell>> rows, String note) {
    private static final int FITS_A_PAGE = 22;

    /** Whether the table is short enough to keep on one page. */
    public boolean isShort() {
      return rows.size() <= FITS_A_PAGE;
    }
  }

  /**
   * A cell of a table.
   *
   * @param shade how dark its risk band is, from 1 to 4; 0 if it has none
   */
  public record Cell(String text, Kind kind, int shade) {
    private static final Pattern LONG_WORD = Pattern.compile("\\S{16}");

    /** What a cell holds. */
    public enum Kind {
      WORDS,
      /** The same words as in the cell above. */
      AGAIN,
      FIGURE
    }

    public static Cell words(String text) {
      return new Cell(text, Kind.WORDS, 0);
    }

    public static Cell figure(String text) {
      return new Cell(text, Kind.FIGURE, 0);
    }

    public boolean isFigure() {
      return kind == Kind.FIGURE;
    }

    /** Its CSS classes. */
    public String style() {
      return (kind == Kind.AGAIN ? "words again" : Words.of(kind))
          + (shade == 0 ? "" : " band" + shade)
          + (hasLongWord() ? " long-word" : "");
    }

    /** Only such a word may be broken. Otherwise a narrow column would break short ones too. */
    private boolean hasLongWord() {
      return !isFigure() && LONG_WORD.matcher(text).find();
    }
  }
}
