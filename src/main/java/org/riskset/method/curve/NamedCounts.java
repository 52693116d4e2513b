package org.riskset.method.curve;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Counts and rows by name. */
public final class NamedCounts {
  private NamedCounts() {}

  public static Map<String, Integer> counts(List<String> names, IntUnaryOperator count) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(i -> counts.put(names.get(i), count.applyAsInt(i)));
    return counts;
  }

  /** The rows of a table, in sets that share a field's value. */
  public static Collection<List<JsonNode>> by(JsonNode rows, String field) {
    return rows.valueStream()
        .collect(Collectors.groupingBy(row -> row.path(field).asText()))
        .values();
  }
}
