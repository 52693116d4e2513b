package org.riskset.report.output;

import com.openhtmltopdf.extend.FSTextBreaker;
import com.openhtmltopdf.outputdevice.helper.BaseRendererBuilder;
import com.openhtmltopdf.pdfboxout.PdfRendererBuilder;
import com.openhtmltopdf.svgsupport.BatikSVGDrawer;
import com.openhtmltopdf.util.XRLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.BreakIterator;
import java.util.EnumSet;
import java.util.Locale;
import org.riskset.render.svg.Fonts;
import org.riskset.report.document.Document;

/** Renders a document as an A4 PDF, with vector charts and an embedded font. */
final class Pdf {
  /**
   * The font that charts are laid out for. The embedded Liberation Sans has the same widths, and
   * also has Greek letters.
   */
  private static final String FAMILY = "Helvetica";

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

  static byte[] of(Document document) throws IOException {
    Fonts.doWithoutSystemFonts();
    XRLog.setLoggingEnabled(false); // log lines can quote the document
    // The chart renderer loads fonts only from files.
    Path regular = Files.createTempFile("riskset-font", ".ttf");
    Path bold = Files.createTempFile("riskset-font", ".ttf");
    try {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      PdfRendererBuilder builder = new PdfRendererBuilder();
      embed(builder, 400, regular);
      embed(builder, 700, bold);
      builder.useUriResolver((base, uri) -> uri.startsWith("data:image/png;") ? uri : null);

      builder.useUnicodeLineBreaker(new LineBreaks(BreakIterator.getLineInstance(Locale.ROOT)));
      builder
          .useSVGDrawer(new BatikSVGDrawer())
          .withProducer("Riskset")
          .withHtmlContent(withLegibleCharts(Html.withBookmarks(document)), null)
          .toStream(out)
          .run();
      return out.toByteArray();
    } finally {
      Files.deleteIfExists(regular);
      Files.deleteIfExists(bold);
    }
  }

  /** The renderer takes its fonts to be of 12 pixels already, and so draws that size at 1 pixel. */
  private static String withLegibleCharts(String html) {
    return html.replace(" font-size=\"12\"", " font-size=\"11.99\"");
  }

  private static void embed(PdfRendererBuilder builder, int weight, Path file) throws IOException {
    Files.write(file, Fonts.file(weight > 400));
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
