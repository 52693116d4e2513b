package org.riskset.render.chart;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.render.chart.Plot.Point;

/** Curves with their confidence bands and censor marks, and the numbers at risk under the axis. */
final class CurveChart {
  private static final Set<String> SMOOTH =
      Set.of("hazard", "life-table", "parametric/prediction", "cure/prediction");
  private static final Set<String> RISING =
      Set.of("nelson-aalen", "hazard", "cumulative-incidence", "fine-gray/prediction");
  private static final int MOST_BANDS = 4;
  private static final int HEIGHT = 250;

  private final Subject subject;
  private final Language language;
  private final List<JsonNode> parts;
  private final Svg svg = new Svg();
  private final String time;
  private final boolean rising;
  private final boolean steps;

  /** A single group's incidence is stacked on its competing outcomes'. */
  private final boolean stacked;

  CurveChart(Subject subject) {
    this.subject = subject;
    language = subject.language();
    parts = subject.parts().stream().limit(Svg.MOST_SERIES).toList();
    time = subject.analysis().equals("life-table") ? "end" : "time";
    rising = RISING.contains(subject.analysis());
    steps = !SMOOTH.contains(subject.analysis());
    stacked =
        parts.size() == 1
            && parts.get(0).path("levels").isEmpty()
            && !parts.get(0).path("competing").isEmpty()
            && !subject.parameter("times").isArray();
  }

  String draw() {
    List<String> names =
        parts.stream().filter(part -> !part.path("levels").isEmpty()).map(subject::name).toList();
    double top = svg.legend(stacked ? causes() : names, 18, stacked) + 8;
    Plot plot = new Plot(svg, timeAxis(), Axis.round(0, highest(), top + HEIGHT, top));
    plot.frame(
        subject.timeTitle(),
        language::number,
        language.word("axis " + subject.analysis()),
        language::exact);
    if (stacked) {
      stack(plot);
    } else {
      IntStream.range(0, parts.size())
          .forEach(series -> curve(plot, parts.get(series).path("table"), series));
    }
    return subject.finish(svg, numbersAtRisk(plot.x(), top + HEIGHT + 48), parts.size());
  }

  private Stream<Point> all(String field) {
    return parts.stream().flatMap(part -> Plot.points(part.path("table"), time, field).stream());
  }

  private Axis timeAxis() {
    List<Double> ticks =
        Plot.points(parts.get(0).path("numbersAtRisk"), "time", "time").stream()
            .map(Point::x)
            .toList();
    double first =
        Math.min(
            all(time).mapToDouble(Point::x).min().orElse(0),
            ticks.isEmpty() ? earliest() : ticks.get(0));
    double last =
        Math.max(
            all(time).mapToDouble(Point::x).max().orElse(1),
            ticks.isEmpty() ? first : ticks.get(ticks.size() - 1));
    Axis axis = Axis.exact(first, last, ticks.isEmpty() ? 76 : 124, Svg.WIDTH - 28);
    return ticks.isEmpty()
        ? axis
        : new Axis(axis.low(), axis.high(), axis.from(), axis.to(), ticks);
  }

  private double earliest() {
    return subject.parameter("scale").asText().matches("origin|entry") ? 0 : Double.MAX_VALUE;
  }

  private double highest() {
    if (!rising || stacked) {
      return 1;
    }
    double estimate = all("estimate").mapToDouble(Point::y).max().orElse(1);
    return Math.min(all("upper").mapToDouble(Point::y).max().orElse(estimate), 1.5 * estimate);
  }

  private List<Point> line(Plot plot, JsonNode table, String field) {
    List<Point> points = new ArrayList<>(Plot.points(table, time, field));
    if (steps || time.equals("end")) {
      points.add(
          0, new Point(table.path(0).path("start").asDouble(plot.x().low()), rising ? 0 : 1));
    }
    return points;
  }

  /** At chosen times nothing is known of the curve between them, so they are points. */
  private void curve(Plot plot, JsonNode table, int series) {
    if (subject.parameter("times").isArray()) {
      plot.marks(Plot.points(table, time, "estimate"), "m-3 0h6", Svg.colour(series), 6, 1);
      table.forEach(
          row ->
              svg.series(
                  plot.path(
                      Stream.of("lower", "upper")
                          .map(f -> new Point(Plot.value(row, time), Plot.value(row, f)))
                          .filter(p -> !Double.isNaN(p.y()))
                          .toList(),
                      false),
                  series));
      return;
    }
    if (parts.size() <= MOST_BANDS) {
      plot.between(
          line(plot, table, "lower"), line(plot, table, "upper"), steps, Svg.colour(series), 0.13);
    }
    svg.series(plot.path(line(plot, table, "estimate"), steps), series);
    ArrayNode censored =
        Json.object()
            .arrayNode()
            .addAll(
                table
                    .valueStream()
                    .filter(row -> steps && row.path("censored").asInt() > 0)
                    .toList());
    plot.marks(Plot.points(censored, time, "estimate"), "m0 -4v8", Svg.colour(series), 1, 5);
  }

  private List<String> causes() {
    String event =
        subject
            .parameter("event")
            .valueStream()
            .map(JsonNode::asText)
            .collect(Collectors.joining(", "));
    return Stream.concat(
            Stream.of(event),
            parts
                .get(0)
                .path("competing")
                .valueStream()
                .map(cause -> cause.path("outcome").asText()))
        .toList();
  }

  private void stack(Plot plot) {
    List<JsonNode> causes =
        Stream.concat(parts.stream(), parts.get(0).path("competing").valueStream()).toList();
    List<Point> below =
        line(plot, causes.get(0).path("table"), "estimate").stream()
            .map(p -> new Point(p.x(), 0))
            .toList();
    for (int series = 0; series < causes.size(); series++) {
      List<Point> own = line(plot, causes.get(series).path("table"), "estimate");
      List<Point> floor = below;
      below =
          IntStream.range(0, floor.size())
              .mapToObj(i -> new Point(floor.get(i).x(), floor.get(i).y() + own.get(i).y()))
              .toList();
      plot.between(floor, below, true, Svg.colour(series), Svg.shade(series));
      svg.stroke(plot.path(below, true), Svg.colour(series), 1, "none");
    }
  }

  /** Events and censored are cumulative. With many groups only those at risk are listed. */
  private double numbersAtRisk(Axis x, double top) {
    double y = top;
    for (String count :
        !parts.get(0).has("numbersAtRisk")
            ? List.<String>of()
            : parts.size() > MOST_BANDS
                ? List.of("atRisk")
                : List.of("atRisk", "events", "censored")) {
      y += parts.size() > 1 ? 20 : 0;
      if (parts.size() > 1) {
        svg.text(4, y, "start", language.word(count));
      }
      for (JsonNode part : parts) {
        y += 16;
        svg.text(
            parts.size() > 1 ? 14 : 4,
            y,
            "start",
            parts.size() > 1 ? Svg.shorten(subject.name(part), 11) : language.word(count));
        double total = 0;
        for (JsonNode row : part.path("numbersAtRisk")) {
          boolean censors =
              count.equals("censored")
                  && !part.has("competing"); // a curve of one event censors at the others
          total =
              Plot.value(row, count)
                  + (censors ? Plot.value(row, "competing") : 0)
                  + (count.equals("atRisk") ? 0 : total);
          svg.text(x.at(Plot.value(row, "time")), y, "middle", language.number(total));
        }
      }
    }
    return y + 12;
  }
}
