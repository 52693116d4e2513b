package org.riskset.render.r;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds every figure of an answer against the tables that its script gave, and the reverse. */
final class Agreement {
  /** What describes the request or the work, repeats another table, or has no rows to come from. */
  private static final Set<String> NOT_IN_R =
      Set.of(
          "cohort",
          "analysis",
          "position",
          "computed",
          "parameters",
          "warnings",
          "levels",
          "iterations",
          "resamples",
          "until",
          "numbersAtRisk",
          "atTicks",
          "chosen",
          "coding",
          "knots",
          "excluded",
          "flow");

  private static final Set<String> REPEATS = Set.of("incidence", "latency", "tests");
  private static final List<String> NAMES =
      List.of("group", "outcome", "state", "part", "term", "time");
  private static final double MONTE_CARLO = 0.4;

  private final Map<String, List<Map<String, JsonNode>>> tables = new HashMap<>();
  private final List<String> faults = new ArrayList<>();
  private final double tolerance;
  private final boolean resampled;
  private final boolean infinite;
  private int compared;

  Agreement(JsonNode answer, JsonNode script, double tolerance, boolean resampled) {
    this.tolerance = tolerance;
    this.resampled = resampled;
    infinite = answer.path("warnings").findValuesAsText("code").contains("infinite-coefficient");
    collect("overall", answer, Map.of());
    if (!script.has("overall") && answer.has("groups")) {
      tables.get("overall").get(0).keySet().removeAll(Set.of("patients", "events"));
    }
    Set<String> names = new TreeSet<>(tables.keySet());
    script.fieldNames().forEachRemaining(names::add);
    for (String name : names) {
      List<Map<String, JsonNode>> inR = script.path(name).valueStream().map(this::cells).toList();
      compare(name, tables.getOrDefault(name, List.of()), inR);
    }
  }

  List<String> faults() {
    return faults.stream().limit(8).toList();
  }

  /** How many numbers both sides had. */
  int compared() {
    return compared;
  }

  private void collect(String table, JsonNode item, Map<String, JsonNode> names) {
    Map<String, JsonNode> row = new LinkedHashMap<>(names);
    row.putAll(cells(item));
    if (!(table.equals("competing") && item.has("table")) && !row.isEmpty()) {
      tables.computeIfAbsent(table, absent -> new ArrayList<>()).add(row);
    }
    Map<String, JsonNode> inherited = new HashMap<>(row);
    inherited.keySet().retainAll(NAMES);
    for (Map.Entry<String, JsonNode> field : item.properties()) {
      String name = field.getKey();
      if (name.equals("penalty")) {
        field.getValue().path("path").forEach(trial -> collect("path", trial, inherited));
      }
      if (field.getValue().isArray() && !NOT_IN_R.contains(name) && !REPEATS.contains(name)) {
        field
            .getValue()
            .forEach(child -> collect(table.equals("competing") ? table : name, child, inherited));
      }
    }
  }

  private Map<String, JsonNode> cells(JsonNode item) {
    Map<String, JsonNode> cells = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : item.properties()) {
      String name = field.getKey();
      if (NOT_IN_R.contains(name)) {
        continue;
      }
      if (field.getValue().isObject()) {
        cells(field.getValue())
            .forEach((inner, value) -> cells.put(column(name + "." + inner), value));
      } else if (!field.getValue().isArray()) {
        cells.put(column(name), field.getValue());
      }
    }
    cells.remove("alone.term");
    return cells;
  }

  private static String column(String name) {
    return name.startsWith("values.") ? "values." + term(name.substring(7)) : name;
  }

  /** R quotes an odd name, and may give an interaction's parts in another order. */
  private static String term(String name) {
    return Arrays.stream(name.replace("`", "").split(":", -1))
        .sorted()
        .collect(Collectors.joining(":"));
  }

  private static String key(Map<String, JsonNode> row) {
    return Stream.of("group", "part", "term")
        .map(name -> term(row.getOrDefault(name, MissingNode.getInstance()).asText()))
        .collect(Collectors.joining("/"));
  }

  private void compare(
      String name, List<Map<String, JsonNode>> page, List<Map<String, JsonNode>> r) {
    if (name.equals("coefficients") || name.equals("terms")) {
      // A coefficient that is dropped or infinite has no figure to compare.
      List<String> without =
          page.stream()
              .filter(
                  row ->
                      row.getOrDefault(
                              name.equals("terms") ? "statistic" : "estimate",
                              MissingNode.getInstance())
                          .isNull())
              .map(Agreement::key)
              .toList();
      page = estimated(page, without);
      r = estimated(r, without);
    }
    if (page.size() != r.size()
        && !(name.equals("overall") && r.isEmpty() && page.get(0).isEmpty())) {
      faults.add("%s has %d rows, and %d in R".formatted(name, page.size(), r.size()));
      return;
    }
    for (int i = 0; i < r.size(); i++) {
      Map<String, JsonNode> own = page.get(i);
      Set<String> columns = new TreeSet<>(own.keySet());
      columns.addAll(r.get(i).keySet());
      for (String column : columns) {
        JsonNode a = own.getOrDefault(column, MissingNode.getInstance());
        JsonNode b = r.get(i).getOrDefault(column, MissingNode.getInstance());
        if (!agree(column, a, b)) {
          faults.add("%s[%d].%s is %s, and %s in R".formatted(name, i, column, a, b));
        }
      }
    }
  }

  private static List<Map<String, JsonNode>> estimated(
      List<Map<String, JsonNode>> rows, List<String> without) {
    return rows.stream()
        .filter(row -> !without.contains(key(row)))
        .sorted(Comparator.comparing(Agreement::key))
        .toList();
  }

  private boolean agree(String column, JsonNode page, JsonNode r) {
    String last = column.substring(column.lastIndexOf('.') + 1);
    if (infinite && !page.isNumber() && column.matches("tests\\.(wald|gradient).*")) {
      return true; // the page says that R's are not to be reported
    }
    if (page.isBoolean()) {
      return page.equals(r);
    }
    if (!page.isNumber() || !r.isNumber()) {
      return (page.isTextual() && r.isTextual())
          ? (page.equals(r)
              || (last.equals("term") && term(page.asText()).equals(term(r.asText()))))
          : (isNothing(page, last) && isNothing(r, last));
    }
    compared++;
    double size = Math.abs(page.asDouble());
    double gap = Math.abs(page.asDouble() - r.asDouble());
    if (resampled && column.equals("logisticIncidence.p")) {
      return gap < MONTE_CARLO / 2;
    }
    if (resampled
        && !column.startsWith("immunes")
        && Set.of("se", "z", "p", "lower", "upper").contains(last)) {
      return !last.equals("se") || gap <= MONTE_CARLO * size; // the others follow from the error
    }
    return gap <= tolerance * (last.equals("p") ? 100 * size : Math.max(size, 0.1));
  }

  /** A test that does not exist is null, or has no degree of freedom. */
  private static boolean isNothing(JsonNode cell, String name) {
    return cell.isNull() || cell.isMissingNode() || (name.equals("df") && cell.asInt() == 0);
  }
}
