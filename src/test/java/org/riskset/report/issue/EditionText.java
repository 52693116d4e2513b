package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Objects;
import java.util.StringJoiner;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.riskset.Client;

/** The words and numbers that a reader sees in a document. */
public final class EditionText {
  private EditionText() {}

  public static String of(Client.Reply reply, String format) throws IOException {
    assertThat(reply.status()).as(reply::text).isEqualTo(200);
    return switch (format) {
      case "pdf" -> ofPdf(reply.response().body());
      case "xlsx" -> ofWorkbook(reply.response().body());
      default -> reply.text().replaceAll("<[^>]*>", " ");
    };
  }

  private static String ofPdf(byte[] file) throws IOException {
    try (PDDocument pdf = Loader.loadPDF(file)) {
      return new PDFTextStripper().getText(pdf);
    }
  }

  private static String ofWorkbook(byte[] file) throws IOException {
    try (ReadableWorkbook book = new ReadableWorkbook(new ByteArrayInputStream(file))) {
      StringJoiner cells = new StringJoiner(" ");
      for (var sheet : book.getSheets().toList()) {
        sheet
            .read()
            .forEach(
                row ->
                    row.stream()
                        .filter(Objects::nonNull)
                        .forEach(cell -> cells.add(cell.getText())));
      }
      return cells.toString();
    }
  }
}
