package org.riskset.intake.fhir.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.riskset.intake.fhir.resource.Coding;
import org.riskset.intake.fhir.resource.References;

/**
 * A value as a resource gives it.
 *
 * @param text the value as it is shown: a number with its comparator, a display or a code
 * @param spellings for a number its unit's code and name; otherwise each way in which a mapping or
 *     a level may name it, the most exact first
 */
public record ResourceValue(Kind kind, String element, String text, List<String> spellings) {
  public static final ResourceValue ABSENT = new ResourceValue(Kind.ABSENT, "", "", List.of());

  /** What a value can be used as. */
  public enum Kind {
    ABSENT,
    NUMBER,
    /** A code, text, or true or false. */
    WORD,
    /** Such as a range or a ratio. */
    UNSUPPORTED
  }

  /** Reads the {@code value[x]} of an Observation, a component or an extension. */
  public static ResourceValue valueOf(JsonNode holder) {
    for (Map.Entry<String, JsonNode> property : holder.properties()) {
      if (property.getKey().startsWith("value")) {
        return of(property.getKey(), property.getValue());
      }
    }
    return ABSENT;
  }

  static ResourceValue of(String element, JsonNode value) {
    if (element.equals("valueInteger") || element.equals("valueDecimal")) {
      return new ResourceValue(Kind.NUMBER, element, value.asText(), List.of());
    }
    if (value.isEmpty()) {
      return text(element, value.asText());
    }
    if (element.equals("valueQuantity")) {
      String number = value.path("comparator").asText() + value.path("value").asText();
      List<String> units = filled(Stream.of("code", "unit").map(key -> value.path(key).asText()));
      return value.has("value") ? new ResourceValue(Kind.NUMBER, element, number, units) : ABSENT;
    }
    if (value.has("reference") || (value.has("display") && !value.has("code"))) {
      String key = References.key(value, "Organization");
      String display = value.path("display").asText();
      return word(element, display.isBlank() ? key : display, Stream.of(key, display));
    }
    return concept(element, value);
  }

  private static ResourceValue concept(String element, JsonNode value) {
    List<Coding> codings = Coding.all(value);
    String text = value.path("text").asText();
    if (codings.isEmpty()) {
      return text.isBlank()
          ? new ResourceValue(Kind.UNSUPPORTED, element, "", List.of())
          : text(element, text);
    }
    Coding first = codings.get(0);
    return word(
        element,
        first.display().isBlank() ? first.code() : first.display(),
        Stream.of(
                codings.stream().map(Coding::token),
                codings.stream().map(Coding::code),
                codings.stream().map(Coding::display),
                Stream.of(text))
            .flatMap(some -> some));
  }

  static ResourceValue text(String element, String text) {
    return word(element, text, Stream.of(text));
  }

  private static ResourceValue word(String element, String text, Stream<String> spellings) {
    return text.isBlank()
        ? ABSENT
        : new ResourceValue(Kind.WORD, element, text.strip(), filled(spellings));
  }

  private static List<String> filled(Stream<String> texts) {
    return texts.map(String::strip).filter(text -> !text.isEmpty()).distinct().toList();
  }

  public boolean isAbsent() {
    return kind == Kind.ABSENT;
  }

  /** A number's unit, by its code if it has one; otherwise a blank. */
  public String unit() {
    return kind == Kind.NUMBER && !spellings.isEmpty() ? spellings.get(0) : "";
  }
}
