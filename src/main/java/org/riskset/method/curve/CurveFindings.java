package org.riskset.method.curve;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.Headline;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.shape.Accessor;
import org.riskset.stats.Estimate;

/** The charts, sentences and headlines that the results with curves share. */
public final class CurveFindings {
  private CurveFindings() {}

  public static List<Curve.Point> points(List<? extends CurveRow> table) {
    return table.stream().map(CurveRow::point).toList();
  }

  /** Charts the groups that are not withheld. */
  public static Optional<Chart> chartOfGroups(
      Presentation in,
      Chart.Curves.Shape shape,
      Chart.Curves.Direction direction,
      List<? extends CurveGroup> groups) {
    return chartOf(
        in,
        shape,
        direction,
        groups.stream()
            .filter(group -> group.heading().shown())
            .map(group -> group.curve(in))
            .toList());
  }

  /** Charts one curve. */
  public static Optional<Chart> chart(
      Presentation in,
      Chart.Curves.Shape shape,
      Chart.Curves.Direction direction,
      List<? extends CurveRow> table) {
    return chartOf(in, shape, direction, List.of(Curve.of("", points(table))));
  }

  private static Optional<Chart> chartOf(
      Presentation in,
      Chart.Curves.Shape shape,
      Chart.Curves.Direction direction,
      List<Curve> curves) {
    return curves.stream().allMatch(curve -> curve.points().isEmpty())
        ? Optional.empty()
        : Optional.of(
            new Chart.Curves(shape, direction, in.find(Curves.TIMES).isPresent(), curves));
  }

  public static <R> void addMedian(Headlines out, R median, Accessor<R, Double> estimate) {
    out.add(
        out.presentation()
            .markedIfAdjusted(Message.of("%s (%s)", out.word("median"), out.presentation().unit())),
        Headline.Kind.NUMBER,
        median,
        estimate);
  }

  /** Adds a curve's values at the times that the last edition chose, or else at a round one. */
  public static void addValues(Headlines out, List<? extends CurveRow> table) {
    Presentation in = out.presentation();
    for (double time : quotedTimes(out)) {
      rowAt(table, time)
          .ifPresent(
              row ->
                  out.add(
                      Message.of("%s at %s", in.axis(), in.duration(time)),
                      in.curveIsShare() ? Headline.Kind.SHARE : Headline.Kind.NUMBER,
                      row.value(),
                      Estimate::estimate));
    }
  }

  /** The times that the last edition chose, or else a round one. */
  public static List<Double> quotedTimes(Headlines out) {
    return out.previous().used(Curves.TIMES).orElseGet(() -> quotedTime(out)).stream()
        .limit(Headlines.MOST_ITEMS)
        .toList();
  }

  /**
   * Curves are quoted where the last edition's reading was. A group that is withheld from viewers
   * has no say in that time, which would tell them how long it was followed, unless all are
   * withheld.
   */
  private static List<Double> quotedTime(Headlines out) {
    List<? extends GroupResult> all = out.previousResult().groups();
    int minimum = out.presentation().labels().definition().minimumCell();
    int least =
        all.stream().anyMatch(group -> group.heading().patients().value() >= minimum) ? minimum : 0;
    List<CurveGroup> groups =
        all.stream()
            .filter(group -> group.heading().patients().value() >= least)
            .flatMap(
                group ->
                    group instanceof CurveGroup curve && !curve.underAxis().isEmpty()
                        ? Stream.of(curve)
                        : Stream.empty())
            .toList();
    Presentation then = new Presentation(out.previous(), out.presentation().language());
    return CurveReading.of(then, /* steps= */ true, groups).time().stream().toList();
  }

  /** The row that holds at a time. There is none before the first row, or after the last. */
  static Optional<? extends CurveRow> rowAt(List<? extends CurveRow> table, double time) {
    if (table.isEmpty() || table.get(table.size() - 1).time() < time) {
      return Optional.empty();
    }
    int index = table.size() - 1;
    while (index >= 0 && table.get(index).time() > time) {
      index--;
    }
    return index < 0 ? Optional.empty() : Optional.of(table.get(index));
  }
}
