package org.riskset.intake.read;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.timeline.History;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Sites;

/**
 * Finds the known patient whose id a spreadsheet may have altered, by dropping its leading zeros or
 * changing its case. To enrol the altered id would count one patient twice.
 */
public final class SimilarIds {
  private static final int MOST_DIGITS = 16;

  /** For a few short ids, looking up their spellings is much quicker than reading every id. */
  private static final int MOST_LOOKUPS = 50;

  private static final int MOST_LETTERS_VARIED = 5;
  private static final int MOST_ZEROS = 20;

  private final LogTransaction transaction;
  private final Predicate<String> inFile;
  private final Predicate<String> erased;

  /** The cohort's ids that the file lacks, by their loose form. Read when first needed. */
  private @Nullable Map<String, List<String>> absent;

  private boolean anyErased = true;
  private int lookups;

  public SimilarIds(
      LogTransaction transaction, Predicate<String> inFile, Predicate<String> erased) {
    this.transaction = transaction;
    this.inFile = inFile;
    this.erased = erased;
  }

  /** Converts an id to lower case, and drops its leading zeros. */
  static String loose(String id) {
    int start = 0;
    while (start < id.length() - 1 && id.charAt(start) == '0') {
      start++;
    }
    return id.substring(start).toLowerCase(Locale.ROOT);
  }

  /** Returns the reason not to enrol a new id without asking, if there is one. */
  public Optional<Message> doubt(String id, Sites sites) {
    if (transaction.head().patients() == 0) {
      return Optional.empty();
    }
    for (String known : knownSpellings(loose(id))) {
      History history = transaction.history(known);
      if (history.isEnrolled()) {
        return Optional.of(
            sites.include(history)
                ? Message.of(
                    "The cohort has no patient %s, but it has %s, who is not in this file. Restore the id; if this is another patient, set newIds to true.",
                    quote(id), quote(known))
                : unnamed(id));
      }
    }
    return isLikeErased(id) ? Optional.of(unnamed(id)) : Optional.empty();
  }

  private static Message unnamed(String id) {
    return Message.of(
        "The id %s differs only by zeros or case from one that is erased, or of another site. Restore the id; if this is another patient, set newIds to true.",
        quote(id));
  }

  /** Tries the likely spellings, because only digests of erased ids remain. */
  private boolean isLikeErased(String id) {
    String loose = loose(id);
    boolean digits = loose.chars().allMatch(Character::isDigit);
    return anyErased
        && Stream.concat(
                Stream.of(loose, id.toUpperCase(Locale.ROOT), id.toLowerCase(Locale.ROOT)),
                IntStream.rangeClosed(1, digits ? MOST_DIGITS - loose.length() : 0)
                    .mapToObj(zeros -> "0".repeat(zeros) + loose))
            .anyMatch(other -> erased.test(other) && !inFile.test(other));
  }

  /** Returns the cohort's ids that have this loose form, and that the file lacks. */
  private List<String> knownSpellings(String loose) {
    if (absent != null
        || ++lookups > MOST_LOOKUPS
        || loose.chars().filter(Character::isLetter).count() > MOST_LETTERS_VARIED) {
      return absent().getOrDefault(loose, List.of());
    }
    List<String> spellings =
        inEveryCase(loose).stream()
            .flatMap(
                cased ->
                    IntStream.rangeClosed(0, MOST_ZEROS)
                        .mapToObj(zeros -> "0".repeat(zeros) + cased))
            .filter(inFile.negate())
            .toList();
    return transaction.existing(spellings);
  }

  private static List<String> inEveryCase(String lower) {
    List<String> spellings = new ArrayList<>(List.of(lower));
    for (int i = 0; i < lower.length(); i++) {
      char upper = Character.toUpperCase(lower.charAt(i));
      if (upper != lower.charAt(i)) {
        for (String earlier : List.copyOf(spellings)) {
          spellings.add(earlier.substring(0, i) + upper + earlier.substring(i + 1));
        }
      }
    }
    return spellings;
  }

  private Map<String, List<String>> absent() {
    if (absent == null) {
      Map<String, List<String>> found = new HashMap<>();
      int named =
          transaction.forEachId(
              id -> {
                if (!inFile.test(id)) {
                  found.computeIfAbsent(loose(id), none -> new ArrayList<>(1)).add(id);
                }
              });
      anyErased = named < transaction.head().patients();
      absent = found;
    }
    return absent;
  }
}
