package org.riskset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import org.riskset.json.Json;

/** Holds JSON against the fields that are expected of it. Lists are compared whole and in order. */
public final class Matching {
  private Matching() {}

  /** Single quotes stand for double ones. */
  public static void check(JsonNode actual, String expected) {
    check(actual, Json.parse(expected.replace('\'', '"')), 1e-9, "answer");
  }

  public static void check(JsonNode actual, JsonNode expected, double tolerance, String where) {
    if (expected.isObject()) {
      expected
          .properties()
          .forEach(
              f ->
                  check(
                      actual.path(f.getKey()), f.getValue(), tolerance, where + "." + f.getKey()));
    } else if (expected.isArray()) {
      assertThat(actual.isArray() ? actual.size() : -1)
          .as("size of %s: %s", where, actual)
          .isEqualTo(expected.size());
      for (int i = 0; i < expected.size(); i++) {
        check(actual.get(i), expected.get(i), tolerance, where + "[" + i + "]");
      }
    } else if (expected.isNumber() && actual.isNumber()) {
      double size = Math.abs(expected.doubleValue());
      double scale = where.endsWith(".p") ? 100 * size : Math.max(size, 0.1);
      assertThat(actual.doubleValue())
          .as(where)
          .isCloseTo(expected.doubleValue(), within(tolerance * scale));
    } else {
      assertThat(actual.toString()).as(where).isEqualTo(expected.toString());
    }
  }
}
