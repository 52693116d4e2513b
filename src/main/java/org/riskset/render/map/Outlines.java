package org.riskset.render.map;

import java.util.List;
import java.util.Map;

/**
 * A map's features, projected onto a grid whose y runs down. This is what is stored, as JSON.
 *
 * @param skipped how many features of the file have no polygon
 */
public record Outlines(int width, int height, List<Shape> shapes, int skipped) {
  /**
   * One feature.
   *
   * @param rings each as {@code x y x y ...}. A hole runs the other way round.
   */
  public record Shape(Map<String, String> properties, List<String> rings) {}

  /** The names of the properties that any feature has. */
  public List<String> properties() {
    return shapes.stream()
        .flatMap(shape -> shape.properties().keySet().stream())
        .distinct()
        .toList();
  }
}
