package org.riskset.render.map;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;
import org.riskset.base.Refusal;

/**
 * Projects features onto a grid, and drops the points that a screen would not show. The projection
 * is equirectangular, true at the map's middle latitude.
 */
final class Simplifier {
  /** The longer side of the grid. One step is about half a pixel of a panel. */
  static final int SIZE = 1000;

  static final int MOST_POINTS = 20_000;
  private static final List<Double> TOLERANCES = List.of(0.7, 1.5, 3.0);

  /** Douglas-Peucker's worst case is quadratic and recursive, so it gets a ring in pieces. */
  private static final int PIECE = 500;

  private final GeometryFactory factory = new GeometryFactory();
  private final Envelope bounds = new Envelope();
  private final double perLongitude;
  private final double perLatitude;
  private int points;

  private Simplifier(List<GeoJsonFile.Feature> features) {
    features.forEach(
        feature -> feature.rings().stream().flatMap(Stream::of).forEach(bounds::expandToInclude));
    double narrowing = Math.cos(Math.toRadians(bounds.centre().y));
    if (!(bounds.getWidth() * narrowing > 1e-9 && bounds.getHeight() > 1e-9)) {
      throw Refusal.invalid("The file's areas have no width or no height.");
    }
    perLatitude = SIZE / Math.max(bounds.getWidth() * narrowing, bounds.getHeight());
    perLongitude = perLatitude * narrowing;
  }

  static Outlines outlines(List<GeoJsonFile.Feature> features, int skipped) {
    Simplifier grid = new Simplifier(features);
    for (double tolerance : TOLERANCES) {
      grid.points = 0;
      List<Outlines.Shape> shapes =
          features.stream().map(feature -> grid.shape(feature, tolerance)).toList();
      if (grid.points <= MOST_POINTS) {
        return new Outlines(
            (int) Math.max(1, Math.round(grid.bounds.getWidth() * grid.perLongitude)),
            (int) Math.max(1, Math.round(grid.bounds.getHeight() * grid.perLatitude)),
            shapes,
            skipped);
      }
    }
    throw Refusal.tooLarge(
        "Even simplified, this map has more than %s points. Use larger areas, or leave out small islands.",
        MOST_POINTS);
  }

  /** An area too small for the grid stays, as a small diamond, so that its value can be read. */
  private Outlines.Shape shape(GeoJsonFile.Feature feature, double tolerance) {
    List<String> rings =
        feature.rings().stream()
            .map(ring -> simplify(ring, tolerance))
            .filter(ring -> ring.size() >= 3)
            .map(this::write)
            .toList();
    if (rings.isEmpty()) {
      Coordinate at = onGrid(project(feature.rings().get(0)[0]));
      rings =
          List.of(
              write(
                  List.of(
                      new Coordinate(at.x, at.y - 5),
                      new Coordinate(at.x + 5, at.y),
                      new Coordinate(at.x, at.y + 5),
                      new Coordinate(at.x - 5, at.y))));
    }
    return new Outlines.Shape(feature.properties(), rings);
  }

  /** Returns a ring without its repeated last point. */
  private List<Coordinate> simplify(Coordinate[] ring, double tolerance) {
    Coordinate[] all = Stream.of(ring).map(this::project).toArray(Coordinate[]::new);
    CoordinateList kept = new CoordinateList();
    // A piece is at most half of the ring, so that it is an open line whose ends both stay.
    int piece = Math.max(1, Math.min(PIECE, all.length / 2));
    for (int from = 0; from < all.length - 1; from += piece) {
      Coordinate[] part = Arrays.copyOfRange(all, from, Math.min(all.length, from + piece + 1));
      Coordinate[] line =
          DouglasPeuckerSimplifier.simplify(factory.createLineString(part), tolerance)
              .getCoordinates();
      Stream.of(line).forEach(point -> kept.add(onGrid(point), false));
    }
    return kept.subList(0, Math.max(0, kept.size() - 1));
  }

  private Coordinate project(Coordinate point) {
    return new Coordinate(
        (point.x - bounds.getMinX()) * perLongitude, (bounds.getMaxY() - point.y) * perLatitude);
  }

  private static Coordinate onGrid(Coordinate point) {
    return new Coordinate(Math.rint(point.x), Math.rint(point.y));
  }

  private String write(List<Coordinate> ring) {
    points += ring.size();
    return ring.stream()
        .map(point -> (int) point.x + " " + (int) point.y)
        .collect(Collectors.joining(" "));
  }
}
