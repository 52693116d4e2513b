package org.riskset.app;

/** Writes commands for a person to paste into a POSIX shell. */
final class Shell {
  private Shell() {}

  /** The text as one word, with nothing in it expanded. */
  static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** Text from a file, without the control characters that a terminal would obey. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
