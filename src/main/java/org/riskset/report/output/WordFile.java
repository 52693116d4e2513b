package org.riskset.report.output;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import org.apache.poi.wp.usermodel.HeaderFooterType;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFHyperlinkRun;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFRun;
import org.apache.poi.xwpf.usermodel.XWPFStyles;
import org.apache.xmlbeans.XmlCursor;
import org.apache.xmlbeans.XmlException;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTBookmark;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTHyperlink;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTPageMar;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTPageSz;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTSectPr;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.StylesDocument;
import org.riskset.report.document.Document;

/** Writes a document as a Word file, whose text, headings and tables can be edited. */
final class WordFile {
  /** A4 and its margins, in twentieths of a point. */
  private static final int PAGE_WIDTH = 11906;

  private static final int PAGE_HEIGHT = 16838;
  private static final int MARGIN = 1020;
  private static final int BOTTOM_MARGIN = 1134;
  private static final int TO_HEADER = 480;

  /** The first version of Word that does not open the file in its compatibility mode. */
  private static final String WORD_2013 = "15";

  private static final String NAMESPACE =
      "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

  private final Document document;
  private final XWPFDocument file;
  private final WordWriter out;

  private WordFile(Document document, XWPFDocument file) {
    this.document = document;
    this.file = file;
    this.out = new WordWriter(file);
  }

  static byte[] of(Document document) throws IOException {
    try (XWPFDocument file = new XWPFDocument()) {
      new WordFile(document, file).write();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      file.write(bytes);
      return bytes.toByteArray();
    }
  }

  private void write() throws IOException {
    describe();
    new WordFirstPage(document.first(), out).write();
    contents();
    for (int index = 0; index < document.blocks().size(); index++) {
      block(document.blocks().get(index), index);
    }
    out.paragraph("Note", ""); // Word needs a paragraph after the last table
    margins();
  }

  private void describe() throws IOException {
    try (InputStream in = requireNonNull(WordFile.class.getResourceAsStream("/word-styles.xml"))) {
      XWPFStyles styles = file.createStyles();
      styles.setStyles(StylesDocument.Factory.parse(in).getStyles());
      styles.setSpellingLanguage(languageTag());
    } catch (XmlException malformed) {
      throw new IllegalStateException(malformed);
    }
    var properties = file.getProperties().getCoreProperties();
    properties.setTitle(WordWriter.clean(document.first().title()));
    properties.setCreator(WordWriter.clean(document.first().institution().name()));
    properties.getUnderlyingProperties().setLanguageProperty(languageTag());
    file.getProperties().getExtendedProperties().setApplication("Riskset");
    leaveCompatibilityMode();
  }

  /** POI's small jar of schemas has no class for this setting. */
  private void leaveCompatibilityMode() {
    try (XmlCursor cursor = file.getSettings().getCTSettings().newCursor()) {
      cursor.toEndToken();
      cursor.beginElement("compat", NAMESPACE);
      cursor.beginElement("compatSetting", NAMESPACE);
      cursor.insertAttributeWithValue("name", NAMESPACE, "compatibilityMode");
      cursor.insertAttributeWithValue("uri", NAMESPACE, "http://schemas.microsoft.com/office/word");
      cursor.insertAttributeWithValue("val", NAMESPACE, WORD_2013);
    }
  }

  /** Word chooses a dictionary by country, and takes plain Portuguese for Brazil's. */
  private String languageTag() {
    return switch (document.language()) {
      case "en" -> "en-GB";
      case "pt" -> "pt-PT";
      default -> document.language();
    };
  }

  /** Sets the page, with a header and a footer. The first page has its letterhead instead. */
  private void margins() {
    XWPFParagraph header = file.createHeader(HeaderFooterType.DEFAULT).createParagraph();
    header.setStyle("Header");
    WordWriter.text(header.createRun(), document.first().institution().name());
    file.createHeader(HeaderFooterType.FIRST).createParagraph().setStyle("Header");
    for (HeaderFooterType type : List.of(HeaderFooterType.FIRST, HeaderFooterType.DEFAULT)) {
      XWPFParagraph footer = file.createFooter(type).createParagraph();
      footer.setStyle("Footer");
      WordWriter.text(footer.createRun(), document.footer());
      footer.createRun().addTab();
      WordWriter.field(footer::createRun, "PAGE", "1");
      footer.createRun().setText(" / ");
      WordWriter.field(footer::createRun, "NUMPAGES", "");
    }
    CTSectPr section = file.getDocument().getBody().getSectPr();
    CTPageSz size = section.addNewPgSz();
    size.setW(PAGE_WIDTH);
    size.setH(PAGE_HEIGHT);
    CTPageMar margins = section.addNewPgMar();
    margins.setTop(MARGIN);
    margins.setLeft(MARGIN);
    margins.setRight(MARGIN);
    margins.setBottom(BOTTOM_MARGIN);
    margins.setHeader(TO_HEADER);
    margins.setFooter(TO_HEADER);
    margins.setGutter(0);
  }

  /**
   * Writes a field for the contents, already filled with links. Only the program that lays the file
   * out knows the pages, so their numbers are fields that it fills in.
   */
  private void contents() {
    out.paragraph("TOCHeading", document.contents());
    List<Document.Block> blocks = document.blocks();
    for (int index = 0; index < blocks.size(); index++) {
      XWPFParagraph entry = out.paragraph("TOC1", "");
      if (index == 0) {
        WordWriter.beginField(entry::createRun, "TOC \\o \"1-1\" \\h \\z");
      }
      CTHyperlink link = entry.getCTP().addNewHyperlink();
      link.setAnchor(bookmark(index));
      Supplier<XWPFRun> linked = () -> new XWPFHyperlinkRun(link, link.addNewR(), entry);
      WordWriter.text(linked.get(), blocks.get(index).title());
      linked.get().addTab();
      WordWriter.field(linked, "PAGEREF " + bookmark(index) + " \\h", "");
      if (index == blocks.size() - 1) {
        WordWriter.endField(entry::createRun);
      }
    }
  }

  private static String bookmark(int block) {
    return "_Toc" + (100_000 + block);
  }

  private void block(Document.Block block, int index) {
    XWPFParagraph heading = out.paragraph("Heading1", "");
    CTBookmark mark = heading.getCTP().addNewBookmarkStart();
    mark.setId(BigInteger.valueOf(index));
    mark.setName(bookmark(index));
    WordWriter.text(heading.createRun(), block.title());
    heading.getCTP().addNewBookmarkEnd().setId(BigInteger.valueOf(index));
    for (Document.Paragraph own : block.paragraphs()) {
      XWPFParagraph paragraph =
          out.paragraph(
              own.source() == Document.Paragraph.Source.WARNING ? "Warning" : "Normal", own.text());
      if (block.isLedByFigure() || block.isLedBySheet()) {
        paragraph.setKeepNext(true);
      }
    }
    if (block.figure() != null) {
      out.figure(block.figure());
    }
    WordTables tables = new WordTables(out);
    block.sheets().forEach(tables::sheet);
    if (!block.lines().isEmpty()) {
      tables.lines(block.lines());
    }
  }
}
