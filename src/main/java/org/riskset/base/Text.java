package org.riskset.base;

/** The rules for text that is stored. */
public final class Text {
  /** The longest patient id, site, level, name or label, in characters. */
  public static final int LONGEST_LINE = 200;

  /** The longest reason or description. */
  public static final int LONGEST_PROSE = 2000;

  private Text() {}

  /** Refuses text that is blank, too long, or not a single line of printable characters. */
  public static void checkLine(String field, String text) {
    check(field, text, LONGEST_LINE, false);
  }

  /** Checks text as {@link #checkLine} does, but allows more characters, line breaks and tabs. */
  public static void checkProse(String field, String text) {
    check(field, text, LONGEST_PROSE, true);
  }

  /** Checks prose that has a limit of its own. */
  public static void checkProse(String field, String text, int longest) {
    check(field, text, longest, true);
  }

  /** Returns whether the text could have been stored. If not, a search for it can be skipped. */
  public static boolean isPrintable(String text, boolean breaks) {
    for (int i = 0; i < text.length(); ) {
      int character = text.codePointAt(i);
      boolean control =
          Character.isISOControl(character) && !(breaks && "\t\r\n".indexOf(character) >= 0);
      if (control || Character.getType(character) == Character.SURROGATE) {
        return false;
      }
      i += Character.charCount(character);
    }
    return true;
  }

  private static void check(String field, String text, int longest, boolean breaks) {
    if (text.isBlank()) {
      throw Refusal.invalid("%s is blank. Give it a value.", field);
    }
    if (text.codePointCount(0, text.length()) > longest) {
      throw Refusal.invalid("%s is longer than %s characters. Shorten it.", field, longest);
    }
    if (!isPrintable(text, breaks)) {
      throw Refusal.invalid("%s holds a control character. Remove it.", field);
    }
  }
}
