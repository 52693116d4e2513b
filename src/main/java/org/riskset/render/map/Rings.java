package org.riskset.render.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;

/** An area's rings in a drawing's pixels, each as x and y in turn. */
record Rings(List<double[]> rings) {
  private static final double HATCH = 6;

  static Rings of(List<Outlines.Shape> shapes, double scale, double left, double top) {
    List<double[]> rings = new ArrayList<>();
    for (String ring : shapes.stream().flatMap(shape -> shape.rings().stream()).toList()) {
      String[] numbers = ring.split(" ", -1);
      double[] points = new double[numbers.length];
      Arrays.setAll(points, i -> (i % 2 == 0 ? left : top) + scale * Integer.parseInt(numbers[i]));
      rings.add(points);
    }
    return new Rings(rings);
  }

  String path() {
    StringBuilder path = new StringBuilder();
    for (double[] ring : rings) {
      for (int i = 0; i < ring.length; i += 2) {
        path.append(i == 0 ? 'M' : ' ').append(Svg.point(ring[i], ring[i + 1]));
      }
      path.append('Z');
    }
    return path.toString();
  }

  /** The path of slanting lines that fill the area. */
  String hatching() {
    DoubleSummaryStatistics reach = levels(1);
    StringBuilder path = new StringBuilder();
    for (double level = HATCH * Math.ceil(reach.getMin() / HATCH);
        level < reach.getMax();
        level += HATCH) {
      double[] xs = crossings(1, level);
      for (int i = 0; i < xs.length; i++) {
        path.append(i % 2 == 0 ? 'M' : 'L').append(Svg.point(xs[i], level - xs[i]));
      }
    }
    return path.toString();
  }

  /** The height of the area's middle. */
  double middle() {
    DoubleSummaryStatistics heights = levels(0);
    return (heights.getMin() + heights.getMax()) / 2;
  }

  /** The longest stretch inside the area at a height. */
  Span widestAt(double height) {
    double[] xs = crossings(0, height);
    return IntStream.range(0, xs.length / 2)
        .mapToObj(i -> new Span(xs[2 * i], xs[2 * i + 1]))
        .max(Comparator.comparingDouble(Span::width))
        .orElse(new Span(0, 0));
  }

  private DoubleSummaryStatistics levels(double slope) {
    return rings.stream()
        .flatMapToDouble(
            ring ->
                IntStream.range(0, ring.length / 2)
                    .mapToDouble(i -> slope * ring[2 * i] + ring[2 * i + 1]))
        .summaryStatistics();
  }

  /** Where the line {@code slope * x + y = level} goes in and out of the area, from the left. */
  private double[] crossings(double slope, double level) {
    DoubleStream.Builder xs = DoubleStream.builder();
    for (double[] ring : rings) {
      for (int i = 0; i < ring.length; i += 2) {
        int next = (i + 2) % ring.length;
        double here = slope * ring[i] + ring[i + 1] - level;
        double there = slope * ring[next] + ring[next + 1] - level;
        if ((here > 0) != (there > 0)) {
          xs.add(ring[i] + (ring[next] - ring[i]) * here / (here - there));
        }
      }
    }
    return xs.build().sorted().toArray();
  }
}
