package org.riskset.web.shared;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.language.Language;

/**
 * A control with its label, its hint and its fault, as the {@code field} tag draws it.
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
  /** One of the things that can be chosen. */
  public record Choice(String value, String label) {
    public static Choice of(String value) {
      return new Choice(value, value);
    }

    public static List<Choice> words(Language language, List<String> words) {
      return words.stream().map(word -> new Choice(word, language.word(word))).toList();
    }

    /** After a blank choice with this label. */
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

  /** A password is never sent back. */
  public String value() {
    return values.isEmpty() || type.equals("password") ? "" : values.get(0);
  }

  public boolean holds(String value) {
    return values.contains(value);
  }

  /** The ids of its hint and its fault. */
  public String described() {
    return ((hint.isEmpty() ? "" : name + "-hint ") + (fault.isEmpty() ? "" : name + "-fault"))
        .strip();
  }
}
