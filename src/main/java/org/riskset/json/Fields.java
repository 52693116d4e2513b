package org.riskset.json;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.base.Words;

/**
 * Reads the fields of a JSON object, and refuses one of the wrong type. A null counts as absent. A
 * refusal names the field by its path.
 */
public final class Fields {
  private final JsonNode object;
  private final String path;

  private Fields(JsonNode object, String path) {
    this.object = object;
    this.path = path;
  }

  /** Opens the root of a document. {@code what} names it in the refusal if it is not an object. */
  public static Fields of(JsonNode node, String what) {
    return new Fields(requireObject(node, what), "");
  }

  public static Fields nested(JsonNode node, String path) {
    return new Fields(requireObject(node, path), path + ".");
  }

  private static JsonNode requireObject(JsonNode node, String what) {
    if (!node.isObject()) {
      throw Refusal.malformed("%s must be a JSON object.", what);
    }
    return node;
  }

  /** Refuses any other field, so that a misspelling is not ignored. */
  @CanIgnoreReturnValue
  public Fields only(List<String> known) {
    for (String name : names()) {
      if (!known.contains(name)) {
        throw Refusal.malformed(
            "There is no field %s here. %s", quote(path + name), Words.remedy(name, known));
      }
    }
    return this;
  }

  @CanIgnoreReturnValue
  public Fields only(String... known) {
    return only(List.of(known));
  }

  public List<String> names() {
    List<String> names = new ArrayList<>(object.size());
    object.fieldNames().forEachRemaining(names::add);
    return names;
  }

  public String path(String name) {
    return path + name;
  }

  public boolean has(String name) {
    return object.hasNonNull(name);
  }

  public JsonNode node(String name) {
    if (!has(name)) {
      throw Refusal.malformed("%s is required.", path(name));
    }
    return object.get(name);
  }

  /** Reads the field with one of the other methods, if it is present. */
  public <T> Optional<T> optional(String name, Function<String, T> reader) {
    return has(name) ? Optional.of(reader.apply(name)) : Optional.empty();
  }

  public String text(String name) {
    return text(node(name), path(name));
  }

  public static String text(JsonNode node, String path) {
    if (!node.isTextual()) {
      throw Refusal.malformed("%s must be text, in quotes.", path);
    }
    return node.textValue();
  }

  public @Nullable String textOrNull(String name) {
    return has(name) ? text(name) : null;
  }

  public double number(String name) {
    return number(node(name), path(name));
  }

  public static double number(JsonNode node, String path) {
    if (!node.isNumber() || !Double.isFinite(node.doubleValue())) {
      throw Refusal.malformed("%s must be a number, without quotes.", path);
    }
    return node.doubleValue();
  }

  public long whole(String name) {
    if (!node(name).isNumber() || !Numbers.isWhole(node(name).doubleValue())) {
      throw Refusal.malformed("%s must be a whole number.", path(name));
    }
    return node(name).longValue();
  }

  public boolean flag(String name) {
    if (!node(name).isBoolean()) {
      throw Refusal.malformed("%s must be true or false.", path(name));
    }
    return node(name).booleanValue();
  }

  public <E extends Enum<E>> E choice(String name, Class<E> type) {
    return Words.find(type, oneOf(name, Words.all(type))).orElseThrow();
  }

  public String oneOf(String name, List<String> words) {
    String word = text(name);
    if (!words.contains(word)) {
      throw Refusal.malformed(
          "%s cannot be %s. %s", path(name), quote(word), Words.remedy(word, words));
    }
    return word;
  }

  public <E extends Enum<E>> E choice(String name, E fallback) {
    return has(name) ? choice(name, fallback.getDeclaringClass()) : fallback;
  }

  /** A nested object, which is empty if the field is absent. */
  public Fields object(String name) {
    return nested(has(name) ? node(name) : Json.object(), path(name));
  }

  /** An array's items, each read with its path; none if the field is absent. */
  public <T> List<T> list(String name, BiFunction<JsonNode, String, T> reader) {
    if (has(name) && !node(name).isArray()) {
      throw Refusal.malformed("%s must be a list, in square brackets.", path(name));
    }
    List<T> items = new ArrayList<>();
    for (JsonNode item : object.path(name)) {
      items.add(reader.apply(item, path(name) + "[" + items.size() + "]"));
    }
    return List.copyOf(items);
  }

  public List<String> texts(String name) {
    return list(name, Fields::text);
  }

  /** Reads text, or a number or a boolean as its text. */
  public static String code(JsonNode node, String path) {
    return node.isNumber() || node.isBoolean() ? node.asText() : text(node, path);
  }

  /** One code, or a list of them; none if the field is absent. */
  public List<String> codes(String name) {
    return has(name) && !node(name).isArray()
        ? List.of(code(node(name), path(name)))
        : list(name, Fields::code);
  }

  public List<Fields> objects(String name) {
    return list(name, Fields::nested);
  }

  /** Reads an object whose values are texts. A null value reads as empty text. */
  public Map<String, String> textsByName(String name) {
    Fields inner = object(name);
    Map<String, String> texts = new LinkedHashMap<>();
    inner.names().forEach(key -> texts.put(key, requireNonNullElse(inner.textOrNull(key), "")));
    return Collections.unmodifiableMap(texts);
  }
}
