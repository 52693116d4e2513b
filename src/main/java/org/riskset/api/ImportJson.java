package org.riskset.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.riskset.cohort.Words;
import org.riskset.intake.ImportReport;
import org.riskset.intake.Problem;
import org.riskset.log.Json;

/** An import's report as JSON. */
final class ImportJson {
  private ImportJson() {}

  static ObjectNode write(ImportReport report) {
    ObjectNode json =
        Json.object()
            .put("position", report.position())
            .put("import", report.number())
            .put("rows", report.rows())
            .put("appended", report.appended())
            .put("enrolled", report.enrolled())
            .put("corrected", report.corrected())
            .put("problemCount", report.problemCount());
    ArrayNode problems = json.putArray("problems");
    report.problems().forEach(problem -> problems.add(write(problem)));
    ObjectNode skipped = json.putObject("skipped");
    report.skipped().forEach((reason, patients) -> skipped.put(Words.of(reason), patients));
    ArrayNode notes = json.putArray("notes");
    report.notes().forEach(note -> notes.add(note.toString()));
    return json;
  }

  static ObjectNode write(Problem problem) {
    return Json.object()
        .put("row", problem.row())
        .put("column", problem.column())
        .put("value", problem.value())
        .put("patient", problem.patient())
        .put("reason", Words.of(problem.reason()))
        .put("message", problem.message().toString());
  }
}
