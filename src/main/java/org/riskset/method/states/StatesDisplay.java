package org.riskset.method.states;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.contrast.Comparison;
import org.riskset.method.contrast.ComparisonChart;
import org.riskset.method.contrast.ComparisonTable;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.Curves;
import org.riskset.method.states.StatesResult.Group;
import org.riskset.method.states.StatesResult.State;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.shape.Shown;
import org.riskset.stats.Estimate;

/** Makes the chart of a result, and its tables for print. */
final class StatesDisplay {
  /** More states than this do not fit side by side on a page. */
  private static final int MOST_COLUMNS = 3;

  /** One state's share at a round or chosen time. */
  record Printed(
      @Shown(as = Shown.Style.GROUP) String group,
      @Shown(as = Shown.Style.OUTCOME) String state,
      @Shown(as = Shown.Style.TIME) double time,
      int atRisk,
      double estimate,
      double lower,
      double upper) {}

  private final Presentation in;
  private final List<Group> shown;
  private final StatesReading reading;
  private final List<String> labels;
  private final Optional<List<Double>> chosen;

  StatesDisplay(StatesResult result, Presentation in) {
    this.in = in;
    shown = result.shown();
    reading = new StatesReading(result, in);
    labels = reading.labels();
    chosen = in.find(Curves.TIMES);
  }

  Optional<Chart> chart() {
    if (shown.isEmpty()) {
      return Optional.empty();
    }
    return ComparisonChart.of(comparisons())
        .or(
            () ->
                Optional.of(
                    new Chart.States(
                        labels,
                        reading.living(),
                        chosen.isPresent(),
                        shown.stream().map(this::drawn).toList(),
                        moves())));
  }

  private List<Comparison> comparisons() {
    return reading.atTimes().stream().flatMap(List::stream).toList();
  }

  private Chart.States.Stack drawn(Group group) {
    return new Chart.States.Stack(
        group.curve(in), group.states().stream().map(state -> curve(group, state)).toList());
  }

  private Curve curve(Group group, State state) {
    List<Curve.Point> points = new ArrayList<>(CurveFindings.points(state.table()));
    if (chosen.isEmpty()) {
      Estimate first = new Estimate(state.initial(), Double.NaN, Double.NaN, Double.NaN);
      points.add(0, Curve.Point.at(group.start(), first, 0));
    }
    return new Curve(
        state.state(),
        points,
        state.atTicks().stream()
            .map(at -> new Curve.AtRisk(at.time(), at.atRisk(), at.events(), at.censored()))
            .toList(),
        List.of());
  }

  private List<Chart.States.Move> moves() {
    List<String> names = shown.get(0).states().stream().map(State::state).toList();
    int size = names.size();
    SortedMap<Integer, Integer> counts = new TreeMap<>();
    for (Group group : shown) {
      for (StatesResult.Transition move : group.transitions()) {
        counts.merge(
            size * names.indexOf(move.from()) + names.indexOf(move.to()),
            move.count(),
            Integer::sum);
      }
    }
    return counts.entrySet().stream()
        .map(
            kind ->
                new Chart.States.Move(kind.getKey() / size, kind.getKey() % size, kind.getValue()))
        .toList();
  }

  Table printed(Table table) {
    if (shown.isEmpty()) {
      return table;
    }
    if (table.name().equals(StatesResult.STATES.name())) {
      return ComparisonTable.inPlaceOf(table, reading.means());
    }
    if (!table.name().equals(StatesResult.SHARES.name())) {
      return table;
    }
    return ComparisonTable.inPlaceOf(
        labels.size() <= MOST_COLUMNS ? sideBySide(table) : oneBelowAnother(table), comparisons());
  }

  private Table oneBelowAnother(Table table) {
    List<Printed> rows = new ArrayList<>();
    for (Group group : shown) {
      for (double time : times(group)) {
        for (State state : group.states()) {
          Estimate share = share(state, time);
          rows.add(
              new Printed(
                  group.heading().group(),
                  state.state(),
                  time,
                  atRisk(state, time),
                  share.estimate(),
                  share.lower(),
                  share.upper()));
        }
      }
    }
    return Table.of(table.name(), table.title(), Printed.class, rows);
  }

  private List<Double> times(Group group) {
    return chosen.orElseGet(
        () ->
            group.atTicks().stream()
                .map(Curves.Counts::time)
                .filter(time -> time >= group.start())
                .toList());
  }

  private int atRisk(State state, double time) {
    return (chosen.isPresent()
            ? state.table().stream().map(StatesResult.Row::counts)
            : state.atTicks().stream())
        .filter(counts -> counts.time() == time)
        .mapToInt(Curves.Single::atRisk)
        .sum();
  }

  /** Before the table's first row, a state has its first share. */
  private Estimate share(State state, double time) {
    double unmoved = time < state.table().get(0).time() ? state.initial() : Double.NaN;
    return new CurveReading(in, /* steps= */ true, List.of())
        .valueAt(state.table(), time)
        .orElse(new Estimate(unmoved, Double.NaN, Double.NaN, Double.NaN));
  }

  /** A row for each round or chosen time, in which the states' shares add up to 100%. */
  private Table sideBySide(Table table) {
    boolean grouped = !shown.get(0).heading().levels().isEmpty();
    List<String> headings = new ArrayList<>();
    if (grouped) {
      headings.add(in.labels().variables(shown.get(0).heading().levels().keySet()));
    }
    headings.add(in.language().word("time") + " (" + in.unit() + ")");
    headings.add(in.language().word("atRisk"));
    labels.forEach(
        label -> headings.add(in.language().say(Message.of("%s (%s)", label, in.limitsHeading()))));
    List<List<String>> rows = new ArrayList<>();
    for (Group group : shown) {
      times(group).forEach(time -> rows.add(row(group, time)));
    }
    return Table.written(table.name(), table.title(), headings, grouped ? 1 : 0, rows);
  }

  private List<String> row(Group group, double time) {
    List<String> cells = new ArrayList<>();
    if (!group.heading().levels().isEmpty()) {
      cells.add(in.labels().levels(group.heading().levels()));
    }
    cells.add(in.number(time));
    cells.add(in.number(group.states().stream().mapToInt(state -> atRisk(state, time)).sum()));
    for (State state : group.states()) {
      Estimate share = share(state, time);
      Rounded text = in.rounded(share);
      cells.add(
          share.lower() < share.upper()
              ? text.estimate() + " (" + in.span(text) + ")"
              : text.estimate());
    }
    return cells;
  }
}
