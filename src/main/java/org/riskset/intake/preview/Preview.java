package org.riskset.intake.preview;

import static org.riskset.cohort.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.riskset.cohort.Message;
import org.riskset.cohort.Words;
import org.riskset.intake.Importer;
import org.riskset.intake.sheet.DateReader;
import org.riskset.intake.sheet.Format;
import org.riskset.intake.sheet.Line;
import org.riskset.intake.sheet.Sheet;
import org.riskset.log.Fields;
import org.riskset.log.Json;

/** A file's columns and first rows, with what they suggest. Nothing is stored. */
public final class Preview {
  private static final int SHOWN = 10;

  /** Enough rows to tell how a patient's rows relate. */
  private static final int SAMPLED = 2000;

  final Sheet sheet;
  final Format format;
  final List<Column> columns = new ArrayList<>();
  final List<Line> sample = new ArrayList<>();
  private final DateReader dates;
  private int rows;

  private Preview(Path file, Format format) {
    this.format = format;
    sheet = Sheet.open(file, format, List.of());
    dates = new DateReader(sheet, format, ZoneOffset.UTC);
    sheet.columns().forEach(name -> columns.add(new Column(name, columns.size())));
    sheet.forEach(this::see);
  }

  private void see(Line line) {
    rows++;
    if (sheet.misfit(line) == null) {
      if (sample.size() < SAMPLED) {
        sample.add(line);
      }
      columns.forEach(column -> column.see(line.cell(column.index), format, dates));
    }
  }

  public static ObjectNode of(Path file, String fileName, JsonNode format) {
    return Importer.reading(
        () ->
            new Preview(file, Format.read(Fields.nested(format, "format")))
                .describe(fileName, format));
  }

  private ObjectNode describe(String fileName, JsonNode given) {
    ObjectNode json = Json.object().put("rowCount", rows);
    sheet.columns().forEach(json.putArray("columns")::add);
    ArrayNode first = json.putArray("rows");
    for (Line line : sample.subList(0, Math.min(SHOWN, sample.size()))) {
      ArrayNode cells = first.addArray();
      columns.forEach(column -> cells.add(line.cell(column.index)));
    }
    ArrayNode kinds = json.putArray("contents");
    columns.forEach(column -> kinds.add(describe(column)));
    sheet.sheets().forEach(json.putArray("sheets")::add);
    Proposal proposal = new Proposal(this, fileName);
    if (!given.isEmpty()) {
      proposal.mapping.set("format", given);
    }
    askAboutDates(proposal);
    json.set("definition", proposal.definition);
    json.set("mapping", proposal.mapping);
    json.set("questions", proposal.questions);
    ArrayNode notes = json.putArray("notes");
    sheet.notes().forEach(note -> notes.add(note.toString()));
    return json;
  }

  static ObjectNode describe(Column column) {
    ObjectNode json =
        Json.object()
            .put("column", column.name)
            .put("kind", Words.of(column.kind()))
            .put("blank", column.blank);
    ArrayNode values = json.putArray("values");
    if (column.hasAtMost(Proposal.MOST_LEVELS)) {
      column
          .levels()
          .forEach(
              value ->
                  values.addObject().put("value", value).put("rows", column.values.get(value)));
    }
    return json;
  }

  private void askAboutDates(Proposal proposal) {
    List<Column> dated =
        columns.stream().filter(column -> column.kind() == Column.Kind.DATE).toList();
    if (!dated.isEmpty()) {
      sheet.forEach(line -> dated.forEach(column -> dates.survey(line, column.index)));
    }
    dates
        .doubt()
        .ifPresent(
            cell ->
                proposal.ask(
                    "dates",
                    columns.get(cell.column()),
                    Message.of(
                        "Is %s day-first or month-first? Set format.dates to dmy, mdy or ymd.",
                        quote(cell.line().cell(cell.column())))));
  }
}
