package org.riskset.render.svg;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;

/** Two axes, and the shapes drawn between them. Points that would not be seen are left out. */
public record Plot(Svg svg, Axis x, Axis y) {
  /** The height of the ticks and their labels under an axis. */
  public static final int TICKS = 22;

  public record Point(double x, double y) {}

  /**
   * Draws the grid and both axes' labels, and returns the height at which they end. The ticks must
   * have been {@link Axis#spaced}.
   */
  @CanIgnoreReturnValue
  public double frame(Span within, DoubleFunction<String> xLabel, DoubleFunction<String> yLabel) {
    svg.part(
        "y-axis",
        () -> {
          for (double tick : y.ticks()) {
            svg.line(x.from(), y.at(tick), x.to(), y.at(tick), Svg.FAINT);
            svg.text(x.from() - 7, y.at(tick) + 4, "end", yLabel.apply(tick), Lettering.SMALL);
          }
        });
    return bottomAxis(svg, x, y.from(), within, xLabel);
  }

  /** Draws an axis at a height, and returns the height at which its labels end. */
  @CanIgnoreReturnValue
  public static double bottomAxis(
      Svg svg, Axis x, double height, Span within, DoubleFunction<String> label) {
    svg.line(x.from(), height, x.to(), height, Svg.MUTED);
    svg.part(
        "x-axis",
        () -> {
          for (double tick : x.ticks()) {
            String text = label.apply(tick);
            svg.line(x.at(tick), height, x.at(tick), height + 5, Svg.MUTED);
            double centre = within.centre(x.at(tick), Lettering.SMALL.width(text));
            svg.text(centre, height + TICKS - 3, "middle", text, Lettering.SMALL);
          }
        });
    return height + TICKS;
  }

  /** Lists a staircase's corners in pixels. A step goes across first, and then up or down. */
  private List<Point> stairs(List<Point> points) {
    List<Point> corners = new ArrayList<>();
    // With more steps than pixels, those of under half a pixel wait until they add up.
    double unseen = points.size() > x.to() - x.from() ? 0.5 : 0;
    double level = Double.NaN;
    for (int i = 0; i < points.size(); i++) {
      Point at = pixels(points.get(i));
      boolean inner = i > 0 && i + 1 < points.size();
      if (inner
          && (Math.abs(at.y() - level) <= unseen
              || column(points.get(i)) == column(points.get(i + 1)))) {
        continue;
      }
      if (i > 0) {
        corners.add(new Point(at.x(), level));
      }
      corners.add(at);
      level = at.y();
    }
    return corners;
  }

  /** Lists a line's corners. Of those in one column of pixels it keeps the lowest and highest. */
  private List<Point> bends(List<Point> points) {
    List<Point> corners = new ArrayList<>();
    int next = 0;
    while (next < points.size()) {
      int first = next;
      int lowest = first;
      int highest = first;
      for (;
          next < points.size() && column(points.get(next)) == column(points.get(first));
          next++) {
        lowest = points.get(next).y() < points.get(lowest).y() ? next : lowest;
        highest = points.get(next).y() >= points.get(highest).y() ? next : highest;
      }
      corners.add(pixels(points.get(Math.min(lowest, highest))));
      if (lowest != highest) {
        corners.add(pixels(points.get(Math.max(lowest, highest))));
      }
    }
    return corners;
  }

  private Point pixels(Point point) {
    return new Point(x.at(point.x()), y.at(point.y()));
  }

  private int column(Point point) {
    return (int) x.at(point.x());
  }

  private static String through(List<Point> corners) {
    StringBuilder path = new StringBuilder("M" + Svg.point(corners.get(0).x(), corners.get(0).y()));
    for (int i = 1; i < corners.size(); i++) {
      Point at = corners.get(i);
      if (at.y() == corners.get(i - 1).y()) {
        path.append('H').append(Svg.number(at.x()));
      } else if (at.x() == corners.get(i - 1).x()) {
        path.append('V').append(Svg.number(at.y()));
      } else {
        path.append('L').append(Svg.point(at.x(), at.y()));
      }
    }
    return path.toString();
  }

  /** The path through points that are in order from left to right. */
  public String path(List<Point> points, boolean steps) {
    return points.size() < 2 ? "" : through(steps ? stairs(points) : bends(points));
  }

  /** Fills the area between two lines. */
  public void between(
      List<Point> lower, List<Point> upper, boolean steps, String colour, double opacity) {
    if (upper.size() > 1) {
      List<Point> outline = steps ? stairs(upper) : bends(upper);
      List<Point> back = steps ? stairs(lower) : bends(lower);
      Collections.reverse(back);
      outline.addAll(back);
      svg.fill(through(outline) + "Z", colour, opacity);
    }
  }

  /**
   * Draws a small mark at each point, at most one in each square of {@code pixels}. The shape is a
   * relative SVG path.
   */
  public void marks(List<Point> points, String shape, String colour, double width, int pixels) {
    Set<Long> taken = new HashSet<>();
    StringBuilder path = new StringBuilder();
    for (Point point : points) {
      Point at = pixels(point);
      long row = (long) (at.y() / pixels);
      long column = (long) (at.x() / pixels);
      if (taken.add(row * svg.width() + column)) {
        path.append('M').append(Svg.point(at.x(), at.y())).append(shape);
      }
    }
    svg.stroke(path.toString(), colour, width, "none");
  }
}
