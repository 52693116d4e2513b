package org.riskset.intake.preview;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Words;
import org.riskset.format.Line;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.propose.Proposal;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;
import org.riskset.json.Json;

/** A preview as the API gives it. */
final class PreviewJson {
  private static final int SHOWN_ROWS = 10;
  private static final int MOST_VALUES = 50;

  private PreviewJson() {}

  static ObjectNode write(Preview preview) {
    Proposal proposal = preview.proposal().orElseThrow(preview::undecodable);
    FileProfile file = proposal.file();
    ObjectNode json = Json.object().put("rowCount", file.rows());
    file.sheet().columns().forEach(json.putArray("columns")::add);
    ArrayNode first = json.putArray("rows");
    for (Line line : file.sample().stream().limit(SHOWN_ROWS).toList()) {
      ArrayNode cells = first.addArray();
      file.columns().forEach(column -> cells.add(line.cell(column.index())));
    }
    ArrayNode contents = json.putArray("contents");
    file.columns()
        .forEach(
            column ->
                describe(column, contents.addObject())
                    .put("kind", Words.of(column.kind()))
                    .put("blank", column.blank()));
    file.sheet().sheets().forEach(json.putArray("sheets")::add);
    json.set("definition", preview.cohort.json());
    json.set("mapping", proposal.mapping());
    ArrayNode questions = json.putArray("questions");
    ArrayNode decisions = json.putArray("decisions");
    preview
        .interview
        .decisions()
        .forEach(
            decision -> write(decision, (decision.isOpen() ? questions : decisions).addObject()));
    ArrayNode unused = json.putArray("unused");
    proposal
        .unused()
        .forEach(
            (column, why) ->
                unused.addObject().put("column", column.name()).put("reason", why.toString()));
    ArrayNode notes = json.putArray("notes");
    Stream.concat(file.notes().stream(), proposal.notes().stream())
        .forEach(note -> notes.add(note.toString()));
    json.set(
        "trial",
        preview
            .trial()
            .map(report -> report.json().remove(List.of("position", "import", "corrected")))
            .orElse(null));
    return json;
  }

  @CanIgnoreReturnValue
  private static ObjectNode describe(Column column, ObjectNode json) {
    ArrayNode values = json.put("column", column.name()).putArray("values");
    if (column.hasAtMost(MOST_VALUES)) {
      column
          .counts()
          .forEach((value, rows) -> values.addObject().put("value", value).put("rows", rows));
    }
    return json;
  }

  private static void write(Interview.Decision decision, ObjectNode json) {
    Question question = decision.question();
    json.put("id", question.id())
        .put("about", question.about())
        .put("message", question.message().toString());
    if (question.column() == null) {
      json.putNull("column");
    } else {
      describe(question.column(), json);
    }
    ArrayNode choices = json.putArray("choices");
    for (Choice choice : question.choices()) {
      choices
          .addObject()
          .put("value", choice.value())
          .put("label", choice.label().toString())
          .put("detail", choice.detail() == null ? null : choice.detail().toString());
    }
    if (!decision.isOpen()) {
      json.put("answer", decision.answer());
    }
  }
}
