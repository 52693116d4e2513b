package org.riskset.report.definition;

import java.util.List;
import java.util.regex.Pattern;
import org.riskset.base.Text;

/** The rules for what an author writes in a report. It is plain text, in paragraphs. */
public final class AuthorText {
  /** The most characters in a section's text. */
  public static final int LONGEST = 10_000;

  private static final Pattern BLANK_LINE = Pattern.compile("\\n\\s*\\n");

  private AuthorText() {}

  /**
   * Gives the same text whether it came from a browser, which ends lines with CR LF, or a program.
   */
  public static String tidy(String typed) {
    return typed.replace("\r\n", "\n").replace('\r', '\n').strip();
  }

  static void check(String text) {
    if (!text.isEmpty()) {
      Text.checkProse("text", text, LONGEST);
    }
  }

  /** Returns an edition's comment as it is stored, or refuses it. */
  public static String comment(String typed) {
    String comment = tidy(typed);
    if (!comment.isEmpty()) {
      Text.checkProse("comment", comment);
    }
    return comment;
  }

  /** Splits a text at its blank lines. A single line break stays in its paragraph. */
  public static List<String> paragraphs(String text) {
    return BLANK_LINE
        .splitAsStream(text.replace('\t', ' '))
        .map(String::strip)
        .filter(paragraph -> !paragraph.isEmpty())
        .toList();
  }
}
