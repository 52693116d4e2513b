package org.riskset.base;

import static org.riskset.base.Message.quote;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Converts enum constants to and from the words that people type, and suggests corrections. */
public final class Words {
  private static final int LISTED = 12;

  private Words() {}

  /** Returns a constant's word: {@code LOG_LOG} becomes {@code log-log}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> List<String> all(Class<E> type) {
    return Arrays.stream(type.getEnumConstants()).map(Words::of).toList();
  }

  public static <E extends Enum<E>> Optional<E> find(Class<E> type, String word) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> of(constant).equals(word))
        .findFirst();
  }

  /** Suggests the nearest choice for an unknown word, or else lists the choices. */
  public static Message remedy(String word, Collection<String> choices) {
    Optional<String> nearest = nearest(word, choices);
    if (nearest.isPresent()) {
      return Message.of("Did you mean %s?", quote(nearest.get()));
    }
    if (choices.isEmpty()) {
      return Message.of("There are none.");
    }
    String listed = choices.stream().limit(LISTED).collect(Collectors.joining(", "));
    return Message.of("Choose from: %s.", choices.size() > LISTED ? listed + ", …" : listed);
  }

  /** Returns the closest choice, if the word could be a typing error for it. */
  public static Optional<String> nearest(String word, Collection<String> choices) {
    String typed = word.toLowerCase(Locale.ROOT);
    int best = Math.min(3, typed.length() / 3) + 1;
    String nearest = null;
    for (String choice : choices) {
      if (Math.abs(choice.length() - typed.length()) < best) {
        int distance = distance(typed, choice.toLowerCase(Locale.ROOT));
        if (distance < best) {
          best = distance;
          nearest = choice;
        }
      }
    }
    return Optional.ofNullable(nearest);
  }

  /**
   * Returns the edit distance, counting insertions, deletions, substitutions and adjacent swaps.
   */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int substituted = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(substituted, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
