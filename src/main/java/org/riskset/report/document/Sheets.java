package org.riskset.report.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.render.text.FormattedTable;
import org.riskset.render.text.Steps;
import org.riskset.report.definition.Section;
import org.riskset.result.Table;

/** A section's tables, cut to the size of a page. */
final class Sheets {
  private static final int MOST_ROWS = 200;
  private static final int MOST_STEPS = 30;
  private static final int MOST_COLUMNS = 10;

  private Sheets() {}

  static List<Document.Sheet> of(Section section, Answer answer, Language language) {
    List<Document.Sheet> sheets = new ArrayList<>();
    if (section.shows(Section.RECENT)) {
      RecentPeriods.of(answer, language).ifPresent(sheets::add);
    }
    for (Table table : answer.tables()) {
      if (section.shows(table.name())) {
        boolean steps =
            answer.fields().at("/groups").findValue("numbersAtRisk") != null
                && table.columns().contains("time")
                && table.rows().size() > MOST_STEPS
                && !answer.parameters().path("times").isArray();
        FormattedTable shown =
            FormattedTable.of(steps ? atRoundTimes(table, answer) : table, language, MOST_ROWS);
        String caption = shown.title().equals(section.title()) ? "" : shown.title();
        sheets.addAll(
            shown.columns().isEmpty()
                ? List.of()
                : narrow(sheet(caption, shown, answer, language)));
      }
    }
    return sheets;
  }

  /** A long curve, at the times under its chart's axis. */
  private static Table atRoundTimes(Table table, Answer answer) {
    ObjectNode thinned = Json.object();
    ArrayNode rows = thinned.putArray("rows");
    for (JsonNode group : answer.fields().path("groups")) {
      for (JsonNode curve :
          table.name().equals("competing") ? group.path("competing") : List.of(group)) {
        for (JsonNode round : group.path("numbersAtRisk")) {
          Steps.rowAt(curve.path("table"), round.path("time").asDouble())
              .ifPresent(
                  index -> {
                    ObjectNode row =
                        rows.addObject()
                            .put("group", group.path("group").asText())
                            .put("outcome", curve.path("outcome").textValue());
                    Stream.of("time", "atRisk").forEach(name -> row.set(name, round.get(name)));
                    Stream.of("estimate", "lower", "upper")
                        .forEach(name -> row.set(name, curve.get("table").get(index).get(name)));
                  });
        }
      }
    }
    return new Table.Source("rows", table.title()).in(thinned).orElseThrow();
  }

  private static Document.Sheet sheet(
      String caption, FormattedTable shown, Answer answer, Language language) {
    List<List<Document.Cell>> rows = new ArrayList<>();
    for (int row = 0; row < shown.rows().size(); row++) {
      List<Document.Cell> cells = new ArrayList<>();
      for (int column = 0; column < shown.columns().size(); column++) {
        String text = shown.rows().get(row).get(column);
        boolean repeated =
            column == 0
                && shown.labels() > 0
                && row > 0
                && text.equals(shown.rows().get(row - 1).get(0));
        cells.add(
            column < shown.labels()
                ? new Document.Cell(text, repeated ? "words again" : "words")
                : Document.Cell.figure(text));
      }
      if (shown.name().equals("categories")) {
        JsonNode patients = answer.fields().get("categories").get(row).path("patients");
        cells.add(
            Math.min(cells.size(), shown.labels() + 1),
            Document.Cell.figure(
                language.percent(
                    patients.asDouble(Double.NaN) / answer.fields().path("patients").asDouble())));
      }
      rows.add(cells);
    }
    List<Document.Cell> columns =
        new ArrayList<>(
            IntStream.range(0, shown.columns().size())
                .mapToObj(
                    i ->
                        i < shown.labels()
                            ? Document.Cell.words(shown.columns().get(i))
                            : Document.Cell.figure(shown.columns().get(i)))
                .toList());
    if (shown.name().equals("categories")) {
      columns.add(
          Math.min(columns.size(), shown.labels() + 1),
          Document.Cell.figure(language.word("share")));
    }
    return new Document.Sheet(
        caption,
        columns,
        rows,
        shown.more() == 0
            ? ""
            : language.say(
                Message.of("Rows not shown here: %s. The download has them all.", shown.more())));
  }

  /** A wide table as several, each of which repeats the columns that name the rows. */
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
