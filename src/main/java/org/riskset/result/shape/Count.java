package org.riskset.result.shape;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A number of patients or events. If it is small, a viewer sees neither it nor what is {@link From}
 * it.
 *
 * @param value NaN where it is withheld
 */
public record Count(@JsonValue double value) {
  public static Count of(long count) {
    return new Count((double) count);
  }

  /** The counts of some names, which a function gives by their index. */
  public static Map<String, Count> byName(List<String> names, IntUnaryOperator count) {
    Map<String, Count> counts = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(i -> counts.put(names.get(i), of(count.applyAsInt(i))));
    return counts;
  }

  public boolean withheld() {
    return Double.isNaN(value);
  }
}
