package org.riskset.ward;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.riskset.cohort.protocol.Identifier;

/**
 * The words of one block of patients' ids and identifiers, without case, accents or punctuation.
 * They are sorted and lie in arrays, so that a search of a whole country reads little, and in
 * order.
 */
final class SearchWords {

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
    record Word(String text, short owner) {}
    List<Word> words = new ArrayList<>();
    for (short patient = 0; patient < patients; patient++) {
      short owner = patient;
      texts
          .apply(owner)
          .forEach(own -> spellings(own).forEach(word -> words.add(new Word(word, owner))));
    }
    words.sort(Comparator.comparing(Word::text));
    StringBuilder all = new StringBuilder();
    ends = new int[words.size()];
    letters = new long[ends.length];
    owners = new short[ends.length];
    for (int i = 0; i < ends.length; i++) {
      ends[i] = all.append(words.get(i).text()).length();
      letters[i] = lettersOf(words.get(i).text());
      owners[i] = words.get(i).owner();
    }
    text = all.toString();
  }

  /** Splits text at spaces and punctuation. */
  static List<String> words(String text) {
    return split(
        text,
        character ->
            !Character.isLetterOrDigit(character)
                && Character.getType(character) != Character.NON_SPACING_MARK);
  }

  private static List<String> split(String text, IntPredicate separates) {
    List<String> words = new ArrayList<>();
    for (int from = 0, to = 0; to <= text.length(); to++) {
      if (to == text.length() || separates.test(text.charAt(to))) {
        String word = Identifier.plain(text.substring(from, to));
        if (!word.isEmpty()) {
          words.add(word);
        }
        from = to + 1;
      }
    }
    return words;
  }

  /** "Ana D'Ávila" is found by ana, d, avila, davila and anadavila. */
  private static Set<String> spellings(String text) {
    List<String> words = words(text);
    Set<String> spellings = new HashSet<>(words);
    if (words.size() > 1) {
      spellings.addAll(split(text, Character::isSpaceChar));
      spellings.add(String.join("", words));
    }
    return spellings;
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

  /**
   * Raises each patient's score to that of their best match for a word, and says whether any
   * matched.
   */
  boolean score(Sought sought, int[] scores) {
    boolean anywhere = sought.mayBeMisspelt() || sought.mayBeEnding();
    boolean any = false;
    for (int word = anywhere ? 0 : firstFrom(sought.text()); word < ends.length; word++) {
      long lacking = sought.letters() & ~letters[word];
      int score =
          lacking == 0 || (sought.mayBeMisspelt() && Long.bitCount(lacking) == 1)
              ? match(sought, start(word), ends[word])
              : 0;
      if (score > 0) {
        scores[owners[word]] = Math.max(scores[owners[word]], score);
        any = true;
      } else if (!anywhere) {
        break;
      }
    }
    return any;
  }

  private int start(int word) {
    return word == 0 ? 0 : ends[word - 1];
  }

  /** Finds the first word that does not sort before a text. */
  private int firstFrom(String sought) {
    int low = 0;
    int high = ends.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (text.substring(start(middle), ends[middle]).compareTo(sought) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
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
