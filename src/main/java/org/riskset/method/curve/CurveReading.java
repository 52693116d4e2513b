package org.riskset.method.curve;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Curve;
import org.riskset.result.chart.Grid;
import org.riskset.stats.Estimate;

/** Reads curves out at one round time, at which all of them are still followed. */
public record CurveReading(Presentation in, boolean steps, List<Series> series) {

  /** Where the numbers at risk are not known, a time this far along stands in. */
  private static final double FURTHEST_ALONG = 0.75;

  /** One group's curve, and the round times under its chart's axis if it has any. */
  public record Series(
      Map<String, String> levels, List<? extends CurveRow> table, List<Double> ticks) {}

  public static CurveReading of(Presentation in, boolean steps, List<? extends CurveGroup> groups) {
    return new CurveReading(
        in,
        steps,
        groups.stream()
            .filter(group -> !group.table().isEmpty())
            .map(
                group ->
                    new Series(
                        group.heading().levels(),
                        group.table(),
                        group.underAxis().stream().map(Curves.Counts::time).toList()))
            .toList());
  }

  public Stream<Message> sentences() {
    if (series.stream().allMatch(own -> own.table().isEmpty())) {
      return Stream.empty();
    }
    return Stream.of(
        time()
            .map(this::sentence)
            .orElse(
                series.size() == 1
                    ? Message.of("Follow-up is too short to quote the curve at a round time.")
                    : Message.of("There is no round time at which to compare the groups.")));
  }

  private Message sentence(double time) {
    return GroupFigures.sentence(
        in,
        Message.of("%s at %s", in.axis(), in.duration(time)),
        series.stream()
            .map(
                own -> {
                  Estimate value = valueAt(own.table(), time).orElseThrow();
                  return new GroupFigures.Figure(own.levels(), value.estimate(), in.rounded(value));
                })
            .toList());
  }

  /** The last of the chosen times, or else the last round time at which enough are at risk. */
  public Optional<Double> time() {
    if (series.isEmpty() || series.stream().anyMatch(own -> own.table().isEmpty())) {
      return Optional.empty();
    }
    List<Double> ownTimes = series.get(0).table().stream().map(CurveRow::time).toList();
    if (in.find(Curves.TIMES).isPresent()) {
      return last(ownTimes, time -> true);
    }
    double end = series.stream().mapToDouble(own -> end(own.table())).min().orElseThrow();
    double start =
        series.stream().mapToDouble(own -> own.table().get(0).time()).max().orElseThrow();
    List<Double> ticks = series.get(0).ticks();
    List<Double> round = ticks.isEmpty() ? Grid.between(start, end, 8) : ticks;
    List<Double> finer = steps ? Grid.between(start, end, 12) : ownTimes;
    DoublePredicate enough = time -> series.stream().allMatch(own -> isWellFollowed(own, time));
    return last(round, enough)
        .or(() -> last(finer, enough))
        .or(() -> finer.stream().filter(this::allHaveValues).findFirst());
  }

  private Optional<Double> last(List<Double> times, DoublePredicate suits) {
    for (int i = times.size() - 1; i >= 0; i--) {
      double time = times.get(i);
      if (suits.test(time) && allHaveValues(time)) {
        return Optional.of(time);
      }
    }
    return Optional.empty();
  }

  private boolean allHaveValues(double time) {
    return series.stream().allMatch(own -> valueAt(own.table(), time).isPresent());
  }

  private static boolean isWellFollowed(Series own, double time) {
    double most = Double.NEGATIVE_INFINITY;
    double then = 0;
    double censored = 0;
    for (int i = own.table().size() - 1; i >= 0; i--) {
      CurveRow row = own.table().get(i);
      most = Math.max(most, row.atRisk());
      then = row.time() >= time ? row.atRisk() : then;
      censored += row.time() <= time ? row.unresolved() : 0;
    }
    double start = own.table().get(0).time();
    return Double.isNaN(most)
        ? time - start <= FURTHEST_ALONG * (end(own.table()) - start)
        : Curve.isWellFollowed(then, most, censored);
  }

  private static double end(List<? extends CurveRow> table) {
    return table.get(table.size() - 1).time();
  }

  /** A curve that is known only at its rows has no value between them. */
  public Optional<Estimate> valueAt(List<? extends CurveRow> table, double time) {
    return CurveFindings.rowAt(table, time)
        .filter(row -> row.time() == time || (steps && in.find(Curves.TIMES).isEmpty()))
        .map(CurveRow::value)
        .filter(value -> Double.isFinite(value.estimate()));
  }
}
