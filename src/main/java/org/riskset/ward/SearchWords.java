package org.riskset.ward;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.riskset.cohort.protocol.Identifier;

/**
 * The words of one block of patients' ids and identifiers, without case, accents or punctuation.
 * They lie in arrays, so that a search of a whole country reads memory in order.
 */
final class SearchWords {
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

  /** Shorter words differ by one letter too often. */
  private static final int SHORTEST_MISSPELT = 4;

  /** A telephone number is often typed without its country or area code. */
  private static final int SHORTEST_ENDING = 6;

  static final int EXACT = 4;
  static final int PART = 2;
  static final int MISSPELT = 1;

  /** A word that is searched for. */
  record Sought(String text, long letters, boolean mayBeMisspelt, boolean mayBeEnding) {
    static Sought of(String plain) {
      return new Sought(
          plain,
          lettersOf(plain),
          plain.length() >= SHORTEST_MISSPELT && plain.chars().noneMatch(Character::isDigit),
          plain.length() >= SHORTEST_ENDING && plain.chars().allMatch(Character::isDigit));
    }
  }

  private final String text;
  private final int[] ends;
  private final long[] letters;
  private final short[] owners;

  /** Indexes the texts of each patient of a block, by their place in it. */
  SearchWords(int patients, IntFunction<Stream<String>> texts) {
    StringBuilder all = new StringBuilder();
    IntStream.Builder wordEnds = IntStream.builder();
    LongStream.Builder wordLetters = LongStream.builder();
    List<Short> wordOwners = new ArrayList<>();
    for (short patient = 0; patient < patients; patient++) {
      for (String word : texts.apply(patient).flatMap(SearchWords::spellings).distinct().toList()) {
        wordEnds.add(all.append(word).length());
        wordLetters.add(lettersOf(word));
        wordOwners.add(patient);
      }
    }
    text = all.toString();
    ends = wordEnds.build().toArray();
    letters = wordLetters.build().toArray();
    owners = new short[ends.length];
    IntStream.range(0, owners.length).forEach(word -> owners[word] = wordOwners.get(word));
  }

  /** Splits text at spaces and punctuation. */
  static List<String> words(String text) {
    return PUNCTUATION
        .splitAsStream(text)
        .map(Identifier::plain)
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** "Ana D'Ávila" is found by ana, d, avila, davila and anadavila. */
  private static Stream<String> spellings(String text) {
    List<String> words = words(text);
    return words.size() < 2
        ? words.stream()
        : Stream.of(
                words.stream(),
                SPACES.splitAsStream(text).map(Identifier::plain).filter(word -> !word.isEmpty()),
                Stream.of(String.join("", words)))
            .flatMap(some -> some);
  }

  /** Sets a bit for each character, so that most words are ruled out without being read. */
  private static long lettersOf(String word) {
    long bits = 0;
    for (int i = 0; i < word.length(); i++) {
      char character = word.charAt(i);
      bits |=
          1L
              << (character >= 'a' && character <= 'z'
                  ? character - 'a'
                  : character <= '9' ? 26 + character - '0' : 36 + character % 28);
    }
    return bits;
  }

  /** Gives each patient the score of their best match for a word, or leaves it at 0. */
  void score(Sought sought, int[] scores) {
    for (int word = 0; word < ends.length; word++) {
      long lacking = sought.letters() & ~letters[word];
      if (lacking == 0 || (sought.mayBeMisspelt() && Long.bitCount(lacking) == 1)) {
        scores[owners[word]] =
            Math.max(
                scores[owners[word]], match(sought, word == 0 ? 0 : ends[word - 1], ends[word]));
      }
    }
  }

  private int match(Sought sought, int start, int end) {
    int length = sought.text().length();
    if (end - start >= length) {
      if (text.startsWith(sought.text(), start)) {
        return end - start == length ? EXACT : PART;
      }
      if (sought.mayBeEnding() && text.startsWith(sought.text(), end - length)) {
        return PART;
      }
    }
    return sought.mayBeMisspelt() && isOneSlipAway(sought.text(), text, start, end) ? MISSPELT : 0;
  }

  /** Whether a word is part of a text but for one wrong, missing, extra or swapped letter. */
  static boolean isOneSlipAway(String word, String text, int start, int end) {
    int length = end - start;
    int shorter = Math.min(length, word.length());
    if (Math.abs(length - word.length()) > 1) {
      return false;
    }
    int head = 0;
    while (head < shorter && word.charAt(head) == text.charAt(start + head)) {
      head++;
    }
    int tail = 0;
    while (head + tail < shorter
        && word.charAt(word.length() - 1 - tail) == text.charAt(end - 1 - tail)) {
      tail++;
    }
    int differing = Math.max(length, word.length()) - head - tail;
    return differing <= 1
        || (differing == 2
            && length == word.length()
            && word.charAt(head) == text.charAt(start + head + 1)
            && word.charAt(head + 1) == text.charAt(start + head));
  }
}
