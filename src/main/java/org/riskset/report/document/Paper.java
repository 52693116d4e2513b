package org.riskset.report.document;

import org.riskset.render.svg.Lettering;

/**
 * The measures of a printed edition, in points. {@code print.css} and {@code word-styles.xml} set
 * the same ones, so that a first page that fits by these fits in PDF and in Word.
 */
public final class Paper {
  /** A4, within its margins. */
  public static final double WIDTH = 493;

  static final double HEIGHT = 734;

  static final Type INSTITUTION = new Type(11, 14, true, 0);
  static final Type TITLE = new Type(20, 24, true, 4);
  static final Type LONG_TITLE = new Type(14, 17, true, 4);
  static final Type HEADING = new Type(12, 15, true, 12);
  static final Type TEXT = new Type(9.5, 13, false, 4);
  static final Type TILE_LABEL = new Type(8.5, 11, true, 0);
  static final Type TILE_CHANGE = new Type(8.5, 11, false, 0);
  static final Type TILE_VALUE = new Type(20, 25, true, 0);
  static final Type CAPTION = new Type(8.5, 11, true, 8);
  static final Type NOTE = new Type(8, 10.5, false, 3);
  static final Type CELL = new Type(8.5, 11, false, 0);
  static final Type COLUMN = new Type(8.5, 11, true, 0);

  /**
   * A style of paragraph.
   *
   * @param leading the height of a line
   * @param space that before and after a paragraph, together
   */
  record Type(double size, double leading, boolean bold, double space) {
    private static final int EM = 100;

    double width(String text) {
      return new Lettering(EM, bold, "").width(text) * size / EM;
    }

    double height(String text) {
      return height(text, WIDTH);
    }

    double height(String text, double room) {
      return text.isEmpty() ? 0 : space + leading * lines(text, room);
    }

    int lines(String text, double room) {
      Lettering lettering = new Lettering(EM, bold, "");
      return text.lines().mapToInt(line -> lettering.wrap(line, room * EM / size).size()).sum();
    }
  }

  private Paper() {}

  /** Returns a text, or as much of it as leaves a footer room for the edition and the page. */
  public static String inFooter(String text) {
    return new Lettering(8, false, "").shorten(text, WIDTH / 2);
  }

  /** Converts points to CSS pixels. */
  static long pixels(double points) {
    return Math.max(1, Math.round(points * 4 / 3));
  }
}
