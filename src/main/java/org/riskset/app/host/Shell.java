package org.riskset.app.host;

/** Writes commands for a person to paste into a POSIX shell. */
public final class Shell {
  private Shell() {}

  /** Quotes text as one shell word, in which nothing is expanded. */
  public static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /**
   * Replaces control characters with spaces, so that text from a file cannot control the terminal.
   */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
