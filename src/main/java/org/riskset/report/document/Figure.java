package org.riskset.report.document;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A chart with its caption, and its size on paper.
 *
 * @param narrow the same chart laid out for a phone; empty on paper
 * @param description what it shows, for a reader who cannot see it
 * @param scale the points on paper for each pixel of the drawing
 */
public record Figure(
    Document.Caption caption, String svg, String narrow, String description, double scale) {
  private static final Pattern SIZE =
      Pattern.compile("^(<svg [^>]*?) width=\"(\\d+)\" height=\"(\\d+)\"");

  /** At this scale a chart's letters are nearly as large as the text's. */
  public static final double FULL_SCALE = 0.62;

  private static final double SMALLEST_SCALE = 0.15;

  /** Leaves room on the page for a title and a caption. */
  private static final double TALLEST = 570;

  public static Figure of(Document.Caption caption, String svg, String narrow, String description) {
    Figure full = new Figure(caption, svg, narrow, description, FULL_SCALE);
    return new Figure(
        caption,
        svg,
        narrow,
        description,
        FULL_SCALE * Math.min(1, Math.min(Paper.WIDTH / full.width(), TALLEST / full.height())));
  }

  /** Whether a drawing is so tall that nobody could read it on a page. */
  public static boolean isTooTall(String svg) {
    return TALLEST / Integer.parseInt(size(svg).group(3)) < SMALLEST_SCALE;
  }

  /** The same figure, from another drawing if that is less tall. */
  public Figure orLower(String other) {
    Figure redrawn = new Figure(caption, other, narrow, description, scale);
    return redrawn.height() < height() ? redrawn : this;
  }

  /** The same figure for a second place, at no more than this scale. */
  public Figure repeated(double largest) {
    return new Figure(
        caption.repeated(caption.text()), svg, narrow, description, Math.min(scale, largest));
  }

  private static Matcher size(String svg) {
    Matcher size = SIZE.matcher(svg);
    if (!size.find()) {
      throw new IllegalStateException("A chart does not give its size");
    }
    return size;
  }

  /** In points. */
  public double width() {
    return scale * Integer.parseInt(size(svg).group(2));
  }

  /** In points. */
  public double height() {
    return scale * Integer.parseInt(size(svg).group(3));
  }

  /** The drawing at its size on paper. The PDF renderer does not keep its shape if CSS sizes it. */
  public String printed() {
    Matcher size = size(svg);
    return size.group(1)
        + " width=\""
        + Paper.pixels(width())
        + "\" height=\""
        + Paper.pixels(height())
        + '"'
        + svg.substring(size.end());
  }
}
