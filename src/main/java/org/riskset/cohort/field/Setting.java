package org.riskset.cohort.field;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One setting in a covariate's declaration, such as {@code min}. The definition form has one
 * control for each name, so types that use the same name must use an equal setting.
 *
 * @param choices the words that a {@link Kind#CHOICE} allows, the default first
 */
public record Setting(String name, Kind kind, List<String> choices) {
  /** The levels of a category or a band. */
  public static final Setting LEVELS = new Setting("levels", Kind.TEXTS);

  /** The covariate from which another is derived. */
  public static final Setting OF = new Setting("of", Kind.TEXT);

  /** What a setting holds. The definition form shows its controls in this order. */
  public enum Kind {
    /** An optional number. */
    NUMBER,
    /** Required text. */
    TEXT,
    /** A list of numbers, or of ISO dates if {@link Setting#OF} names the origin. */
    CUTS,
    /** A list of texts. */
    TEXTS,
    /** One of a few fixed words. */
    CHOICE
  }

  public Setting(String name, Kind kind) {
    this(name, kind, List.of());
  }

  /** Reads one declaration's settings, and refuses a value of the wrong kind. */
  public interface Reader {
    @Nullable Double numberOrNull(Setting setting);

    String text(Setting setting);

    /** Returns the first choice if the setting is absent. */
    String choice(Setting setting);

    /** Returns an empty list if the setting is absent. */
    List<Double> numbers(Setting setting);

    /** Returns an empty list if the setting is absent. */
    List<String> texts(Setting setting);
  }

  /** Writes one declaration's settings. */
  public interface Writer {
    void number(Setting setting, @Nullable Double number);

    /** Writes text or a choice. */
    void text(Setting setting, String text);

    void numbers(Setting setting, List<Double> numbers);

    void texts(Setting setting, List<String> texts);
  }
}
