package org.riskset.web.intake;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.log.upkeep.ImportJobs;

/** The progress of a background import. */
public record ImportStatus(
    String job,
    String state,
    boolean over,
    long done,
    long total,
    String summary,
    List<String> causes,
    List<String> notes) {

  static ImportStatus of(String job, ImportJobs.Status status, Language language) {
    JsonNode report = Json.parse(requireNonNullElse(status.outcome(), "{}"));
    Message summary =
        switch (status.state()) {
          case DONE ->
              Message.of(
                  "The file is imported. %s New patients: %s. Corrections: %s. Patients left out: %s.",
                  report.at("/summary/text").asText(),
                  report.path("enrolled").asInt(),
                  report.path("corrected").asInt(),
                  report.path("skipped").valueStream().mapToInt(JsonNode::asInt).sum());
          case REFUSED ->
              report.path("problemCount").asInt() > 1
                  ? Message.of(
                      "Nothing was stored. Problems found: %s.",
                      report.path("problemCount").asInt())
                  : Message.of("%s", report.path("detail").asText());
          default ->
              Message.of(
                  "The import was interrupted. It is stored whole or not at all, so it is safe to import the file again.");
        };
    return new ImportStatus(
        job,
        Words.of(status.state()),
        status.state().isOver(),
        status.done(),
        requireNonNullElse(status.total(), 0L),
        language.say(summary),
        report.path("causes").valueStream().map(cause -> cause.path("message").asText()).toList(),
        report.path("notes").valueStream().map(JsonNode::asText).toList());
  }
}
