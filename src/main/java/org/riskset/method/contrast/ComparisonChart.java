package org.riskset.method.contrast;

import java.util.List;
import java.util.Optional;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Chart;

/**
 * Draws the differences with their limits. Two groups' own limits may overlap although the
 * difference is clear, so they would be the wrong picture of a contrast.
 */
public final class ComparisonChart {
  private ComparisonChart() {}

  /** Takes comparisons of one kind. There is no chart if none has a difference. */
  public static Optional<Chart> of(List<Comparison> comparisons) {
    List<Chart.Forest.Line> lines =
        comparisons.stream()
            .flatMap(one -> one.figures().stream().map(figure -> line(one, figure)))
            .toList();
    if (lines.stream().allMatch(line -> Double.isNaN(line.estimate()))) {
      return Optional.empty();
    }
    Comparison any = comparisons.get(0);
    Presentation in = any.in();
    String first = in.label(any.first());
    Message axis =
        switch (any.kind()) {
          case SHARE -> Message.of("Difference from %s, in percentage points", first);
          case TIME -> Message.of("Difference from %s, in %s", first, in.unit());
          case NUMBER -> Message.of("Difference from %s", first);
        };
    return Chart.forest(in.language().say(axis), false, lines.stream());
  }

  private static Chart.Forest.Line line(Comparison one, Comparison.Figure figure) {
    Presentation in = one.in();
    List<String> labels =
        List.of(
            in.language().say(one.what()),
            in.labels().levels(figure.group().levels())
                + " ("
                + one.value(figure.value()).estimate()
                + ")");
    Contrast contrast = figure.contrast();
    if (contrast == null) {
      return Chart.Forest.Line.reference(labels);
    }
    Contrast.Difference own = contrast.difference();
    return new Chart.Forest.Line(
        labels, one.scale() * own.estimate(), one.scale() * own.lower(), one.scale() * own.upper());
  }
}
