package org.riskset.render.chart;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.language.Language;

/** An answer to be drawn, and the words for it. */
record Subject(JsonNode answer, Language language, String title) {
  String analysis() {
    return answer.path("analysis").asText();
  }

  JsonNode parameter(String name) {
    return answer.path("parameters").path(name);
  }

  String timeTitle() {
    return language.word("since " + parameter("scale").asText())
        + " ("
        + language.word(parameter("unit").asText())
        + ")";
  }

  /** The groups that are not withheld, or the answer itself if it has none. */
  List<JsonNode> parts() {
    return answer.has("groups")
        ? answer
            .get("groups")
            .valueStream()
            .filter(group -> !group.path("withheld").asBoolean())
            .toList()
        : List.of(answer);
  }

  String name(JsonNode part) {
    return part.path("levels").isEmpty() ? language.word("all") : part.path("group").asText();
  }

  /** Ends a chart, saying which groups it leaves out. */
  String finish(Svg svg, double height, int drawn) {
    long all = answer.has("groups") ? answer.get("groups").size() : drawn;
    if (all > drawn) {
      svg.text(
          10,
          height + 6,
          "start",
          language.say(Message.of("Groups not drawn, as too small or too many: %s.", all - drawn)));
    }
    return svg.finish(title, height + (all > drawn ? 16 : 0));
  }
}
