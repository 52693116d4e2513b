package org.riskset.render.chart;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.render.chart.ForestChart.Line;

/**
 * Chooses an answer's chart by the fields that it has, so that a new analysis needs no code here.
 */
public final class Charts {
  private Charts() {}

  private static Subject subject(Answer answer, Language language) {
    return new Subject(answer.json(), language, language.say(answer.analysis().title()));
  }

  /**
   * A survival curve that is no analysis's answer, from rows like those of a Kaplan-Meier table.
   */
  public static String survival(JsonNode table, Unit unit, Language language) {
    ObjectNode curve = Json.object().put("analysis", "kaplan-meier");
    curve.putObject("parameters").put("scale", "origin").put("unit", Words.of(unit));
    curve.set("table", table);
    return new CurveChart(new Subject(curve, language, language.word("axis kaplan-meier"))).draw();
  }

  /** If there is nothing to draw, the picture says so. */
  public static String draw(Answer answer, Language language) {
    return drawIfAny(answer, language).orElseGet(() -> nothing(subject(answer, language)));
  }

  public static Optional<String> drawIfAny(Answer answer, Language language) {
    Subject subject = subject(answer, language);
    JsonNode first = subject.parts().stream().findFirst().orElse(Json.object());
    JsonNode row = first.path("table").path(0);
    if (row.has("period")) {
      return Optional.of(new EpidemicChart(subject).draw());
    }
    if (row.has("estimate") && !row.has("personTime")) {
      return Optional.of(new CurveChart(subject).draw());
    }
    if (subject.parts().stream().anyMatch(ResidualChart::hasResiduals)) {
      return Optional.of(ResidualChart.draw(subject));
    }
    return forest(subject, first);
  }

  private static Optional<String> forest(Subject subject, JsonNode first) {
    Language language = subject.language();
    List<Line> lines;
    String title;
    boolean ratios = first.path("coefficients").path(0).has("ratio");
    if (ratios) {
      lines = items(subject, "coefficients", "term", (label, row) -> Line.of(label, row, "ratio"));
      lines =
          lines.stream()
              .filter(
                  line ->
                      !line.label().contains("(intercept)") && !line.label().contains("log(scale)"))
              .toList();
      title = "ratio " + subject.analysis().split("/", -1)[0];
    } else if (first.has("personTime")) {
      lines =
          subject.parts().stream()
              .map(group -> Line.of(subject.name(group), group, "estimate"))
              .toList();
      title = "rate";
    } else if (first.has("expected")) {
      lines =
          subject.parts().stream()
              .map(
                  g ->
                      new Line(
                          subject.name(g),
                          Plot.value(g, "observed") / Plot.value(g, "expected"),
                          Double.NaN,
                          Double.NaN))
              .toList();
      title = "observed over expected";
      ratios = true;
    } else if (first.has("outcomes")) {
      lines =
          items(
              subject,
              first.path("byGroup").isArray() ? "byGroup" : "outcomes",
              "outcome",
              (label, row) -> Line.of(label, row.path("share"), "estimate"));
      title = "share";
    } else if (first.has("distributions")) {
      double best = Plot.value(first.at("/distributions/0"), "aic");
      lines =
          items(
              subject,
              "distributions",
              "distribution",
              (label, row) ->
                  new Line(label, Plot.value(row, "aic") - best, Double.NaN, Double.NaN));
      title = "above the lowest AIC";
    } else {
      lines =
          items(
              subject, "coefficients", "term", (label, row) -> Line.of(label, row, "correlation"));
      title = "correlation";
    }
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(ForestChart.draw(subject, lines, language.word(title), ratios));
  }

  private static List<Line> items(
      Subject subject, String list, String name, BiFunction<String, JsonNode, Line> line) {
    List<Line> lines = new ArrayList<>();
    for (JsonNode part : subject.parts()) {
      for (JsonNode row : part.path(list)) {
        String label =
            Stream.of(
                    part.path("group").asText(),
                    row.path("group").asText(),
                    subject.language().word(row.path("part").asText()),
                    row.path(name).asText())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(": "));
        lines.add(line.apply(label, row));
      }
    }
    return lines;
  }

  private static String nothing(Subject subject) {
    Svg svg = new Svg();
    svg.text(
        Svg.WIDTH / 2.0,
        26,
        "middle",
        subject.language().say(Message.of("This answer has nothing to draw.")));
    return svg.finish(subject.title(), 44);
  }
}
