package org.riskset.report.document;

import static java.util.Objects.requireNonNull;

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
import java.util.EnumSet;

/** A document on A4 pages, with its charts as vectors and its font embedded. */
final class Pdf {
  /**
   * Liberation Sans has the widths of this font, for which the charts are laid out, and has Greek
   * too.
   */
  private static final String FAMILY = "Helvetica";

  private static final String FONTS =
      "/com/mpobjects/jasperreports/fonts/liberation/LiberationSans-";

  private Pdf() {}

  static byte[] of(Document document) throws IOException {
    XRLog.setLoggingEnabled(false); // its lines can quote the document
    // The charts' renderer takes fonts only from files.
    Path regular = Files.createTempFile("riskset-font", ".ttf");
    Path bold = Files.createTempFile("riskset-font", ".ttf");
    try {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      PdfRendererBuilder builder = new PdfRendererBuilder();
      embed(builder, "Regular", 400, regular);
      embed(builder, "Bold", 700, bold);
      builder.useUriResolver((base, uri) -> null);
      builder
          .useSVGDrawer(new BatikSVGDrawer())
          .withProducer("Riskset")
          .withHtmlContent(Html.of(document), null)
          .toStream(out)
          .run();
      return out.toByteArray();
    } finally {
      Files.deleteIfExists(regular);
      Files.deleteIfExists(bold);
    }
  }

  private static void embed(PdfRendererBuilder builder, String face, int weight, Path file)
      throws IOException {
    try (InputStream in = requireNonNull(Pdf.class.getResourceAsStream(FONTS + face + ".ttf"))) {
      Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
    }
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
