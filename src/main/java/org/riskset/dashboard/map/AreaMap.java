package org.riskset.dashboard.map;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.render.map.AreaMatch;
import org.riskset.render.map.Outlines;

/**
 * A category's map.
 *
 * @param property the property that names each area; null until an admin has chosen it
 * @param source the credit that is printed under the map; it may be empty
 */
public record AreaMap(
    String category, @Nullable String property, String source, Outlines outlines) {
  /** Matches the areas to the levels, which come with their labels. */
  public AreaMatch match(Map<String, String> labels) {
    return AreaMatch.of(outlines, requireNonNullElse(property, ""), labels);
  }
}
