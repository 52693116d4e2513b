package org.riskset.render.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.svg.Axis;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Plot;
import org.riskset.render.svg.Plot.Point;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Chart.Shrunk.Search;
import org.riskset.result.chart.Chart.Shrunk.Trial;

/**
 * A penalised model's forest plot. Under it, each search for the penalty has its criterion and its
 * number of coefficients against lambda.
 */
final class ShrunkChart implements Drawing {
  private static final int MOST_SEARCHES = 6;
  private static final int CRITERION_HEIGHT = 130;
  private static final int SIZE_HEIGHT = 64;

  private final Chart.Shrunk chart;
  private final Captions captions;

  ShrunkChart(Chart.Shrunk chart, Captions captions) {
    this.chart = chart;
    this.captions = captions;
  }

  @Override
  public double draw(Svg svg) {
    Chart.Forest forest = chart.forest();
    String axis = captions.say(Message.of("%s, shrunk", captions.language().word(forest.axis())));
    double y = new ForestChart(new Chart.Forest(axis, true, forest.lines()), captions).draw(svg);

    for (Search search : chart.searches().stream().limit(MOST_SEARCHES).toList()) {
      y = search(svg, search, y + 16);
    }
    if (!chart.searches().isEmpty()) {
      y =
          captions.note(
              svg,
              y,
              Message.of(
                  "The dashed line marks the lambda that was chosen. A larger one shrinks more."));
    }
    int omitted = chart.searches().size() - MOST_SEARCHES;
    return omitted > 0
        ? captions.note(svg, y, Message.of("More panels are not drawn: %s.", omitted))
        : y;
  }

  private static List<Point> points(Search search, ToDoubleFunction<Trial> value) {
    return search.trials().stream()
        .filter(trial -> Double.isFinite(trial.criterion()))
        .map(trial -> new Point(Math.log10(trial.lambda()), value.applyAsDouble(trial)))
        .sorted(Comparator.comparingDouble(Point::x))
        .toList();
  }

  private double search(Svg svg, Search search, double top) {
    List<Point> criteria = points(search, Trial::criterion);
    List<Point> sizes = points(search, Trial::nonZero);
    if (criteria.isEmpty()) {
      return top;
    }
    String title = captions.say(Message.of("Search for the penalty"));
    double y =
        svg.paragraph(
            svg.span(),
            top,
            "start",
            search.group().isEmpty() ? title : search.group() + " · " + title,
            Lettering.BOLD);

    y =
        12
            + svg.paragraph(
                svg.span(),
                y + 4,
                "start",
                captions.say(Message.of("%s (lower is better)", search.criterion())),
                Lettering.PLAIN);
    DoubleSummaryStatistics range = criteria.stream().mapToDouble(Point::y).summaryStatistics();
    Axis upper =
        Axis.round(
            range.getMin(),
            Math.max(range.getMax(), range.getMin() + 1),
            y + CRITERION_HEIGHT,
            y,
            4);
    Axis x =
        lambdaAxis(search, svg.span().inset(Math.max(30, upper.gutter(captions::tick)), 8))
            .spaced(svg.span(), this::lambda);
    y = panel(new Plot(svg, x, upper), "criterion", criteria, search.chosen());

    y =
        12
            + svg.paragraph(
                svg.span(),
                y + 4,
                "start",
                captions.say(Message.of("Coefficients that are not 0")),
                Lettering.PLAIN);
    double most = sizes.stream().mapToDouble(Point::y).max().orElse(0);
    y =
        panel(
            new Plot(svg, x, Axis.round(0, Math.max(3, most), y + SIZE_HEIGHT, y, 3)),
            "size",
            sizes,
            search.chosen());
    return svg.paragraph(
        svg.span(),
        y + 2,
        "middle",
        captions.say(Message.of("%s, on a logarithmic scale", captions.language().word("lambda"))),
        Lettering.SMALL);
  }

  private static Axis lambdaAxis(Search search, Span span) {
    DoubleSummaryStatistics range =
        search.trials().stream()
            .mapToDouble(trial -> Math.log10(trial.lambda()))
            .summaryStatistics();
    double low = range.getMin() - 0.03;
    double high = range.getMax() + 0.03;
    List<Double> ticks =
        IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
            .boxed()
            .flatMap(power -> Stream.of(1, 2, 5).map(digit -> power + Math.log10(digit)))
            .filter(tick -> tick >= low && tick <= high)
            .toList();
    return new Axis(low, high, span.left(), span.right(), ticks);
  }

  private String lambda(double place) {
    return captions.tick(new BigDecimal(Math.pow(10, place), new MathContext(1)).doubleValue());
  }

  private double panel(Plot plot, String name, List<Point> points, double chosen) {
    Svg svg = plot.svg();
    double bottom = plot.frame(svg.span(), this::lambda, captions::tick);
    String upright =
        "M"
            + Svg.point(plot.x().at(Math.log10(chosen)), plot.y().from())
            + "V"
            + Svg.number(plot.y().to());
    svg.part("chosen", () -> svg.stroke(upright, Svg.colour(1), 1.5, "5 3"));
    svg.stroke(plot.path(points, false), Svg.colour(0), 1, "none");
    svg.part(name, () -> plot.marks(points, "m-1.8 0h3.6", Svg.colour(0), 3.6, 1));
    return bottom;
  }
}
