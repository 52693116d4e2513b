package org.riskset.log.erasure;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds a patient's id, or one of their identifiers, in free text, whatever its case. The same
 * characters within a date, a number, a word or another patient's id are not a mention.
 */
final class Mentions {
  static final String ERASED = "[erased]";

  /** A shorter id could be part of any word, so it matches only as a separate word. */
  private static final int SHORTEST_UNCOMMON = 4;

  /** A number of fewer digits could be a year, a code or an amount. */
  private static final int FEWEST_UNCOMMON_DIGITS = 6;

  private static final int MOST_PARTS_AROUND = 3;
  private static final int IGNORING_CASE = Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
  private static final String MONTH =
      "(?<!\\p{L})(?:jan(?:uary|eiro)?|feb(?:ruary)?|fev(?:ereiro)?|mar(?:ch|ço)?|apr(?:il)?|abr(?:il)?|may|maio?|jun(?:e|ho)?|jul(?:y|ho)?|aug(?:ust)?|ago(?:sto)?|sep(?:t|tember)?|set(?:embro)?|oct(?:ober)?|out(?:ubro)?|nov(?:ember|embro)?|dec(?:ember)?|dez(?:embro)?)(?!\\p{L})";
  private static final String GAP = "(?:\\.?,? (?:de |of )?|[-/._])";
  private static final Pattern DATE_OR_NUMBER =
      Pattern.compile(
          String.join(
              "|",
              "(?<!\\d)(?:(?:19|20)\\d\\d(?:[-/._]\\d\\d?){1,2}(?:T\\d\\d?(?::\\d\\d)+)?",
              "\\d\\d?[-/._]\\d\\d?(?:[-/._](?:\\d{4}|\\d\\d))?",
              "\\d\\d?[-/](?:19|20)\\d\\d",
              "\\d\\d?(?::\\d\\d)+",
              "\\d{1,4}[.,]\\d{1,3}",
              "(?:\\d\\d?"
                  + GAP
                  + ")?"
                  + MONTH
                  + "(?:"
                  + GAP
                  + "\\d\\d?(?!\\d))?(?:"
                  + GAP
                  + "(?:19|20)\\d\\d)?)(?!\\d)"),
          IGNORING_CASE);
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}]+|\\p{N}+");

  private final String id;
  private final Pattern pattern;
  private final Predicate<Set<String>> includesAnotherId;

  /**
   * Prepares to search for an id.
   *
   * @param includesAnotherId tests whether any of some texts is the id of another patient
   */
  Mentions(String id, Predicate<Set<String>> includesAnotherId) {
    this.id = id;
    this.includesAnotherId = includesAnotherId;
    // File names from macOS have their accents decomposed.
    String spellings =
        Stream.of(
                id,
                Normalizer.normalize(id, Normalizer.Form.NFC),
                Normalizer.normalize(id, Normalizer.Form.NFD))
            .distinct()
            .map(Pattern::quote)
            .collect(Collectors.joining("|", "(?:", ")"));
    pattern =
        Pattern.compile(
            id.length() < SHORTEST_UNCOMMON
                ? "(?<![\\p{L}\\p{N}]-?)" + spellings + "(?!-?[\\p{L}\\p{N}])"
                : "(?<!%s)%s(?!%s)"
                    .formatted(
                        classOf(id.codePointAt(0)),
                        spellings,
                        classOf(id.codePointBefore(id.length()))),
            IGNORING_CASE);
  }

  /**
   * Returns the regex class of the characters that, next to this edge of an id, would make it part
   * of a longer word or number.
   */
  private static String classOf(int edge) {
    return Character.isDigit(edge) ? "\\p{N}" : Character.isLetter(edge) ? "\\p{L}" : "\\x00";
  }

  /** Whether the id is unlikely to occur by chance in text that is not about patients. */
  boolean isUncommon() {
    return id.length() >= (id.matches("\\d+") ? FEWEST_UNCOMMON_DIGITS : SHORTEST_UNCOMMON);
  }

  String sought() {
    return id;
  }

  boolean occursIn(String text) {
    return !removeFrom(text).equals(text);
  }

  String removeFrom(String text) {
    return pattern
        .matcher(text)
        .replaceAll(
            found -> isMention(text, found) ? ERASED : Matcher.quoteReplacement(found.group()));
  }

  private boolean isMention(String text, MatchResult found) {
    boolean inMarker =
        text.startsWith(ERASED, text.lastIndexOf('[', found.start()))
            && found.end() <= text.lastIndexOf('[', found.start()) + ERASED.length();
    if (inMarker || isWithinDateOrNumber(text, found)) {
      return false;
    }
    Set<String> longer = spansAround(text, found);
    longer.remove(id);
    return longer.isEmpty() || !includesAnotherId.test(longer);
  }

  private static boolean isWithinDateOrNumber(String text, MatchResult found) {
    return DATE_OR_NUMBER
        .matcher(text)
        .results()
        .anyMatch(
            span ->
                span.start() <= found.start()
                    && found.end() <= span.end()
                    && span.group().length() > found.group().length());
  }

  /** Returns the match as written, and each span that extends it by a few words before or after. */
  private static Set<String> spansAround(String text, MatchResult found) {
    List<MatchResult> words = WORD.matcher(text).results().toList();
    List<Integer> starts = new ArrayList<>(List.of(found.start()));
    words.stream()
        .map(MatchResult::start)
        .filter(start -> start < found.start())
        .sorted(Comparator.reverseOrder())
        .limit(MOST_PARTS_AROUND)
        .forEach(starts::add);
    List<Integer> ends = new ArrayList<>(List.of(found.end()));
    words.stream()
        .map(MatchResult::end)
        .filter(end -> end > found.end())
        .limit(MOST_PARTS_AROUND)
        .forEach(ends::add);
    Set<String> spans = new HashSet<>();
    starts.forEach(start -> ends.forEach(end -> spans.add(text.substring(start, end))));
    return spans;
  }
}
