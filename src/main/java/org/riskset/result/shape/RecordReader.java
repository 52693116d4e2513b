package org.riskset.result.shape;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads records from a result's JSON, which may be masked or stored by an earlier release. So any
 * field may be null or absent. It then reads as null if the component is nullable, and otherwise as
 * NaN, a withheld count, 0, or an empty text, list, map or record.
 */
public final class RecordReader {
  /**
   * Where a record was read.
   *
   * @param shape of the outermost record in that object, since unwrapped records share one
   */
  public record Location(JsonNode object, RecordShape shape, String pointer) {}

  private record Read(RecordShape own, Location at) {}

  private final @Nullable IdentityHashMap<Object, Read> locations;

  private RecordReader(@Nullable IdentityHashMap<Object, Read> locations) {
    this.locations = locations;
  }

  public static RecordReader plain() {
    return new RecordReader(null);
  }

  /** A reader that remembers where it read each record. */
  public static RecordReader locating() {
    return new RecordReader(new IdentityHashMap<>());
  }

  public Object read(JavaType type, JsonNode json) {
    RecordShape shape = RecordShape.of(type);
    return record(shape, new Location(json, shape, ""));
  }

  public Location locationOf(Object record) {
    return readOf(record).at();
  }

  public List<RecordShape.Member> componentsOf(Object record) {
    return readOf(record).own().components();
  }

  private Read readOf(Object record) {
    return requireNonNull(requireNonNull(locations).get(record), "another reader read this record");
  }

  /** Every record that a locating reader has read, in no order. */
  public Stream<Object> records() {
    return requireNonNull(locations).keySet().stream();
  }

  private Object record(RecordShape shape, Location at) {
    @Nullable Object[] values = new Object[shape.components().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = component(shape.components().get(i), at);
    }
    Object record = shape.create(values);
    if (locations != null) {
      locations.put(record, new Read(shape, at));
    }
    return record;
  }

  private @Nullable Object component(RecordShape.Member member, Location at) {
    if (member.type().hasRawClass(double.class)) { // most of a long table
      return number(at.object().path(member.name()));
    }
    if (member.unwrapped()) {
      RecordShape inner = RecordShape.of(member.type());
      boolean absent =
          member.nullable()
              && inner.fields().stream().noneMatch(field -> at.object().hasNonNull(field.name()));
      return absent ? null : record(inner, at);
    }
    JsonNode json = at.object().path(member.name());
    // A null count is one that is withheld.
    boolean absent =
        json.isMissingNode() || (json.isNull() && !member.type().hasRawClass(Count.class));
    return absent && member.nullable()
        ? null
        : value(member.type(), json, at.pointer(), member.name());
  }

  private Object value(JavaType type, JsonNode json, String parent, Object key) {
    Class<?> raw = type.getRawClass();
    if (!RecordShape.describes(type) && !type.isContainerType()) {
      return scalar(raw, json);
    }
    String pointer = locations == null ? "" : parent + "/" + key;
    if (raw == List.class) {
      return IntStream.range(0, json.size())
          .mapToObj(i -> value(type.getContentType(), json.get(i), pointer, i))
          .toList();
    }
    if (raw == Map.class) {
      Map<String, Object> map = new LinkedHashMap<>();
      json.forEachEntry(
          (name, item) -> map.put(name, value(type.getContentType(), item, pointer, name)));
      return map;
    }
    RecordShape shape = RecordShape.of(type);
    return record(shape, new Location(json, shape, pointer));
  }

  private static double number(JsonNode json) {
    return json.isNumber() ? json.doubleValue() : Double.NaN;
  }

  private static Object scalar(Class<?> type, JsonNode json) {

    return switch (type.getSimpleName()) {
      case "double", "Double" -> number(json);
      case "Count" -> new Count(number(json));
      case "int", "Integer" -> json.intValue();
      case "long", "Long" -> json.longValue();
      case "Boolean" -> json.booleanValue();
      case "String" -> json.isTextual() ? json.textValue() : "";
      case "LocalDate" -> LocalDate.parse(json.asText());
      default -> throw new IllegalArgumentException("A result cannot hold a " + type);
    };
  }
}
