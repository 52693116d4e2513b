package org.riskset.intake;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.cohort.Words;
import org.riskset.language.Language;
import org.riskset.log.Json;

/**
 * What an import did or, in a dry run, would do.
 *
 * @param number of the import, if it stored anything
 * @param enrolled the patients who are new to the cohort
 * @param corrected the events that it retracted or replaced
 * @param problemCount may be more than are listed
 * @param skipped the patients left out, each under their first problem's reason
 */
public record ImportReport(
    long position,
    @Nullable Integer number,
    int rows,
    long appended,
    int enrolled,
    int corrected,
    List<Problem> problems,
    int problemCount,
    Map<Problem.Reason, Integer> skipped,
    List<Message> notes) {
  public ObjectNode json() {
    return json(Language.EN);
  }

  ObjectNode json(Language language) {
    ObjectNode json =
        Json.object()
            .put("position", position)
            .put("import", number)
            .put("rows", rows)
            .put("appended", appended)
            .put("enrolled", enrolled)
            .put("corrected", corrected)
            .put("problemCount", problemCount);
    ArrayNode listed = json.putArray("problems");
    for (Problem problem : problems) {
      listed
          .addObject()
          .put("row", problem.row())
          .put("column", problem.column())
          .put("value", problem.value())
          .put("patient", problem.patient())
          .put("reason", Words.of(problem.reason()))
          .put("message", language.say(problem.message()));
    }
    ObjectNode counts = json.putObject("skipped");
    skipped.forEach((reason, patients) -> counts.put(Words.of(reason), patients));
    ArrayNode said = json.putArray("notes");
    notes.forEach(note -> said.add(language.say(note)));
    return json;
  }
}
