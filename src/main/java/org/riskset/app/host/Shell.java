package org.riskset.app.host;

/** Writes commands for a person to paste into a POSIX shell. */
public final class Shell {
  private Shell() {}

  /** The text as one word, with nothing in it expanded. */
  public static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** Text from a file, without the control characters that a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
