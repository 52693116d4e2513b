package org.riskset.render.chart.curve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Readout;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.chart.Grid;
import org.riskset.stats.Estimate;

/** The values of some curves at the times where a pointer can stop. */
record CurveReadout(Chart.Curves chart, Captions captions, boolean shares) {
  private static final int CHARACTERS = 24;

  /** A curve's name, colour and rows. */
  record Named(Readout.Series series, List<Curve.Point> points) {}

  Readout of(List<Named> curves) {
    boolean limits =
        curves.stream()
            .flatMap(curve -> curve.points().stream())
            .anyMatch(point -> !Double.isNaN(point.value().lower()));
    return new Readout(
        curves.stream().map(Named::series).toList(),
        times(curves).stream()
            .map(
                time ->
                    new Readout.Stop(
                        time,
                        title(time),
                        curves.stream().map(curve -> at(curve.points(), time)).toList()))
            .toList(),
        limits ? captions.say(Message.of("In brackets: %s", captions.limits())) : "");
  }

  private boolean holdsBetweenRows() {
    return chart.shape() == Chart.Curves.Shape.STEPS && !chart.atChosenTimes();
  }

  /**
   * Every row's time and every tick; or for a long table, the ticks and times that are evenly
   * spread.
   */
  private List<Double> times(List<Named> curves) {
    double[] all =
        curves.stream()
            .flatMap(curve -> curve.points().stream())
            .mapToDouble(Curve.Point::time)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double[] rows =
        IntStream.range(0, all.length)
            .filter(i -> i == 0 || all[i] != all[i - 1])
            .mapToDouble(i -> all[i])
            .toArray();
    int most = Readout.mostStops(curves.size(), CHARACTERS);
    if (!holdsBetweenRows() || rows.length == 0) {
      return Readout.spread(rows.length, most).mapToObj(i -> rows[i]).toList();
    }
    double last = rows[rows.length - 1];
    TreeSet<Double> times =
        new TreeSet<>(
            rows.length <= most
                ? DoubleStream.of(rows).boxed().toList()
                : Grid.between(rows[0], last, most));
    times.add(last);
    chart.curves().get(0).atRisk().forEach(tick -> times.add(tick.time()));
    return List.copyOf(times);
  }

  private String title(double time) {
    double rounded = new BigDecimal(time, new MathContext(6)).doubleValue();
    return captions.time() + ": " + captions.tick(rounded);
  }

  /** A curve has no value after its last row. */
  private String at(List<Curve.Point> points, double time) {
    int index =
        Collections.binarySearch(
            points,
            Curve.Point.at(time, new Estimate(0, 0, 0, 0), 0),
            Comparator.comparingDouble(Curve.Point::time));
    int after = -index - 1;
    if (index >= 0 || (holdsBetweenRows() && after > 0 && after < points.size())) {
      Estimate value = points.get(index >= 0 ? index : after - 1).value();
      return captions.withLimits(
          written(value.estimate()), written(value.lower()), written(value.upper()));
    }
    double first = chart.direction() == Chart.Curves.Direction.RISING ? 0 : 1;
    return written(holdsBetweenRows() && after < points.size() ? first : Double.NaN);
  }

  private String written(double value) {
    return shares ? captions.language().percent(value) : captions.language().number(value);
  }
}
