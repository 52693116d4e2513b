package org.riskset.report.issue;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.poi.xwpf.extractor.XWPFWordExtractor;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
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
      case "docx" -> ofWord(reply.response().body());
      default ->
          reply
              .text()
              .replaceAll("(?s)<style.*?</style>|<[^>]*>", " ")
              .replace("&lt;", "<")
              .replace("&gt;", ">")
              .replace("&amp;", "&");
    };
  }

  private static String ofPdf(byte[] file) throws IOException {
    try (PDDocument pdf = Loader.loadPDF(file)) {
      return new PDFTextStripper().getText(pdf);
    }
  }

  /** The text of each page of a PDF, from the top down. */
  static List<String> pages(byte[] file) throws IOException {
    try (PDDocument pdf = Loader.loadPDF(file)) {
      PDFTextStripper stripper = new PDFTextStripper();
      stripper.setSortByPosition(true);
      stripper.setPageEnd("\f");
      return List.of(stripper.getText(pdf).split("\f", -1));
    }
  }

  /** With the pictures' alternative texts, which a reader can see too. */
  private static String ofWord(byte[] file) throws IOException {
    try (XWPFDocument word = new XWPFDocument(new ByteArrayInputStream(file));
        XWPFWordExtractor extractor = new XWPFWordExtractor(word)) {
      return extractor.getText()
          + Pattern.compile("descr=\"([^\"]*)")
              .matcher(word.getDocument().xmlText())
              .results()
              .map(found -> found.group(1))
              .collect(Collectors.joining(" "));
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
