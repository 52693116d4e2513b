package org.riskset.format.redcap;

import static java.util.Objects.requireNonNullElse;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.parser.Parser;
import org.riskset.format.Spelling;

/** The text of REDCap's labels, which may hold HTML and references to other fields. */
public final class RedcapText {
  private static final Pattern BREAK =
      Pattern.compile("(?i)</?(br|p|div|li|tr|td|h\\d)\\b[^<>]*+>");

  /** A label such as {@code <5 or >10} has no tag. */
  private static final Pattern TAG = Pattern.compile("(?i)</?[a-z][a-z0-9]*+(\\s[^<>]*+|/)?>");

  /** Piping, such as [first_name] or [visit_1_arm_1][weight:value], and embedding, as {other}. */
  private static final Pattern REFERENCE =
      Pattern.compile(
          "\\[([a-z][a-z0-9_-]*+)(\\(\\w++\\))?(:[^\\[\\]]*+)?]|\\{([a-z][a-z0-9_]*+)(:icons)?}");

  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\p{Cc}]+");
  private static final Pattern IGNORED = Pattern.compile("[^\\p{L}\\p{N}<>=+\\-≤≥]+");

  private RedcapText() {}

  /** Removes HTML and line breaks. */
  public static String plain(String html) {
    String text = TAG.matcher(BREAK.matcher(html).replaceAll(" ")).replaceAll("");
    return oneLine(text.contains("&") ? Parser.unescapeEntities(text, true) : text);
  }

  private static String oneLine(String text) {
    return Spelling.trim(SPACES.matcher(text).replaceAll(" "));
  }

  /** Removes references to fields and events. A unit such as [kg] stays. */
  public static String withoutPiping(String text, Predicate<String> isField) {
    return oneLine(
        REFERENCE
            .matcher(text)
            .replaceAll(
                found -> {
                  String name = requireNonNullElse(found.group(1), found.group(4));
                  return isField.test(name) || name.matches(".*_arm_\\d+|[a-z]{4,}(-[a-z]+)+")
                      ? ""
                      : Matcher.quoteReplacement(found.group());
                }));
  }

  /** Reduces a label to what every export keeps of it: some drop quotation marks and commas. */
  static String key(String label) {
    return IGNORED.matcher(Spelling.fold(plain(label))).replaceAll("");
  }
}
