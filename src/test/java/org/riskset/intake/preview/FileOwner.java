package org.riskset.intake.preview;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Someone who knows what their file holds, and answers only what they are asked. */
record FileOwner(JsonNode knows) {
  /** The answers to a preview's open questions. */
  Map<String, String> answer(JsonNode preview) {
    Map<String, String> answers = new LinkedHashMap<>();
    preview
        .get("questions")
        .forEach(question -> answers.put(question.get("id").asText(), answerOne(question)));
    return answers;
  }

  private String column(String role, String otherwise) {
    return knows.has(role) ? "column:" + knows.get(role).asText() : otherwise;
  }

  private boolean is(String role, JsonNode question) {
    return knows.path(role).asText().equals(question.get("column").asText());
  }

  private String answerOne(JsonNode question) {
    String id = question.get("id").asText();
    List<String> offered = question.get("choices").findValuesAsText("value");
    return switch (id.replaceFirst(":.*", ":")) {
      case "patient", "status", "at", "start" -> column(id, "none");
      case "end" -> column(id, "lastVisit");
      case "entry" -> column(id, offered.contains("firstVisit") ? "firstVisit" : "zero");
      case "layout", "unit", "repeats" -> knows.get(id).asText();
      case "end:" -> "" + is("statusTime", question);
      case "code:" ->
          isEvent(id.substring(id.lastIndexOf(':') + 1)) ? "outcome:endpoint" : "censored";
      case "use:" ->
          is("died", question) ? "outcome:death" : is("born", question) ? "born" : "leave";
      case "scale" -> "zero";
      case "value:" -> "keep";
      case "dates" -> "dmy";
      case "decimal" -> knows.get("headers").asText().equals("portuguese") ? "," : ".";
      case "dayNumbers" -> "false";
      case "event" -> "outcome:endpoint";
      default -> throw new AssertionError("An unexpected question: " + question);
    };
  }

  private boolean isEvent(String code) {
    return knows.get("events").valueStream().anyMatch(event -> event.asText().equals(code));
  }
}
