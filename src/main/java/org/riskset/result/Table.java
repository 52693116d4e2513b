package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/** A part of an answer as rows and columns. A cell is text, a number, a flag or null. */
public record Table(String name, Message title, List<String> columns, List<List<JsonNode>> rows) {
  /** The most rows in a table. */
  public static final int MOST_ROWS = 100_000;

  /** What names an item to the rows that are nested in it. */
  private static final List<String> NAMES = List.of("group", "outcome");

  /**
   * Where a table is in an answer: a path of fields such as {@code groups/table}. Each item at its
   * end is a row, whose nested objects become columns such as {@code median.lower}.
   */
  public record Source(String path, Message title) {
    /** Its first field below the groups. */
    public String name() {
      return path.replaceFirst("^groups/", "").replaceFirst("/.*", "");
    }

    /** The table, if the answer has that path. */
    public Optional<Table> in(JsonNode answer) {
      List<Map<String, JsonNode>> records = new ArrayList<>();
      if (!collect(answer, List.of(path.split("/", -1)), Map.of(), records)) {
        return Optional.empty();
      }
      Set<String> all = new LinkedHashSet<>();
      records.forEach(record -> all.addAll(record.keySet()));
      // Where an object is null, its columns say so.
      List<String> columns =
          all.stream()
              .filter(name -> all.stream().noneMatch(n -> n.startsWith(name + ".")))
              .toList();
      JsonNode none = JsonNodeFactory.instance.nullNode();
      return Optional.of(
          new Table(
              name(),
              title,
              columns,
              records.stream()
                  .map(
                      record ->
                          columns.stream().map(name -> record.getOrDefault(name, none)).toList())
                  .toList()));
    }
  }

  private static boolean collect(
      JsonNode item,
      List<String> path,
      Map<String, JsonNode> names,
      List<Map<String, JsonNode>> records) {
    Map<String, JsonNode> record = new LinkedHashMap<>(names);
    if (path.isEmpty()) {
      flatten("", item, record);
      records.add(record);
      return true;
    }
    JsonNode next = item.path(path.get(0));
    NAMES.stream().filter(item::has).forEach(name -> record.put(name, item.get(name)));
    boolean found = next.isArray() && next.isEmpty() && path.size() == 1;
    for (JsonNode child : next.isObject() ? List.of(next) : next) {
      found |= collect(child, path.subList(1, path.size()), record, records);
    }
    return found;
  }

  private static void flatten(String prefix, JsonNode object, Map<String, JsonNode> record) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (field.getValue().isValueNode()) {
        record.put(prefix + field.getKey(), field.getValue());
      } else if (field.getValue().isObject() && !field.getKey().equals("levels")) {
        flatten(prefix + field.getKey() + ".", field.getValue(), record);
      }
    }
  }

  public static void checkSize(long rows, Message remedy) {
    if (rows > MOST_ROWS) {
      throw Refusal.invalid(
          "The table would have %s rows, and the most is %s. %s", rows, MOST_ROWS, remedy);
    }
  }
}
