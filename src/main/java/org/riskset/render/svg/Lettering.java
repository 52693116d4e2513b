package org.riskset.render.svg;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/** A style of text, which knows how wide a text is. Sizes and widths are in pixels. */
public record Lettering(int size, boolean bold, String colour) {
  public static final Lettering PLAIN = new Lettering(13, false, Svg.INK);
  public static final Lettering BOLD = new Lettering(13, true, Svg.INK);

  /** For ticks and counts. */
  public static final Lettering SMALL = new Lettering(12, false, Svg.INK);

  public static final Lettering NOTE = new Lettering(12, false, Svg.MUTED);

  /** Past the last character that the font has: Latin, Greek, Cyrillic and the usual signs. */
  private static final int MEASURED = 0x2700;

  /** The width allowed for a character that some other font will draw, in ems. */
  private static final float UNKNOWN = 1.25f;

  private static final float[] REGULAR_WIDTHS = widths(false);
  private static final float[] BOLD_WIDTHS = widths(true);

  private static float[] widths(boolean bold) {
    try (TrueTypeFont font = new TTFParser().parse(new RandomAccessReadBuffer(Fonts.file(bold)))) {
      CmapLookup glyphs = font.getUnicodeCmapLookup();
      float[] ems = new float[MEASURED];
      for (int character = 0; character < MEASURED; character++) {
        int glyph = glyphs.getGlyphId(character);
        ems[character] =
            glyph == 0 ? UNKNOWN : (float) font.getAdvanceWidth(glyph) / font.getUnitsPerEm();
      }
      return ems;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public Lettering in(String other) {
    return new Lettering(size, bold, other);
  }

  /** The distance from one line to the next. */
  public int leading() {
    return size + 3;
  }

  public double width(String text) {
    return text.codePoints().mapToDouble(this::widthOf).sum();
  }

  private double widthOf(int character) {
    float[] ems = bold ? BOLD_WIDTHS : REGULAR_WIDTHS;
    return size * (double) (character < MEASURED ? ems[character] : UNKNOWN);
  }

  public double widest(Stream<String> texts) {
    return texts.mapToDouble(this::width).max().orElse(0);
  }

  /** Returns the text, or as much of it as fits before an ellipsis. */
  public String shorten(String text, double room) {
    return width(text) <= room
        ? text
        : text.substring(0, fitting(text, room - width("…"))).stripTrailing() + "…";
  }

  /** Breaks a text into lines at its spaces, and within a word only if that is too long. */
  public List<String> wrap(String text, double room) {
    List<String> lines = new ArrayList<>();
    String rest = text.strip();
    while (!rest.isEmpty()) {
      int end = fitting(rest, room);
      int space = rest.lastIndexOf(' ', end);
      int cut = end < rest.length() && space > 0 ? space : end;
      lines.add(rest.substring(0, cut));
      rest = rest.substring(cut).stripLeading();
    }
    return lines;
  }

  /** The height of a text once it is wrapped. */
  public int height(String text, double room) {
    return leading() * wrap(text, room).size();
  }

  /** The length of the longest start of a text that fits. It has at least one character. */
  private int fitting(String text, double room) {
    int end = 0;
    double used = 0;
    while (end < text.length()) {
      int character = text.codePointAt(end);
      used += widthOf(character);
      if (used > room + 1e-6 && end > 0) {
        break;
      }
      end += Character.charCount(character);
    }
    return end;
  }
}
