package org.riskset.render.svg;

import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.batik.bridge.ExternalResourceSecurity;
import org.apache.batik.bridge.FontFamilyResolver;
import org.apache.batik.bridge.NoLoadExternalResourceSecurity;
import org.apache.batik.bridge.UserAgent;
import org.apache.batik.transcoder.TranscoderException;
import org.apache.batik.transcoder.TranscoderInput;
import org.apache.batik.transcoder.TranscoderOutput;
import org.apache.batik.transcoder.image.PNGTranscoder;
import org.apache.batik.util.ParsedURL;
import org.riskset.base.Refusal;

/** Converts a drawing to a PNG for print. It needs no display, and loads nothing from outside. */
public final class Png {
  public static final int DOTS_AN_INCH = 300;

  private static final double DOTS_A_PIXEL = DOTS_AN_INCH / 96.0;
  private static final float MILLIMETRES_A_DOT = 25.4f / DOTS_AN_INCH;

  /** Five inches. */
  private static final int LEAST_WIDTH = 1500;

  /** In millions. Each dot takes four bytes while it is drawn. */
  private static final int MOST_DOTS = 30;

  private static final Pattern SIZE = Pattern.compile("<svg [^>]*viewBox=\"0 0 (\\d+) (\\d+)\"");

  private Png() {}

  /** Converts what {@link Svg#finish} returned. One is converted at a time, to bound the memory. */
  public static synchronized byte[] of(String svg) {
    Matcher size = SIZE.matcher(svg);
    if (!size.lookingAt()) {
      throw new IllegalArgumentException("This is not a drawing with a size.");
    }
    double width = Double.parseDouble(size.group(1));
    double across = Math.max(LEAST_WIDTH, Math.rint(width * DOTS_A_PIXEL));
    double down = Math.rint(Double.parseDouble(size.group(2)) * across / width);
    if (across * down > MOST_DOTS * 1e6) {
      throw Refusal.invalid(
          "This chart would be a PNG of over %s million dots. Ask for SVG, or for fewer groups.",
          MOST_DOTS);
    }
    try {
      Fonts.doWithoutSystemFonts();
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      new Rasteriser((float) across, (float) down)
          .transcode(new TranscoderInput(new StringReader(svg)), new TranscoderOutput(out));
      return out.toByteArray();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (TranscoderException failure) {
      throw new IllegalStateException("A drawing could not be converted to PNG.", failure);
    }
  }

  private static final class Rasteriser extends PNGTranscoder {
    Rasteriser(float across, float down) {
      addTranscodingHint(KEY_WIDTH, across);
      addTranscodingHint(KEY_HEIGHT, down);
      addTranscodingHint(KEY_PIXEL_UNIT_TO_MILLIMETER, MILLIMETRES_A_DOT);
      addTranscodingHint(KEY_BACKGROUND_COLOR, Color.WHITE);
    }

    @Override
    protected UserAgent createUserAgent() {
      return new SVGAbstractTranscoderUserAgent() {
        @Override
        public FontFamilyResolver getFontFamilyResolver() {
          return OwnTypeface.INSTANCE;
        }

        @Override
        public ExternalResourceSecurity getExternalResourceSecurity(
            ParsedURL resource, ParsedURL document) {
          return new NoLoadExternalResourceSecurity();
        }
      };
    }
  }
}
