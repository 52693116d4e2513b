package org.riskset.report.output;

import static java.util.Objects.requireNonNull;

import com.openhtmltopdf.extend.FSTextBreaker;
import com.openhtmltopdf.outputdevice.helper.BaseRendererBuilder;
import com.openhtmltopdf.pdfboxout.PdfRendererBuilder;
import com.openhtmltopdf.svgsupport.BatikSVGDrawer;
import com.openhtmltopdf.util.XRLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.text.BreakIterator;
import java.util.EnumSet;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Renders a document as an A4 PDF, with vector charts and an embedded font. */
final class Pdf {
  /**
   * The font that charts are laid out for. The embedded Liberation Sans has the same widths, and
   * also has Greek letters.
   */
  private static final String FAMILY = "Helvetica";

  private static final String FONTS =
      "/com/mpobjects/jasperreports/fonts/liberation/LiberationSans-";

  private static final Pattern CHART_SIZE =
      Pattern.compile("(<svg [^>]*) width=\"(\\d+)\" height=\"(\\d+)\"");
  private static final double CHART_SCALE = 0.8;

  private static @Nullable Path fallback;

  /** Replaces the renderer's line breaker, which would break a date at its slashes. */
  private record LineBreaks(BreakIterator breaks) implements FSTextBreaker {
    @Override
    public int next() {
      return breaks.next();
    }

    @Override
    public void setText(String text) {
      breaks.setText(text);
    }
  }

  private Pdf() {}

  /** Configures a fallback font, because Java's text layout fails on a machine with no fonts. */
  private static synchronized void doWithoutSystemFonts() throws IOException {
    if (fallback == null && System.getProperty("os.name", "").equals("Linux")) {
      Path font = Files.createTempFile("riskset-font", ".ttf");
      Path configuration = Files.createTempFile("riskset-font", ".properties");
      font.toFile().deleteOnExit();
      configuration.toFile().deleteOnExit();
      Files.writeString(
          configuration,
          "version=1\nsequence.allfonts=default\nallfonts.default=own\nfilename.own=" + font);
      System.setProperty("sun.awt.fontconfig", configuration.toString());
      fallback = font;
    }
    // The system may have deleted the temporary file since it was written.
    if (fallback != null && fallback.toFile().length() == 0) {
      unpack("Regular", fallback);
    }
  }

  private static void unpack(String face, Path file) throws IOException {
    try (InputStream in = requireNonNull(Pdf.class.getResourceAsStream(FONTS + face + ".ttf"))) {
      Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
    }
  }

  static byte[] of(Document document) throws IOException {
    doWithoutSystemFonts();
    XRLog.setLoggingEnabled(false); // log lines can quote the document
    // The chart renderer loads fonts only from files.
    Path regular = Files.createTempFile("riskset-font", ".ttf");
    Path bold = Files.createTempFile("riskset-font", ".ttf");
    try {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      PdfRendererBuilder builder = new PdfRendererBuilder();
      embed(builder, "Regular", 400, regular);
      embed(builder, "Bold", 700, bold);
      builder.useUriResolver((base, uri) -> null);

      builder.useUnicodeLineBreaker(new LineBreaks(BreakIterator.getLineInstance(Locale.ROOT)));
      builder
          .useSVGDrawer(new BatikSVGDrawer())
          .withProducer("Riskset")
          .withHtmlContent(scaleCharts(Html.of(document)), null)
          .toStream(out)
          .run();
      return out.toByteArray();
    } finally {
      Files.deleteIfExists(regular);
      Files.deleteIfExists(bold);
    }
  }

  /** Sets both dimensions of each chart, because the renderer does not keep the aspect ratio. */
  private static String scaleCharts(String html) {
    return CHART_SIZE
        .matcher(html)
        .replaceAll(
            size ->
                "$1 width=\""
                    + Math.round(CHART_SCALE * Integer.parseInt(size.group(2)))
                    + "\" height=\""
                    + Math.round(CHART_SCALE * Integer.parseInt(size.group(3)))
                    + '"');
  }

  private static void embed(PdfRendererBuilder builder, String face, int weight, Path file)
      throws IOException {
    unpack(face, file);
    builder.useFont(
        file.toFile(),
        FAMILY,
        weight,
        BaseRendererBuilder.FontStyle.NORMAL,
        true,
        EnumSet.of(
            BaseRendererBuilder.FSFontUseCase.DOCUMENT, BaseRendererBuilder.FSFontUseCase.SVG));
  }
}
