package org.riskset.web.cohort;

import static java.util.stream.Collectors.joining;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Setting;
import org.riskset.json.Json;

/**
 * One value of a definition, and how it is typed.
 *
 * @param key its name in the definition's JSON, and the end of its control's name
 * @param choices the words that a {@link Kind#CHOICE} or a {@link Kind#FLAG} offers
 */
record Slot(String key, Kind kind, List<String> choices, boolean required) {
  enum Kind {
    LINE,
    PROSE,
    NUMBER,
    CHOICE,
    FLAG,
    /** A text on each line. */
    LINES,
    /** A number on each line, or a date if the bands are of the origin. */
    CUTS,
    /** Lines such as {@code F = Female}. */
    LABELS,
    /** Lines such as {@code region=Norte; size=3575000}. */
    POPULATION
  }

  private static final String MEANS = " = ";

  static Slot of(String key, Kind kind) {
    return new Slot(key, kind, List.of(), false);
  }

  static Slot choice(String key, List<String> choices) {
    return new Slot(key, Kind.CHOICE, choices, false);
  }

  static Slot flag(String key, boolean usual) {
    return new Slot(key, Kind.FLAG, List.of("" + usual, "" + !usual), false);
  }

  static Slot of(Setting setting) {
    return switch (setting.kind()) {
      case NUMBER -> of(setting.name(), Kind.NUMBER);
      case TEXT -> of(setting.name(), Kind.LINE).asRequired();
      case CUTS -> of(setting.name(), Kind.CUTS);
      case TEXTS -> of(setting.name(), Kind.LINES).asRequired();
      case CHOICE -> choice(setting.name(), setting.choices());
    };
  }

  Slot asRequired() {
    return new Slot(key, kind, choices, true);
  }

  /** Returns the text that the control shows for a value, which may be missing. */
  String show(JsonNode value) {
    return switch (kind) {
      case LINE -> value.asText("").replaceAll("[\r\n]+", " ");
      case PROSE, NUMBER, CHOICE, FLAG -> value.asText("");
      case LINES, CUTS -> value.valueStream().map(JsonNode::asText).collect(joining("\n"));
      case LABELS -> pairs(value, MEANS).collect(joining("\n"));
      case POPULATION ->
          value
              .valueStream()
              .map(part -> pairs(part, "=").collect(joining("; ")))
              .collect(joining("\n"));
    };
  }

  private static Stream<String> pairs(JsonNode object, String between) {
    return object.propertyStream().map(pair -> pair.getKey() + between + pair.getValue().asText());
  }

  /**
   * Reads what was typed. Text that is as it was shown gives the saved value, since a control
   * cannot hold every value exactly: a browser changes line breaks, and outer spaces are dropped.
   *
   * @param item the values that were read before this one
   */
  JsonNode read(String typed, JsonNode saved, JsonNode item) {
    if (!saved.isMissingNode() && tidy(typed).equals(tidy(show(saved)))) {
      return saved;
    }
    String text = tidy(typed);
    if (text.isEmpty() && kind != Kind.FLAG) {
      if (required) {
        throw Refusal.invalid("Fill this in.");
      }
      return NullNode.instance;
    }
    List<String> lines = text.lines().filter(line -> !line.isEmpty()).toList();
    boolean ofOrigin = item.path(Setting.OF.name()).asText().equals(Covariate.Band.ORIGIN);
    return switch (kind) {
      case LINE, PROSE, CHOICE -> new TextNode(text);
      case NUMBER -> number(text);
      case FLAG -> BooleanNode.valueOf(text.equals("true"));
      case LINES -> array(lines, TextNode::new);
      case CUTS -> ofOrigin ? array(lines, TextNode::new) : array(lines, Slot::number);
      case LABELS -> labels(lines, item.path(Setting.LEVELS.name()));
      case POPULATION -> array(lines, Slot::population);
    };
  }

  private static String tidy(String text) {
    return text.strip().lines().map(String::strip).collect(joining("\n"));
  }

  static ArrayNode array(List<String> texts, Function<String, JsonNode> item) {
    return JsonNodeFactory.instance.arrayNode().addAll(texts.stream().map(item).toList());
  }

  /** A level may itself hold an equals sign, so the declared levels are tried first. */
  private static ObjectNode labels(List<String> lines, JsonNode levels) {
    ObjectNode labels = Json.object();
    for (String line : lines) {
      int sign =
          levels
              .valueStream()
              .map(JsonNode::asText)
              .filter(
                  level ->
                      line.startsWith(level)
                          && line.substring(level.length()).strip().startsWith("="))
              .max(Comparator.comparingInt(String::length))
              .map(level -> line.indexOf('=', level.length()))
              .orElse(line.indexOf('='));
      if (sign < 0) {
        throw Refusal.invalid(
            "Write %s as a level, an equals sign and a label, such as F = Female.", quote(line));
      }
      labels.put(line.substring(0, sign).strip(), line.substring(sign + 1).strip());
    }
    return labels;
  }

  private static ObjectNode population(String line) {
    ObjectNode part = Json.object();
    for (String pair : line.split(";", -1)) {
      String[] sides = (pair + (pair.contains("=") ? "" : "=")).split("=", 2);
      String name = sides[0].strip();
      String value = sides[1].strip();
      part.set(name, name.equals("size") ? number(value) : new TextNode(value));
    }
    return part;
  }

  private static JsonNode number(String text) {
    return Json.number(
        Numbers.parse(text.matches("[1-9]\\d{0,2},\\d{3}") ? "" : text.replace(',', '.'))
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "%s is not a number. Write it without a thousands separator.",
                        quote(text))));
  }
}
