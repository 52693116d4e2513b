package org.riskset.report.output;

import java.util.Arrays;
import java.util.List;
import org.apache.poi.xwpf.usermodel.XWPFTable;
import org.apache.poi.xwpf.usermodel.XWPFTableCell;
import org.riskset.report.document.FirstPage;
import org.riskset.report.document.Paper;
import org.riskset.report.institution.Logo;

/** Writes the first page of a Word file. */
final class WordFirstPage {
  private static final double BESIDE_LOGO = 10;

  private final FirstPage page;
  private final WordWriter out;

  WordFirstPage(FirstPage page, WordWriter out) {
    this.page = page;
    this.out = out;
  }

  void write() {
    if (page.hasLetterhead()) {
      letterhead();
      out.paragraph("Gap", "");
    }
    out.paragraph(page.hasLongTitle() ? "LongTitle" : "Title", page.title());
    out.paragraph("Subtitle", page.subtitle());
    out.paragraph("Subtitle", page.dateline());
    page.rows().forEach(this::tiles);
    if (!page.source().isEmpty()) {
      out.paragraph("Note", page.source());
    }
    for (FirstPage.Passage passage : page.passages()) {
      out.paragraph("FirstPageHeading", passage.title());
      passage.paragraphs().forEach(text -> out.paragraph("Normal", text));
    }
    if (page.figure() != null) {
      out.figure(page.figure());
    }
    if (!page.notes().isEmpty()) {
      out.paragraph("Note", page.notes());
    }
  }

  private void letterhead() {
    Logo logo = page.institution().logo();
    String name = page.institution().name();
    double left = page.logoWidth() + BESIDE_LOGO;
    XWPFTable table =
        out.table(
            "Letterhead",
            1,
            logo == null ? new double[] {Paper.WIDTH} : new double[] {left, Paper.WIDTH - left});
    if (logo != null) {
      WordWriter.picture(
          WordWriter.fill(WordWriter.in(table, 0, 0), "Logo", ""),
          logo.png(),
          page.logoText(),
          page.logoWidth(),
          page.logoHeight());
    }
    WordWriter.fill(WordWriter.in(table, 0, logo == null ? 0 : 1), "Institution", name);
    table
        .getRow(0)
        .getTableCells()
        .forEach(cell -> cell.setVerticalAlignment(XWPFTableCell.XWPFVertAlign.CENTER));
  }

  private void tiles(List<FirstPage.Tile> tiles) {
    out.paragraph("Gap", "");
    double[] widths = new double[tiles.size()];
    Arrays.fill(widths, Paper.WIDTH / tiles.size());
    XWPFTable table = out.table("Tiles", 1, widths);
    for (int column = 0; column < tiles.size(); column++) {
      FirstPage.Tile tile = tiles.get(column);
      XWPFTableCell cell = table.getRow(0).getCell(column);
      WordWriter.fill(WordWriter.in(table, 0, column), "TileValue", tile.value());
      WordWriter.fill(cell.addParagraph(), "TileLabel", tile.label());
      if (!tile.change().isEmpty()) {
        WordWriter.fill(cell.addParagraph(), "TileChange", tile.change());
      }
    }
  }
}
