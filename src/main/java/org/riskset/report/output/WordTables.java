package org.riskset.report.output;

import java.util.List;
import org.apache.poi.xwpf.usermodel.ParagraphAlignment;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFTable;
import org.apache.poi.xwpf.usermodel.XWPFTableCell;
import org.riskset.report.document.ColumnWidths;
import org.riskset.report.document.Document;
import org.riskset.report.document.Paper;

/** Writes a document's tables into a Word file. */
final class WordTables {
  /** The risk bands' colours, as in {@code document.css}. */
  private static final List<String> SHADES = List.of("FFF3C4", "FDD08A", "F59B6B", "A32B20");

  private static final double LABELS = 0.22;

  private final WordWriter out;

  WordTables(WordWriter out) {
    this.out = out;
  }

  void sheet(Document.Sheet sheet) {
    XWPFParagraph caption = out.caption(sheet.caption());
    caption.setKeepNext(true);
    caption.setSpacingBefore(160);
    XWPFTable table = out.table("Results", sheet.rows().size() + 1, ColumnWidths.of(sheet));
    table.getRow(0).setRepeatHeader(true);
    for (int column = 0; column < sheet.columns().size(); column++) {
      Document.Cell heading = sheet.columns().get(column);
      XWPFParagraph paragraph =
          WordWriter.fill(WordWriter.in(table, 0, column), "TableHeading", heading.text());
      paragraph.setAlignment(
          heading.isFigure() ? ParagraphAlignment.RIGHT : ParagraphAlignment.LEFT);
      table.getRow(0).getCell(column).setVerticalAlignment(XWPFTableCell.XWPFVertAlign.BOTTOM);
    }
    for (int row = 0; row < sheet.rows().size(); row++) {
      boolean keep = sheet.isShort() && (row < sheet.rows().size() - 1 || !sheet.note().isEmpty());
      for (int column = 0; column < sheet.columns().size(); column++) {
        cell(table.getRow(row + 1).getCell(column), sheet.rows().get(row).get(column), keep);
      }
    }
    if (!sheet.note().isEmpty()) {
      out.paragraph("Note", sheet.note());
    }
  }

  private static void cell(XWPFTableCell target, Document.Cell cell, boolean keepWithNext) {
    XWPFParagraph paragraph =
        WordWriter.fill(
            target.getParagraphs().get(0),
            cell.isFigure() ? "TableFigure" : "TableText",
            cell.text());
    if (keepWithNext) {
      paragraph.setKeepNext(true);
    }
    if (cell.shade() > 0) {
      target.setColor(SHADES.get(cell.shade() - 1));
    }
    if (cell.shade() == SHADES.size()) {
      paragraph.getRuns().forEach(run -> run.setColor("FFFFFF"));
    } else if (cell.kind() == Document.Cell.Kind.AGAIN) {
      paragraph.getRuns().forEach(run -> run.setColor("66727E"));
    }
  }

  void lines(List<Document.Line> lines) {
    XWPFTable table =
        out.table(
            "Details",
            lines.size(),
            new double[] {LABELS * Paper.WIDTH, (1 - LABELS) * Paper.WIDTH});
    for (int row = 0; row < lines.size(); row++) {
      WordWriter.fill(WordWriter.in(table, row, 0), "TableText", lines.get(row).label())
          .getRuns()
          .forEach(run -> run.setBold(true));
      WordWriter.fill(WordWriter.in(table, row, 1), "TableText", lines.get(row).value());
    }
  }
}
