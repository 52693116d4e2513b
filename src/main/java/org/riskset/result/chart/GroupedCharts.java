package org.riskset.result.chart;

import java.util.ArrayList;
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
              (group, curve) -> Curve.of(group, curve.points())));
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
