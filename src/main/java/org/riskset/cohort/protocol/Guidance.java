package org.riskset.cohort.protocol;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the pages tell the staff about one covariate. The API and imports accept a value that breaks
 * it, and the value then shows as a query.
 *
 * @param usual the lowest and the highest usual value of a number, or nothing
 * @param labels what to call each level
 * @param showIf conditions such as {@code sex=F}; the field applies only where all of them hold
 */
public record Guidance(
    @Nullable String unit,
    @Nullable String help,
    List<Double> usual,
    Map<String, String> labels,
    List<String> showIf) {
  public static final Guidance NONE = new Guidance(null, null, List.of(), Map.of(), List.of());

  public boolean isUnusual(double value) {
    return !usual.isEmpty() && (value < usual.get(0) || value > usual.get(1));
  }

  public String labelOf(String level) {
    return labels.getOrDefault(level, level);
  }
}
