package org.riskset.report.output;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.poi.common.usermodel.PictureType;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.util.Units;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFRun;
import org.apache.poi.xwpf.usermodel.XWPFTable;
import org.apache.poi.xwpf.usermodel.XWPFTableRow;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTTblGrid;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTTblPr;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.STFldCharType;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.STTblLayoutType;
import org.riskset.render.svg.Png;
import org.riskset.report.document.Document;
import org.riskset.report.document.Figure;

/**
 * Adds paragraphs, fields, pictures and tables to a Word file, in the styles of {@code
 * word-styles.xml}.
 */
final class WordWriter {
  private static final int TWIPS_IN_A_POINT = 20;

  private final XWPFDocument file;

  /** The main chart appears twice, and is drawn once. */
  private final Map<String, byte[]> drawn = new HashMap<>();

  WordWriter(XWPFDocument file) {
    this.file = file;
  }

  /** Removes the characters that XML cannot hold. */
  static String clean(String text) {
    return text.replaceAll("[\\p{Cc}\\uFFFE\\uFFFF]", " ");
  }

  static void text(XWPFRun run, String text) {
    String[] lines = text.split("\n", -1);
    for (int index = 0; index < lines.length; index++) {
      if (index > 0) {
        run.addBreak();
      }
      run.setText(clean(lines[index]));
    }
  }

  @CanIgnoreReturnValue
  XWPFParagraph paragraph(String style, String text) {
    return fill(file.createParagraph(), style, text);
  }

  @CanIgnoreReturnValue
  static XWPFParagraph fill(XWPFParagraph paragraph, String style, String text) {
    paragraph.setStyle(style);
    if (!text.isEmpty()) {
      text(paragraph.createRun(), text);
    }
    return paragraph;
  }

  /** Writes a field, with the text that stands until it is updated. */
  static void field(Supplier<XWPFRun> runs, String instruction, String text) {
    beginField(runs, instruction);
    runs.get().setText(text);
    endField(runs);
  }

  static void beginField(Supplier<XWPFRun> runs, String instruction) {
    runs.get().getCTR().addNewFldChar().setFldCharType(STFldCharType.BEGIN);
    runs.get().getCTR().addNewInstrText().setStringValue(instruction);
    runs.get().getCTR().addNewFldChar().setFldCharType(STFldCharType.SEPARATE);
  }

  static void endField(Supplier<XWPFRun> runs) {
    runs.get().getCTR().addNewFldChar().setFldCharType(STFldCharType.END);
  }

  /**
   * A caption's number is a field, so that it follows an editor's changes, unless it repeats one.
   */
  @CanIgnoreReturnValue
  XWPFParagraph caption(Document.Caption caption) {
    XWPFParagraph paragraph = paragraph("Caption", "");
    Supplier<XWPFRun> bold =
        () -> {
          XWPFRun run = paragraph.createRun();
          run.setBold(true);
          return run;
        };
    if (!caption.again()) {
      bold.get().setText(caption.kind() + " ");
      field(bold, "SEQ " + caption.kind() + " \\* ARABIC", "" + caption.number());
      bold.get().setText(".");
    } else {
      bold.get().setText(caption.label());
    }
    text(paragraph.createRun(), " " + caption.text());
    return paragraph;
  }

  void figure(Figure figure) {
    picture(
        paragraph("Figure", ""),
        drawn.computeIfAbsent(figure.svg(), Png::of),
        figure.caption().text() + " " + figure.description(),
        figure.width(),
        figure.height());
    caption(figure.caption());
  }

  /** Adds a picture with its alternative text, at a size in points. */
  static void picture(
      XWPFParagraph paragraph, byte[] png, String description, double width, double height) {
    XWPFRun run = paragraph.createRun();
    try {
      run.addPicture(
          new ByteArrayInputStream(png),
          PictureType.PNG,
          "",
          Units.toEMU(width),
          Units.toEMU(height));
    } catch (IOException | InvalidFormatException impossible) {
      throw new IllegalStateException(impossible);
    }
    run.getCTR().getDrawingArray(0).getInlineArray(0).getDocPr().setDescr(clean(description));
  }

  /** Adds an empty table, whose columns have these widths in points. */
  XWPFTable table(String style, int rows, double[] widths) {
    XWPFTable table = file.createTable(rows, widths.length);
    int[] twips =
        Arrays.stream(widths).mapToInt(width -> (int) (TWIPS_IN_A_POINT * width)).toArray();
    CTTblPr properties = table.getCTTbl().getTblPr();
    properties.unsetTblBorders();
    properties.addNewTblLayout().setType(STTblLayoutType.FIXED);
    table.setStyleID(style);
    table.setWidth(Arrays.stream(twips).sum());
    CTTblGrid grid = CTTblGrid.Factory.newInstance();
    Arrays.stream(twips).forEach(width -> grid.addNewGridCol().setW(width));
    table.getCTTbl().setTblGrid(grid);
    for (XWPFTableRow row : table.getRows()) {
      row.setCantSplitRow(true);
      for (int column = 0; column < twips.length; column++) {
        row.getCell(column).setWidth("" + twips[column]);
      }
    }
    return table;
  }

  static XWPFParagraph in(XWPFTable table, int row, int column) {
    return table.getRow(row).getCell(column).getParagraphs().get(0);
  }
}
