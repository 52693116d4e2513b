package org.riskset.render.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A step curve's table, read at any time. */
public final class Steps {
  private Steps() {}

  /** The row that holds at a time. There is none before the first row, or after the last. */
  public static OptionalInt rowAt(JsonNode table, double time) {
    return table.path(table.size() - 1).path("time").asDouble(Double.NaN) >= time
        ? IntStream.range(0, table.size())
            .filter(row -> table.get(row).path("time").asDouble() <= time)
            .max()
        : OptionalInt.empty();
  }
}
