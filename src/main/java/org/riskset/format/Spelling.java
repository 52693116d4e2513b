package org.riskset.format;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Normalises text, removing differences that a person would not see or not intend. */
public final class Spelling {
  private static final Pattern MARKS = Pattern.compile("\\p{M}+");
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\u200B\\u200E\\u200F\\u202A-\\u202E\\u2060\\uFEFF\\u00AD]");
  private static final Pattern PADDING =
      Pattern.compile("^[\\s\\p{Z}]++|(?<![\\s\\p{Z}])[\\s\\p{Z}]++$");
  private static final Pattern KEPT_AS_TEXT = Pattern.compile("=\"([^\"]*)\"");
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\\t\\r]");

  private Spelling() {}

  /** Removes padding and invisible characters. */
  public static String trim(String cell) {
    String text = cell.strip();
    if (isAscii(text)) {
      return text;
    }
    return PADDING
        .matcher(INVISIBLE.matcher(Normalizer.normalize(text, Normalizer.Form.NFC)).replaceAll(""))
        .replaceAll("");
  }

  /** Trims a cell, and removes the escaping that stops a spreadsheet from interpreting it. */
  public static String clean(String cell) {
    String text = trim(cell);
    if (text.startsWith("'") && FORMULA.matcher(text).lookingAt()) {
      return text.substring(1);
    }
    Matcher kept = text.startsWith("=") ? KEPT_AS_TEXT.matcher(text) : null;
    return kept != null && kept.matches() ? kept.group(1).strip() : text;
  }

  /**
   * Escapes text so that a spreadsheet will not run it as a formula. An import removes the escape.
   */
  public static String guard(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** Removes case, accents and padding. */
  public static String fold(String text) {
    String plain = MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
    return SPACES
        .matcher(plain)
        .replaceAll(" ")
        .strip()
        .replaceAll("[\\u2010-\\u2015\\u2212]", "-")
        .replace('\u2019', '\'')
        .toLowerCase(Locale.ROOT);
  }

  /**
   * Folds a column's name and removes word separators, so {@code Follow Up} equals {@code
   * followUp}.
   */
  public static String foldName(String name) {
    return fold(name).replaceAll("[ _.-]", "");
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7F) {
        return false;
      }
    }
    return true;
  }
}
