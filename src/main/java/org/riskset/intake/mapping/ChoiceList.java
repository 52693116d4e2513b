package org.riskset.intake.mapping;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Value;

/** Reads a cell that lists several choices, each as a code, a level or a level's label. */
final class ChoiceList {
  /** A label may hold a comma, so the marks that a label is less likely to hold come first. */
  private static final String SEPARATORS = "|;\n,+";

  /** As a code, 1,0 would be the number 1. Here it lists two codes. */
  private static final Pattern TWO_NUMBERS = Pattern.compile("\\d+,\\d+");

  private static final Value NONE = new Value.Choices(List.of());

  private final String name;
  private final Codes<Value> codes;
  private final Codes<Value> levels;
  private final Codes<Value> labels;

  ChoiceList(String name, Codes<Value> codes, Codes<Value> levels, Codes<Value> labels) {
    this.name = name;
    this.codes = codes;
    this.levels = levels;
    this.labels = labels;
  }

  /** Returns what the mapping says that this text stands for, if it says. */
  @Nullable Value code(String text) {
    return find(codes, text);
  }

  private static @Nullable Value find(Codes<Value> among, String text) {
    return TWO_NUMBERS.matcher(text).matches() ? among.findExactly(text) : among.find(text);
  }

  Value read(String cell) {
    List<Value> items = new ArrayList<>();
    collect(cell, 0, items);
    if (items.size() == 1) {
      return items.get(0);
    }
    if (items.isEmpty() || items.contains(NONE) || items.contains(Value.UNKNOWN)) {
      throw Refusal.invalid(
          "It must list some choices of %s, or else say only that there are none, or that they are unknown.",
          name);
    }
    return new Value.Choices(
        items.stream().flatMap(item -> ((Value.Choices) item).names().stream()).toList());
  }

  private void collect(String text, int separator, List<Value> items) {
    Value known = item(text);
    if (known != null) {
      items.add(known);
    } else if (separator == SEPARATORS.length()) {
      throw Refusal.invalid(
          "%s is not a level of %s. %s To translate a code, list it under the covariate's values.",
          quote(text), name, levels.remedy(text));
    } else {
      for (String part : text.split(Pattern.quote("" + SEPARATORS.charAt(separator)), -1)) {
        if (!part.isBlank()) {
          collect(part.strip(), separator + 1, items);
        }
      }
    }
  }

  private @Nullable Value item(String text) {
    for (Codes<Value> among : List.of(codes, levels, labels)) {
      Value value = find(among, text);
      if (value != null) {
        return value;
      }
    }
    return text.equalsIgnoreCase(Value.Choices.NONE) ? NONE : null;
  }
}
