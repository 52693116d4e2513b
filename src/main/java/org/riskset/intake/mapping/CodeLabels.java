package org.riskset.intake.mapping;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.BadCell;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Remedy;
import org.riskset.intake.result.Problem;

/**
 * The labels of a column's codes, from a statistical file or a REDCap dictionary. A mapping may
 * name a code by its value, by its label, or by both as {@code 1=Dead}.
 */
public final class CodeLabels {
  private final String column;
  private final Map<String, String> labels;
  private final Codes<String> codes = new Codes<>();
  private final Map<String, List<String>> byLabel = new HashMap<>();

  public CodeLabels(DeclaredColumn declared) {
    column = declared.name();
    labels = declared.valueLabels();
    labels.forEach(
        (code, label) -> {
          codes.put(code, code);
          byLabel.computeIfAbsent(Codes.loosened(label), none -> new ArrayList<>()).add(code);
        });
  }

  public boolean isEmpty() {
    return labels.isEmpty();
  }

  /** The labelled codes, in the order in which they are declared. */
  public Set<String> codes() {
    return labels.keySet();
  }

  public boolean has(String cell) {
    return codes.find(cell) != null;
  }

  /** Returns a cell's label, or the cell itself if it has none. */
  public String labelOf(String cell) {
    String code = codes.find(cell);
    String label = code == null ? "" : labels.getOrDefault(code, "");
    return label.isBlank() ? cell : label;
  }

  /** Whether no other code has the same label as this one. */
  public boolean hasOwnLabel(String cell) {
    return byLabel.getOrDefault(Codes.loosened(labelOf(cell)), List.of()).size() < 2;
  }

  /** Returns a cell with its label, for a message. */
  public String described(String cell) {
    return labelOf(cell).equals(cell) ? cell : cell + " = " + labelOf(cell);
  }

  private List<String> labelled(String text) {
    return isEmpty() ? List.of() : byLabel.getOrDefault(Codes.loosened(text), List.of());
  }

  /** Whether some text is one code's value and another code's label. */
  boolean isAmbiguous(String text) {
    String code = codes.find(text);
    return code != null && labelled(text).stream().anyMatch(other -> !other.equals(code));
  }

  /** Returns the way to name a code in a mapping that cannot be taken for another. */
  public String keyOf(String code) {
    return isAmbiguous(code) ? code + "=" + labelOf(code) : code;
  }

  /**
   * Returns the cells that a mapping's key stands for, or refuses a key that could mean two things.
   */
  List<String> cellsOf(String key) {
    if (isAmbiguous(key)) {
      String other =
          labelled(key).stream()
              .filter(code -> !code.equals(codes.find(key)))
              .findFirst()
              .orElseThrow();
      throw Refusal.invalid(
          "In %s, %s is both a code and the label of another. Write the code with its label, as %s or %s.",
          quote(column), quote(key), quote(keyOf(key)), quote(other + "=" + labelOf(other)));
    }
    if (!labelled(key).isEmpty()) {
      return labelled(key);
    }
    String code = key.indexOf('=') < 0 ? null : codes.find(key.substring(0, key.indexOf('=')));
    boolean both = code != null && labelled(key.substring(key.indexOf('=') + 1)).contains(code);
    return List.of(both ? requireNonNull(code) : key);
  }

  /** Gives a meaning to every cell that a mapping's key stands for. */
  <T> void put(Codes<T> meanings, String key, T meaning) {
    cellsOf(key).forEach(cell -> meanings.put(cell, meaning));
  }

  /**
   * Finds a cell among names that a mapping cannot rewrite, such as a cohort's levels: by its value
   * or by its label. Refuses the cell if the two disagree.
   */
  <T> @Nullable T find(String cell, Function<String, @Nullable T> named) {
    T byValue = named.apply(cell);
    if (!has(cell)) {
      return byValue;
    }
    T ofLabel = named.apply(labelOf(cell));
    boolean doubtful =
        byValue != null
            ? isAmbiguous(cell) || (ofLabel != null && !ofLabel.equals(byValue))
            : ofLabel != null && isAmbiguous(labelOf(cell));
    if (doubtful) {
      throw new BadCell(
          Remedy.LEVEL,
          Message.of(
              "It is labelled %s, and its code and its label do not point to one and the same name. Say which is meant.",
              quote(labelOf(cell))));
    }
    return byValue != null ? byValue : ofLabel;
  }

  /** The level for each labelled code: its label, with the code where two would be alike. */
  public Map<String, String> levels() {
    Map<String, String> levels = new LinkedHashMap<>();
    for (String code : codes()) {
      String label = oneLine(labelOf(code));
      boolean plain = hasOwnLabel(code) && !label.endsWith("…");
      levels.put(code, plain ? label : label + " (" + code + ")");
    }
    return levels;
  }

  /** Shortens a label to what a definition accepts. */
  public static String oneLine(String text) {
    return Problem.shortened(text.replaceAll("[\\s\\p{Cc}]+", " ").strip());
  }
}
