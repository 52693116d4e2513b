package org.riskset;

import java.util.stream.IntStream;

/** Synthetic GeoJSON: a row of squares on the equator, one degree wide. */
public final class Squares {
  private Squares() {}

  /** Each square has the properties "name" and "code", which counts from 1. */
  public static String of(String... names) {
    return collection(
        IntStream.range(0, names.length)
            .mapToObj(
                i ->
                    feature(
                        "'code': %d, 'name': '%s'".formatted(i + 1, names[i]),
                        "Polygon",
                        "[" + ring(i, -0.5, 1) + "]"))
            .toArray(String[]::new));
  }

  public static String collection(String... features) {
    return ("{'type': 'FeatureCollection', 'features': [" + String.join(",", features) + "]}")
        .replace('\'', '"');
  }

  public static String feature(String properties, String type, String coordinates) {
    return "{'type': 'Feature', 'properties': {%s}, 'geometry': {'type': '%s', 'coordinates': %s}}"
        .formatted(properties, type, coordinates);
  }

  /** A square, anticlockwise from its south-western corner. */
  public static String ring(double west, double south, double side) {
    return "[[%1$s,%2$s],[%3$s,%2$s],[%3$s,%4$s],[%1$s,%4$s],[%1$s,%2$s]]"
        .formatted(west, south, west + side, south + side);
  }
}
