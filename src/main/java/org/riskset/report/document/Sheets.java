package org.riskset.report.document;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.text.FormattedTable;
import org.riskset.report.definition.Section;
import org.riskset.result.Table;

/** Cuts a section's tables to fit a page. */
final class Sheets {
  private static final int MOST_ROWS = 200;

  private static final int MOST_COLUMNS = 10;

  private Sheets() {}

  static List<Document.Sheet> of(Section section, Answer answer, Language language) {
    List<Document.Sheet> sheets = new ArrayList<>();
    Presentation in = new Presentation(answer, language);
    AnalysisResult result = answer.result();
    if (section.shows(Section.RECENT)) {
      RecentPeriods.of(result, in).ifPresent(sheets::add);
    }
    for (Table table : answer.tables()) {
      if (section.shows(table.name())) {

        FormattedTable formatted = FormattedTable.of(result.printed(table, in), in, MOST_ROWS);
        String caption = formatted.title().equals(section.title()) ? "" : formatted.title();
        sheets.addAll(
            formatted.columns().isEmpty()
                ? List.of()
                : narrow(sheet(caption, formatted, language)));
      }
    }
    return sheets;
  }

  private static Document.Sheet sheet(String caption, FormattedTable formatted, Language language) {
    List<List<Document.Cell>> rows = new ArrayList<>();
    for (int row = 0; row < formatted.rows().size(); row++) {
      List<Document.Cell> cells = new ArrayList<>();
      for (int column = 0; column < formatted.columns().size(); column++) {
        String text = formatted.rows().get(row).get(column);
        boolean repeated =
            column == 0
                && formatted.labels() > 0
                && row > 0
                && text.equals(formatted.rows().get(row - 1).get(0));
        cells.add(
            column < formatted.labels()
                ? new Document.Cell(text, repeated ? "words again" : "words")
                : Document.Cell.figure(text));
      }
      rows.add(cells);
    }
    List<Document.Cell> columns =
        IntStream.range(0, formatted.columns().size())
            .mapToObj(
                i ->
                    i < formatted.labels()
                        ? Document.Cell.words(formatted.columns().get(i))
                        : Document.Cell.figure(formatted.columns().get(i)))
            .toList();
    return new Document.Sheet(
        caption,
        columns,
        rows,
        formatted.more() == 0
            ? ""
            : language.say(
                Message.of(
                    "Rows not shown here: %s. The download has them all.", formatted.more())));
  }

  /** Splits a wide table into several, each of which repeats the label columns. */
  private static List<Document.Sheet> narrow(Document.Sheet sheet) {
    int labels =
        (int) sheet.columns().stream().takeWhile(cell -> cell.style().equals("words")).count();
    int figures = sheet.columns().size() - labels;
    int pieces =
        Math.max(1, (int) Math.ceil((double) figures / Math.max(1, MOST_COLUMNS - labels)));
    return IntStream.range(0, pieces)
        .mapToObj(
            piece -> {
              UnaryOperator<List<Document.Cell>> cut =
                  cells ->
                      Stream.concat(
                              cells.stream().limit(labels),
                              cells
                                  .subList(
                                      labels + figures * piece / pieces,
                                      labels + figures * (piece + 1) / pieces)
                                  .stream())
                          .toList();
              return new Document.Sheet(
                  sheet.caption() + (pieces > 1 ? " (" + (piece + 1) + "/" + pieces + ")" : ""),
                  cut.apply(sheet.columns()),
                  sheet.rows().stream().map(cut).toList(),
                  sheet.note());
            })
        .toList();
  }
}
