package org.riskset.web.shared;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.language.Language;

/**
 * A form control with its label, hint and error, as the {@code field} tag draws it.
 *
 * @param type an input's type, or {@code select}, {@code textarea}, {@code radios} or {@code
 *     checks}
 */
public record Field(
    String name,
    String label,
    String type,
    List<String> values,
    List<Choice> choices,
    String hint,
    String fault) {
  /** An option of a select, or of a group of radio buttons or checkboxes. */
  public record Choice(String value, String label) {
    public static Choice of(String value) {
      return new Choice(value, value);
    }

    public static List<Choice> words(Language language, List<String> words) {
      return words.stream().map(word -> new Choice(word, language.word(word))).toList();
    }

    /** Returns the choices after an empty one that has the label {@code none}. */
    public static List<Choice> optional(String none, List<Choice> choices) {
      return Stream.concat(Stream.of(new Choice("", none)), choices.stream()).toList();
    }
  }

  public Field as(String other) {
    return new Field(name, label, other, values, choices, hint, fault);
  }

  public Field as(String other, List<Choice> among) {
    return new Field(name, label, other, values, among, hint, fault);
  }

  public Field hinted(String text) {
    return new Field(name, label, type, values, choices, text, fault);
  }

  /** Returns the first value, but never sends a password back. */
  public String value() {
    return values.isEmpty() || type.equals("password") ? "" : values.get(0);
  }

  public boolean holds(String value) {
    return values.contains(value);
  }

  /** Returns the ids of the hint and the error, for {@code aria-describedby}. */
  public String described() {
    return ((hint.isEmpty() ? "" : name + "-hint ") + (fault.isEmpty() ? "" : name + "-fault"))
        .strip();
  }
}
