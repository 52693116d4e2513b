package org.riskset.result.chart;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Joins the charts of the groups that were each fitted on their own. */
public final class GroupedCharts {
  private GroupedCharts() {}

  /** Takes charts of one kind, by their groups' names and in order. */
  public static Optional<Chart> join(Map<String, Chart> charts) {
    if (charts.values().stream().anyMatch(Chart.Bands.class::isInstance)) {
      return Optional.of(bands(charts));
    }
    return charts.values().stream().findFirst().map(first -> join(first, charts));
  }

  private static Chart join(Chart first, Map<String, Chart> charts) {
    if (first instanceof Chart.Curves curves) {
      return new Chart.Curves(
          curves.shape(),
          curves.direction(),
          curves.atChosenTimes(),
          named(
              charts,
              chart -> ((Chart.Curves) chart).curves(),
              (group, curve) ->
                  Curve.of(
                      curve.group().isEmpty() ? group : group + " · " + curve.group(),
                      curve.points())));
    }
    if (first instanceof Chart.Shrunk shrunk) {
      return new Chart.Shrunk(
          new Chart.Forest(
              shrunk.forest().axis(),
              true,
              named(charts, chart -> ((Chart.Shrunk) chart).forest().lines(), GroupedCharts::line)),
          named(
              charts,
              chart -> ((Chart.Shrunk) chart).searches(),
              (group, own) ->
                  new Chart.Shrunk.Search(group, own.criterion(), own.chosen(), own.trials())));
    }
    if (first instanceof Chart.Calibration calibration) {
      return new Chart.Calibration(
          calibration.scored(),
          named(
              charts,
              chart -> ((Chart.Calibration) chart).panels(),
              (group, panel) -> new Chart.Calibration.AtTime(group, panel.time(), panel.bins())));
    }
    if (first instanceof Chart.Forest forest) {
      return new Chart.Forest(
          forest.axis(),
          forest.ratios(),
          named(charts, chart -> ((Chart.Forest) chart).lines(), GroupedCharts::line));
    }
    return new Chart.Residuals(
        named(
            charts,
            chart -> ((Chart.Residuals) chart).groups(),
            (group, own) -> new Chart.Residuals.Group(group, own.panels())));
  }

  /** A group whose model has no curve has a forest plot alone. */
  private static Chart bands(Map<String, Chart> charts) {
    Map<String, Chart> forests = new LinkedHashMap<>(charts);
    charts.forEach(
        (group, chart) ->
            forests.compute(
                group, (name, old) -> chart instanceof Chart.Bands bands ? bands.others() : old));
    return new Chart.Bands(
        named(
            charts,
            chart -> chart instanceof Chart.Bands bands ? bands.panels() : List.of(),
            (group, own) ->
                new Chart.Bands.Band(
                    group, own.title(), own.axis(), own.points(), own.reference(), own.knots())),
        (Chart.Forest) join(forests).orElse(null));
  }

  private static Chart.Forest.Line line(String group, Chart.Forest.Line line) {
    return new Chart.Forest.Line(
        Stream.concat(Stream.of(group), line.labels().stream()).toList(),
        line.estimate(),
        line.lower(),
        line.upper(),
        line.reference());
  }

  private static <T> List<T> named(
      Map<String, Chart> charts, Function<Chart, List<T>> items, BiFunction<String, T, T> name) {
    List<T> all = new ArrayList<>();
    charts.forEach(
        (group, chart) -> items.apply(chart).forEach(item -> all.add(name.apply(group, item))));
    return all;
  }
}
