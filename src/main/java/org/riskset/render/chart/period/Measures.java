package org.riskset.render.chart.period;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.chart.period.Measure.Kind;
import org.riskset.render.chart.period.Measure.Trace;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;

/** Chooses what to draw of some counts: a census or a tally if it has one, or else the entries. */
final class Measures {
  /** Those at home would flatten those on a ward, if they are this many times more. */
  private static final int DWARFING = 4;

  private final Chart.Periods chart;
  private final ResultLabels labels;
  private final Language language;
  private final List<Chart.Periods.Series> groups;
  private final List<Measure> measures = new ArrayList<>();
  private int series;

  private Measures(Chart.Periods chart, ResultLabels labels) {
    this.chart = chart;
    this.labels = labels;
    language = labels.language();
    groups = chart.groups().stream().filter(group -> group.heading().shown()).toList();
  }

  static List<Measure> of(Chart.Periods chart, ResultLabels labels) {
    Measures chosen = new Measures(chart, labels);
    if (!chart.census().isEmpty()) {
      chosen.census();
    }
    if (!chart.tallied().isEmpty()) {
      chosen.shares();
    }
    if (chosen.measures.isEmpty()) {
      chosen.entries();
    }
    return chosen.measures;
  }

  private void entries() {
    boolean rates = groups.stream().noneMatch(group -> Double.isNaN(group.population()));
    if (groups.size() == 1 || !rates) {
      Message title = Message.of("Entries per %s", language.word(chart.period()));
      add(title, Kind.FLOW, traces(language.word("entries"), row -> row.entries().value()));
    }
    if (rates) {
      Message title = Message.of("Entries per 100,000 in %s days", chart.window());
      add(title, Kind.RATE, traces(language.say(title), PeriodCounts::incidence));
    }
  }

  private void census() {
    List<Trace> all =
        byLevel(
            chart.census(),
            row -> row.census().keySet(),
            (row, level) -> requireNonNull(row.census().get(level)).value());
    List<Trace> bySize =
        all.stream().sorted(Comparator.comparingDouble(trace -> -trace.highest())).toList();
    Message title =
        Message.of(
            "%s: patients at the end of each %s",
            labels.variable(chart.census()), language.word(chart.period()));
    if (groups.size() == 1
        && all.size() > 2
        && bySize.get(0).highest() > DWARFING * bySize.get(1).highest()) {
      add(
          title,
          Kind.STOCK,
          all.stream().filter(trace -> trace.series() != bySize.get(0).series()).toList());
      add(
          Message.of("%s, on its own scale", bySize.get(0).name()),
          Kind.STOCK,
          bySize.subList(0, 1));
    } else {
      add(title, Kind.STOCK, all);
    }
  }

  private void shares() {
    add(
        Message.of(
            "%s: share of those recorded each %s",
            labels.variable(chart.tallied()), language.word(chart.period())),
        Kind.SHARE,
        byLevel(
            chart.tallied(),
            row -> row.shares().keySet(),
            (row, level) -> requireNonNull(row.shares().get(level))));
  }

  private void add(Message title, Kind kind, List<Trace> traces) {
    Map<String, String> levels = groups.get(0).heading().levels();
    String by = levels.keySet().stream().map(labels::variable).collect(Collectors.joining(" / "));
    if (!traces.isEmpty()) {
      measures.add(
          new Measure(
              language.say(
                  levels.isEmpty()
                      ? title
                      : groups.size() == 1
                          ? Message.of("%s (%s)", title, labels.group(levels))
                          : Message.of("%s, by %s", title, by)),
              kind,
              traces,
              kind == Kind.RATE ? chart.thresholds() : List.of(),
              kind == Kind.STOCK ? series(measures) : 0));
    }
  }

  private static int series(List<Measure> some) {
    return some.stream().mapToInt(measure -> measure.traces().size()).sum();
  }

  /** A series for each group, or one by this name. */
  private List<Trace> traces(String name, ToDoubleFunction<PeriodCounts> value) {
    return groups.stream()
        .map(
            group ->
                trace(
                    groups.size() == 1 ? name : labels.levels(group.heading().levels()),
                    group,
                    value))
        .toList();
  }

  private List<Trace> byLevel(
      String category,
      Function<PeriodCounts, Set<String>> levels,
      BiFunction<PeriodCounts, String, Double> value) {
    List<Trace> traces = new ArrayList<>();
    for (Chart.Periods.Series group : groups) {
      String prefix = groups.size() == 1 ? "" : labels.levels(group.heading().levels()) + ": ";
      for (String level : levels.apply(group.periods().get(0))) {
        traces.add(
            trace(prefix + labels.level(category, level), group, row -> value.apply(row, level)));
      }
    }
    return traces;
  }

  private Trace trace(
      String name, Chart.Periods.Series group, ToDoubleFunction<PeriodCounts> value) {
    return new Trace(series++, name, group.periods().stream().map(value::applyAsDouble).toList());
  }
}
