package org.riskset.report.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.render.text.FormattedTable;
import org.riskset.report.definition.Section;
import org.riskset.report.document.ColumnWidths;
import org.riskset.report.document.Document;
import org.riskset.result.Table;

/** Cuts a section's tables to fit a page. */
final class Sheets {
  private static final int MOST_ROWS = 200;

  private final Section section;
  private final Presentation in;
  private final Numbering numbering;

  Sheets(Section section, Presentation in, Numbering numbering) {
    this.section = section;
    this.in = in;
    this.numbering = numbering;
  }

  List<Document.Sheet> all() {
    List<Document.Sheet> sheets = new ArrayList<>();
    AnalysisResult result = in.answer().result();
    if (section.shows(Section.RECENT)) {
      RecentPeriods.of(in, numbering).ifPresent(sheets::add);
    }
    for (Table table : in.answer().tables()) {
      if (section.shows(table.name())) {
        FormattedTable formatted = FormattedTable.of(result.printed(table, in), in, MOST_ROWS);
        if (!formatted.columns().isEmpty() && !formatted.rows().isEmpty()) {
          sheets.addAll(narrow(sheet(formatted), formatted.labels()));
        }
      }
    }
    return sheets;
  }

  private Document.Sheet sheet(FormattedTable table) {
    List<List<Document.Cell>> rows = new ArrayList<>();
    for (int row = 0; row < table.rows().size(); row++) {
      List<Document.Cell> cells = cells(table.rows().get(row), table.labels());
      String first = cells.get(0).text();
      if (table.labels() > 0 && row > 0 && first.equals(table.rows().get(row - 1).get(0))) {
        cells.set(0, new Document.Cell(first, Document.Cell.Kind.AGAIN, 0));
      }
      rows.add(cells);
    }
    return new Document.Sheet(
        numbering.table(new Subject(in).table(title(table))),
        cells(table.columns(), table.labels()),
        rows,
        table.more() == 0
            ? ""
            : in.language()
                .say(
                    Message.of(
                        "Rows not shown here: %s. The download has them all.", table.more())));
  }

  /** A table's own title, such as "Groups", says little without its section's. */
  private String title(FormattedTable table) {
    return section.title().equals(table.title())
        ? table.title()
        : section.title() + ": " + table.title();
  }

  private static List<Document.Cell> cells(List<String> texts, int labels) {
    return IntStream.range(0, texts.size())
        .mapToObj(
            i ->
                i < labels ? Document.Cell.words(texts.get(i)) : Document.Cell.figure(texts.get(i)))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Splits a table that is wider than the page into pieces, each with the label columns. */
  private List<Document.Sheet> narrow(Document.Sheet sheet, int labels) {
    int figures = sheet.columns().size() - labels;
    List<Document.Sheet> pieces = List.of(sheet);
    for (int count = 2;
        count <= figures && !pieces.stream().allMatch(ColumnWidths::fitsThePage);
        count++) {
      pieces = new ArrayList<>();
      for (int piece = 0; piece < count; piece++) {
        pieces.add(
            piece(
                sheet,
                labels,
                labels + figures * piece / count,
                labels + figures * (piece + 1) / count));
      }
    }
    return pieces;
  }

  private Document.Sheet piece(Document.Sheet sheet, int labels, int from, int to) {
    UnaryOperator<List<Document.Cell>> cut =
        cells ->
            Stream.concat(cells.stream().limit(labels), cells.subList(from, to).stream()).toList();
    return new Document.Sheet(
        from == labels
            ? sheet.caption()
            : sheet.caption().repeated(in.language().say(Message.of("Further columns."))),
        cut.apply(sheet.columns()),
        sheet.rows().stream().map(cut).toList(),
        sheet.note());
  }
}
