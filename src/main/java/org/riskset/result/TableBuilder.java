package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.result.shape.RecordShape;
import org.riskset.result.shape.Shown;

/** Flattens a result's records into rows, with a column for each field that some row has. */
final class TableBuilder {
  private final boolean keepEmptyColumns;
  private final Map<String, Table.Column> columns = new LinkedHashMap<>();
  private final List<Map<String, JsonNode>> rows = new ArrayList<>();

  TableBuilder(boolean keepEmptyColumns) {
    this.keepEmptyColumns = keepEmptyColumns;
  }

  /** Adds the rows at the end of a path, and says whether the item has that path. */
  @CanIgnoreReturnValue
  boolean collect(JsonNode item, RecordShape shape, List<String> path) {
    return collect(item, shape, path, Map.of(), Map.of());
  }

  private boolean collect(
      JsonNode item,
      RecordShape shape,
      List<String> path,
      Map<String, JsonNode> outerCells,
      Map<String, Table.Column> outerColumns) {
    Map<String, JsonNode> row = new LinkedHashMap<>(outerCells);
    if (path.isEmpty()) {
      outerColumns.forEach(columns::putIfAbsent);
      item.forEachEntry((name, value) -> add(row, name, value, shape));
      rows.add(row);
      return true;
    }
    Map<String, Table.Column> repeated = new LinkedHashMap<>(outerColumns);
    for (RecordShape.Member field : shape.fields()) {
      if (field.find(Shown.class).filter(Shown::repeated).isPresent() && item.has(field.name())) {
        row.put(field.name(), item.get(field.name()));
        repeated.put(field.name(), column(field.name(), shape));
      }
    }
    JsonNode next = item.path(path.get(0));
    RecordShape inner = RecordShape.of(shape.field(path.get(0)).orElseThrow().itemType());
    boolean found = next.isArray() && next.isEmpty() && path.size() == 1;
    for (JsonNode child : next.isObject() ? List.of(next) : next) {
      found |= collect(child, inner, path.subList(1, path.size()), row, repeated);
    }
    return found;
  }

  private void add(Map<String, JsonNode> row, String name, JsonNode value, RecordShape shape) {
    if (value.isValueNode()) {
      row.put(name, value);
      columns.computeIfAbsent(name, absent -> column(name, shape));
    } else if (value.isObject() && column(name, shape).style() != Shown.Style.NEVER) {
      value.forEachEntry((inner, nested) -> add(row, name + "." + inner, nested, shape));
    }
  }

  private Table.Column column(String name, RecordShape shape) {
    String[] parts = name.split("\\.", 2);
    RecordShape.Member field = shape.field(parts[0]).orElse(null);
    if (field == null) {
      return Table.Column.of(name, Shown.Style.FILES_ONLY); // the mask's mark on a withheld row
    }
    Optional<Shown> shown = field.find(Shown.class);
    Shown.Style style = shown.map(Shown::as).orElse(Shown.Style.PLAIN);
    if (parts.length > 1 && field.type().isMapLikeType()) {
      boolean keysOnly = shown.filter(Shown::keysOnly).isPresent();
      return new Table.Column(
          name, keysOnly ? List.of() : List.of(parts[0]), parts[1], style, "", keepEmptyColumns);
    }
    parts = name.split("\\.", -1);
    String last = parts[parts.length - 1];
    if (shown.filter(how -> how.without().equals(last)).isPresent()) {
      style = Shown.Style.FILES_ONLY;
    } else if (last.equals("p")) {
      style = Shown.Style.P_VALUE; // by name, since the records of stats carry no annotations
    }
    parts[0] = shown.map(Shown::headed).filter(word -> !word.isEmpty()).orElse(parts[0]);
    boolean nestedEstimate = parts.length > 1 && last.equals("estimate");
    List<String> words = List.of(parts).subList(0, parts.length - (nestedEstimate ? 1 : 0));
    return new Table.Column(
        name, words, "", style, shown.map(Shown::nullAs).orElse(""), keepEmptyColumns);
  }

  Table table(String name, Message title) {
    // An object that is null in one row has its nested columns from the others.
    List<Table.Column> kept =
        columns.values().stream()
            .filter(
                column ->
                    columns.keySet().stream()
                        .noneMatch(other -> other.startsWith(column.name() + ".")))
            .toList();
    return new Table(
        name,
        title,
        kept,
        rows.stream()
            .map(
                row ->
                    kept.stream()
                        .map(column -> row.getOrDefault(column.name(), NullNode.instance))
                        .toList())
            .toList());
  }
}
