package org.riskset.render.svg;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.regex.Pattern;

/**
 * An SVG document. It has no script, no style sheet and no ids, so a page can hold several, and all
 * its text is escaped. An anchor is start, middle or end.
 */
public final class Svg {
  /** The width of a drawing for which none is asked. */
  public static final int WIDTH = 720;

  public static final String INK = "#1d2730";
  public static final String MUTED = "#55626e";
  public static final String FAINT = "#d8dee4";
  public static final String PAPER = "#fff";

  /** Okabe and Ito's colours, darkened until they serve for text too. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#c44e00", "#007f5c", "#a8467f", "#1d2730", "#946400");

  /** For print in grey. */
  private static final List<String> DASHES =
      List.of("none", "8 3", "2 2", "10 3 2 3", "14 4", "4 3");

  /** How many series can be told apart in one plot. */
  public static final int MOST_SERIES = COLOURS.size();

  private static final int MARGIN = 4;
  private static final int NARROW = 420;
  private static final int HATCH = 5;
  private static final Pattern UNWRITABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]");

  private final int width;
  private final StringBuilder body = new StringBuilder();

  public Svg(int width) {
    this.width = width;
  }

  public int width() {
    return width;
  }

  /** The width within the margins. */
  public Span span() {
    return new Span(MARGIN, width - MARGIN);
  }

  /** Whether it is for a phone, where things go below one another. */
  public boolean isNarrow() {
    return width < NARROW;
  }

  public static String colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  /** Neighbouring areas differ in lightness as well as in hue. */
  public static double shade(int series) {
    // A colour that comes round again does so in another shade.
    int step = (series + series / MOST_SERIES) % 3;
    return step == 0 ? 0.85 : step == 1 ? 0.4 : 0.2;
  }

  /** Writes a coordinate to a tenth of a pixel. */
  public static String number(double pixels) {
    long tenths = Math.round(Math.abs(pixels) * 10);
    return (pixels < 0 ? "-" : "") + tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10);
  }

  public static String point(double x, double y) {
    return number(x) + " " + number(y);
  }

  public static String rectangle(double left, double top, double right, double bottom) {
    return "M"
        + point(left, top)
        + "H"
        + number(right)
        + "V"
        + number(bottom)
        + "H"
        + number(left)
        + "Z";
  }

  private static String escape(String text) {
    return UNWRITABLE
        .matcher(text)
        .replaceAll(" ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Starts a tag, whose attributes are given as names and values in turn. */
  private void open(String tag, String... attributes) {
    body.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      if (!attributes[i + 1].isEmpty()) {
        body.append(' ').append(attributes[i]).append("=\"").append(attributes[i + 1]).append('"');
      }
    }
  }

  /** Draws a named part, by which a page's script or a test can find it. */
  public void part(String name, Runnable content) {
    part(name, -1, content);
  }

  /** Draws a part of one series. A page hides all the parts of a series together. */
  public void part(String name, int series, Runnable content) {
    open("g", "data-part", escape(name), "data-series", series < 0 ? "" : "" + series);
    body.append('>');
    content.run();
    body.append("</g>");
  }

  /** Marks where a page reads out some series' values: across an axis, between two heights. */
  public void probe(Axis x, double top, double bottom, List<Integer> series) {
    open(
        "path",
        "data-part",
        "probe",
        "d",
        rectangle(x.from(), top, x.to(), bottom),
        "fill",
        "none",
        "data-low",
        "" + x.low(),
        "data-high",
        "" + x.high(),
        "data-shows",
        series.toString());
    body.append("/>");
  }

  /** Writes a line of text whose baseline is at {@code y}. */
  public void text(double x, double y, String anchor, String text) {
    text(x, y, anchor, text, Lettering.PLAIN);
  }

  public void text(double x, double y, String anchor, String text, Lettering style) {
    if (text.isEmpty()) {
      return;
    }
    open(
        "text",
        "x",
        number(x),
        "y",
        number(y),
        "text-anchor",
        anchor.equals("start") ? "" : anchor,
        "font-size",
        style.size() == Lettering.PLAIN.size() ? "" : "" + style.size(),
        "font-weight",
        style.bold() ? "bold" : "",
        "fill",
        style.colour().equals(INK) ? "" : style.colour());
    body.append('>').append(escape(text)).append("</text>");
  }

  /** Writes a wrapped text from a height down, and returns the height at which it ends. */
  @CanIgnoreReturnValue
  public double paragraph(Span span, double top, String anchor, String text, Lettering style) {
    double x =
        anchor.equals("start") ? span.left() : anchor.equals("end") ? span.right() : span.middle();
    double y = top;
    for (String line : style.wrap(text, span.width())) {
      text(x, y + style.size() - 1, anchor, line, style);
      y += style.leading();
    }
    return y;
  }

  public void line(double x1, double y1, double x2, double y2, String colour) {
    stroke("M" + point(x1, y1) + "L" + point(x2, y2), colour, 1, "none");
  }

  /** Draws a line in a series' colour and dashes. */
  public void series(String path, int series) {
    stroke(path, colour(series), 1.8, DASHES.get(series % DASHES.size()));
  }

  public void stroke(String path, String colour, double thickness, String dashes) {
    if (!path.isEmpty()) {
      open(
          "path",
          "d",
          path,
          "fill",
          "none",
          "stroke",
          colour,
          "stroke-width",
          number(thickness),
          "stroke-dasharray",
          dashes.equals("none") ? "" : dashes);
      body.append("/>");
    }
  }

  public void fill(String path, String colour, double opacity) {
    if (!path.isEmpty()) {
      open("path", "d", path, "fill", colour, "fill-opacity", opacity == 1 ? "" : "" + opacity);
      body.append("/>");
    }
  }

  /** Fills a path and draws its edge. */
  public void outlined(String path, String colour, String edge, double thickness) {
    open(
        "path",
        "d",
        path,
        "fill",
        colour,
        "stroke",
        edge,
        "stroke-width",
        number(thickness),
        "stroke-linejoin",
        "round");
    body.append("/>");
  }

  public void box(
      double left, double top, double right, double bottom, String colour, double opacity) {
    fill(rectangle(left, top, right, bottom), colour, opacity);
  }

  /** Draws a box's outline, and fills it with slanting lines: the sign of what is not complete. */
  public void hatch(double left, double top, double right, double bottom, String colour) {
    stroke(rectangle(left, top, right, bottom), colour, 1, "none");
    StringBuilder lines = new StringBuilder();
    double across = right - left;
    double down = bottom - top;
    for (double reach = HATCH; reach < across + down; reach += HATCH) {
      lines
          .append('M')
          .append(point(left + Math.max(0, reach - down), top + Math.min(reach, down)));
      lines
          .append('L')
          .append(point(left + Math.min(reach, across), top + Math.max(0, reach - across)));
    }
    stroke(lines.toString(), colour, 1, "none");
  }

  /** Returns the document. The title is what a screen reader says of it. */
  public String finish(String title, double height) {
    long whole = (long) Math.ceil(height);
    String name = escape(title);
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 "
        + width
        + " "
        + whole
        + "\" width=\""
        + width
        + "\" height=\""
        + whole
        + "\" role=\"img\" aria-label=\""
        + name
        + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\""
        + Lettering.PLAIN.size()
        + "\" text-rendering=\"geometricPrecision\" fill=\""
        + INK
        + "\"><title>"
        + name
        + "</title><rect width=\""
        + width
        + "\" height=\""
        + whole
        + "\" fill=\""
        + PAPER
        + "\"/>"
        + body
        + "</svg>";
  }
}
