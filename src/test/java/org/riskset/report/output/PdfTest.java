package org.riskset.report.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.junit.jupiter.api.Test;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Svg;
import org.riskset.report.document.Document;
import org.riskset.report.document.Figure;
import org.riskset.report.document.FirstPage;
import org.riskset.report.institution.Institution;

@QuarkusTest
class PdfTest {
  /** Counts the red dots of a page whose chart has one red word. */
  private static long ink(int fontSize) throws IOException {
    Svg svg = new Svg(Svg.WIDTH);
    svg.paragraph(svg.span(), 20, "start", "WWWWWWWW", new Lettering(fontSize, false, "#ff0000"));
    Figure figure =
        Figure.of(new Document.Caption("Figure", 1, "", false), svg.finish("", 60), "", "");
    FirstPage page =
        new FirstPage(Institution.NONE, "", "T", "", "", List.of(), "", List.of(), figure, "");
    try (PDDocument pdf = Loader.loadPDF(Pdf.of(new Document("en", page, "", List.of(), "")))) {
      BufferedImage image = new PDFRenderer(pdf).renderImage(0, 3);
      return Arrays.stream(
              image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
          .filter(colour -> colour == 0xffff0000)
          .count();
    }
  }

  /** Ink goes with the square of the size, and (12/13)² is 0.85. */
  @Test
  void aChartsSmallLettersAreDrawnAtTheirSize() throws IOException {
    assertThat((double) ink(12) / ink(13)).isBetween(0.6, 1.0);
  }
}
