package org.riskset.intake.result;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.json.Json;
import org.riskset.language.Language;

/**
 * What an import did or, in a dry run, would do.
 *
 * @param number the import's number, if it stored anything
 * @param enrolled the patients who are new to the cohort
 * @param corrected the events that it retracted or replaced
 * @param summary describes the file's patients who have no problem
 * @param readBack present only in a dry run
 */
public record ImportReport(
    long position,
    @Nullable Integer number,
    int rows,
    long appended,
    int enrolled,
    int corrected,
    Problems problems,
    List<Message> notes,
    FileSummary summary,
    @Nullable ReadBack readBack) {

  /**
   * A file's problems.
   *
   * @param count may be more than are listed
   * @param skipped the patients left out, each under their first problem's reason
   */
  public record Problems(
      List<Problem> listed,
      int count,
      List<Causes.Cause> causes,
      Map<Problem.Reason, Integer> skipped) {}

  /** Makes the report for a file that could not be read at all. */
  static ImportReport of(List<Problem> faults) {
    Problems problems = new Problems(faults, faults.size(), Causes.of(faults), Map.of());
    return new ImportReport(0, null, 0, 0, 0, 0, problems, List.of(), FileSummary.EMPTY, null);
  }

  /** Returns this report as it is when the problems cause the whole file to be refused. */
  public ImportReport refused() {
    Problems all = new Problems(problems.listed(), problems.count(), problems.causes(), Map.of());
    return new ImportReport(position, null, rows, 0, 0, 0, all, notes, summary, readBack);
  }

  public ObjectNode json() {
    return json(Language.EN);
  }

  public ObjectNode json(Language language) {
    ObjectNode json =
        Json.object()
            .put("position", position)
            .put("import", number)
            .put("rows", rows)
            .put("appended", appended)
            .put("enrolled", enrolled)
            .put("corrected", corrected)
            .put("problemCount", problems.count());
    json.set("summary", summary.json(language));
    ArrayNode causes = json.putArray("causes");
    problems.causes().forEach(cause -> write(cause, causes.addObject(), language));
    ArrayNode listed = json.putArray("problems");
    problems.listed().forEach(problem -> write(problem, listed.addObject(), language));
    ObjectNode counts = json.putObject("skipped");
    problems.skipped().forEach((reason, patients) -> counts.put(Words.of(reason), patients));
    ArrayNode said = json.putArray("notes");
    notes.forEach(note -> said.add(language.say(note)));
    if (readBack != null) {
      readBack.writeTo(json);
    }
    return json;
  }

  private static void write(Problem problem, ObjectNode json, Language language) {
    json.put("sheet", problem.sheet())
        .put("row", problem.row())
        .put("column", problem.column())
        .put("value", problem.value())
        .put("patient", problem.patient())
        .put("reason", Words.of(problem.reason()))
        .put("message", language.say(problem.message()));
  }

  private static void write(Causes.Cause cause, ObjectNode json, Language language) {
    Problem first = cause.first();
    json.put("count", cause.count())
        .put("reason", Words.of(first.reason()))
        .put("column", first.column())
        .put("value", cause.value())
        .put("remedy", first.remedy() == null ? null : Words.of(first.remedy()))
        .put("message", language.say(cause.message()));
    ArrayNode examples = json.putArray("examples");
    for (Problem problem : cause.examples()) {
      examples
          .addObject()
          .put("sheet", problem.sheet())
          .put("row", problem.row())
          .put("value", problem.value());
    }
  }
}
