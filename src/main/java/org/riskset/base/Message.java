package org.riskset.base;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;

/**
 * A message for a person. The English template is kept apart from its arguments, so that it can
 * serve as the key of a translation. An argument may itself be a message.
 */
public record Message(String template, List<Object> arguments) {
  private static final int LONGEST_QUOTE = 80;

  @FormatMethod
  public static Message of(String template, Object... arguments) {
    return new Message(template, List.of(arguments));
  }

  /** Puts a user's text in quotes, and truncates it if it is long. */
  public static String quote(String text) {
    boolean whole = text.codePointCount(0, text.length()) <= LONGEST_QUOTE;
    return '"'
        + (whole ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "…")
        + '"';
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, template, arguments.toArray());
  }

  /** Joins items with commas, and adds "and N more" if the total is larger than the list. */
  public static Message list(List<Message> items, int total) {
    Message listed = items.stream().reduce((a, b) -> of("%s, %s", a, b)).orElse(of("%s", ""));
    return total > items.size() ? of("%s and %s more", listed, total - items.size()) : listed;
  }
}
