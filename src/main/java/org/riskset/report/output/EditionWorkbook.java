package org.riskset.report.output;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.format.xlsx.WorkbookOutput;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.render.text.AnswerSummary;
import org.riskset.render.text.CellLabels;
import org.riskset.report.definition.AuthorText;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.HeadlineChanges;
import org.riskset.report.layout.ChangesSection;
import org.riskset.report.layout.Imprint;
import org.riskset.result.Table;
import org.riskset.result.Warning;

/**
 * Writes an edition as a workbook: a cover sheet, the changes, and each section's tables in full
 * and unrounded.
 */
final class EditionWorkbook {
  private final Edition edition;
  private final Language language;
  private final WorkbookOutput output;

  private EditionWorkbook(Edition edition, OutputStream out) {
    this.edition = edition;
    this.language = edition.report().language();
    this.output = new WorkbookOutput(out);
  }

  static byte[] of(Edition edition, boolean masked) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    EditionWorkbook workbook = new EditionWorkbook(edition, out);
    workbook.cover(masked);
    if (edition.since() != null) {
      workbook.changes(edition.since());
    }
    for (int index = 0; index < edition.parts().size(); index++) {
      workbook.tables(index);
    }
    workbook.output.close();
    return out.toByteArray();
  }

  private void line(String label, String text) {
    output.row(List.of(new TextNode(label), new TextNode(text)));
  }

  private void cover(boolean masked) throws IOException {
    output.sheet(
        language.say(Message.of("Edition")),
        List.of(edition.report().title(), edition.head().definition().name()));
    Imprint.of(edition, masked).forEach(line -> line(line.label(), line.value()));
    if (!edition.comment().isEmpty()) {
      line(language.say(Message.of("Comment")), edition.comment());
    }
    line(language.say(Message.of("Methods")), edition.methods());
    for (int index = 0; index < edition.parts().size(); index++) {
      Edition.Part part = edition.parts().get(index);
      line((index + 1) + ". " + part.section().title(), part.section().analysis());
      AuthorText.paragraphs(part.section().text()).forEach(text -> line("", text));
      if (part.answer() != null) {
        AnswerSummary.reading(part.answer(), language).forEach(sentence -> line("", sentence));
      }
      Stream<Message> remarks =
          part.answer() == null
              ? Stream.ofNullable(part.problem())
              : part.answer().warnings().stream().map(Warning::message);
      remarks.forEach(remark -> line("", language.say(remark)));
    }
  }

  private void changes(HeadlineChanges since) throws IOException {
    output.sheet(
        language.say(ChangesSection.TITLE),
        Stream.concat(Stream.of("§"), ChangesSection.columns(since).stream().map(language::say))
            .toList());
    for (HeadlineChanges.Change c : since.changes()) {
      output.row(
          Stream.concat(
                  Stream.of(Json.number(c.is().section() + 1), new TextNode(c.label())),
                  DoubleStream.of(
                          c.previous(),
                          c.value(),
                          c.value() - c.previous(),
                          c.followUp(),
                          c.late(),
                          c.corrections(),
                          c.method())
                      .limit(ChangesSection.columns(since).size() - 1L)
                      .mapToObj(Json::number))
              .toList());
    }
  }

  /**
   * Writes the tables that a section shows. If it shows none, writes them all, so that its numbers
   * are still available.
   */
  private void tables(int index) throws IOException {
    Edition.Part part = edition.parts().get(index);
    List<Table> all = part.answer() == null ? List.of() : part.answer().tables();
    List<Table> shown = all.stream().filter(table -> part.section().shows(table.name())).toList();
    if (all.isEmpty()) {
      return;
    }
    CellLabels labels = new CellLabels(new Presentation(requireNonNull(part.answer()), language));
    int number = 0;
    for (Table table : shown.isEmpty() ? all : shown) {
      if (!table.rows().isEmpty()) {
        output.sheet(
            (index + 1) + "." + ++number + " " + language.say(table.title()),
            table.columnNames(),
            table.columns().stream().map(labels::heading).toList());
        table.rows().forEach(row -> output.row(labelled(table, row, labels)));
      }
    }
  }

  private static List<JsonNode> labelled(Table table, List<JsonNode> row, CellLabels labels) {
    List<JsonNode> cells = new ArrayList<>();
    for (JsonNode cell : row) {
      cells.add(cell.isTextual() ? new TextNode(labels.text(table, row, cells.size())) : cell);
    }
    return cells;
  }
}
