package org.riskset.render.chart.period;

import java.time.LocalDate;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.chart.layout.Readout;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;

/**
 * The periods of a chart, which are numbered from 0.
 *
 * @param complete how many of them are complete; only the last can fail to be
 */
record PeriodAxis(List<LocalDate> starts, int complete, Language language) {
  private static final int MOST_TICKS = 48;

  /** An incomplete period is never drawn too thin to be seen, in pixels. */
  private static final int LEAST_HATCH = 4;

  int size() {
    return starts.size();
  }

  boolean endsIncomplete() {
    return complete < size();
  }

  String label(double period) {
    return language.date(starts.get((int) period));
  }

  /** Lays the periods along a span. The last always has a tick, since readers look for it. */
  Axis along(Span span, Span within) {
    List<Double> ticks = Readout.spread(size(), MOST_TICKS).asDoubleStream().boxed().toList();
    DoubleUnaryOperator width = tick -> Lettering.SMALL.width(label(tick));
    Axis all = new Axis(-0.5, size() - 0.5, span.left(), span.right(), ticks);
    Axis spaced = all.spaced(within, width, ticks.size() - 1);
    // Two dates are taken for the axis's ends.
    return spaced.ticks().size() == 2
        ? all.withTicks(List.of(0.0, size() - 1.0)).spaced(within, width, 1)
        : spaced;
  }

  /** The place of the incomplete period. */
  Span incomplete(Axis x) {
    return new Span(Math.min(x.at(complete - 0.5), x.to() - LEAST_HATCH), x.to());
  }

  /** Labels the incomplete period just above a height, if there is one. */
  void flag(Svg svg, Axis x, double top) {
    if (endsIncomplete()) {
      String text = language.say(Message.of("Incomplete"));
      double middle = incomplete(x).middle();
      double centre = svg.span().centre(middle, Lettering.NOTE.width(text));
      svg.text(
          Math.min(centre, x.to() - Lettering.NOTE.width(text) / 2),
          top - 9,
          "middle",
          text,
          Lettering.NOTE);
      svg.line(middle, top - 6, middle, top, Svg.MUTED);
    }
  }
}
