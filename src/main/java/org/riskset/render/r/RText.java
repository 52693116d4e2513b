package org.riskset.render.r;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Values as R source. Users' text becomes a string or a quoted name, and never code. */
final class RText {
  private static final Pattern UNSEEN = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  private static final Pattern VARIABLE = Pattern.compile("([\\p{L}0-9_]++)(?!\\()");
  private static final Pattern BARE =
      Pattern.compile(
          "(?!(if|in|for|else|next|break|while|repeat|function|NA|NA_\\w+|NULL|TRUE|FALSE|Inf|NaN)$)[A-Za-z]\\w*");

  private RText() {}

  static String string(String text) {
    String quoted = text.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"'
        + UNSEEN
            .matcher(quoted)
            .replaceAll(
                mark -> Matcher.quoteReplacement("\\U{%x}".formatted(mark.group().codePointAt(0))))
        + '"';
  }

  /**
   * Writes a variable's name, quoted if R needs that. It has only letters, digits and underscores.
   */
  private static String symbol(String name) {
    return BARE.matcher(name).matches() ? name : "`" + name + "`";
  }

  static String vector(Stream<String> items) {
    List<String> all = items.toList();
    return all.isEmpty()
        ? "NULL"
        : all.size() == 1 ? all.get(0) : "c(" + String.join(", ", all) + ")";
  }

  static String strings(List<String> texts) {
    return vector(texts.stream().map(RText::string));
  }

  /** Writes a named list, from values that are already R source. */
  static String list(Map<String, String> items) {
    return items.entrySet().stream()
        .map(item -> symbol(item.getKey()) + " = " + item.getValue())
        .collect(Collectors.joining(", ", "list(", ")"));
  }

  static String value(JsonNode json) {
    if (json.isArray()) {
      return vector(json.valueStream().map(item -> item.isNull() ? "NA" : value(item)));
    }
    if (json.isBoolean()) {
      return json.booleanValue() ? "TRUE" : "FALSE";
    }
    return json.isTextual() ? string(json.textValue()) : json.isNumber() ? json.asText() : "NULL";
  }

  /** Writes a one-sided formula, from terms as a request lists them. */
  static String formula(List<String> terms) {
    return "~ "
        + (terms.isEmpty()
            ? "1"
            : VARIABLE.matcher(String.join(" + ", terms)).replaceAll(name -> symbol(name.group())));
  }

  static Stream<String> variables(String term) {
    return VARIABLE.matcher(term).results().map(name -> name.group());
  }
}
