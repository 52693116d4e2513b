package org.riskset.intake.mapping;

import static org.riskset.base.Message.quote;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.format.Spelling;

/** Maps a column's codes to their meanings, ignoring case, accents, padding and leading zeros. */
public final class Codes<T> {
  private final Map<String, T> exact = new LinkedHashMap<>();
  private final Map<String, Set<T>> loose = new HashMap<>();

  void put(String code, T meaning) {
    T earlier = exact.putIfAbsent(code, meaning);
    if (earlier != null && !earlier.equals(meaning)) {
      throw Refusal.invalid("The mapping gives the code %s two meanings.", quote(code));
    }
    loose.computeIfAbsent(loosened(code), key -> new HashSet<>()).add(meaning);
  }

  /** Normalises a code, because a spreadsheet may have turned 01 into 1, or 1 into 1.0. */
  public static String loosened(String code) {
    String folded = Spelling.fold(code);
    return folded.matches("\\d+([.,]00?)?") ? folded.replaceAll("^0+(?=\\d)|[.,]0+$", "") : folded;
  }

  /** Returns null unless the cell is spelled exactly as a code. */
  @Nullable T findExactly(String cell) {
    return exact.get(cell);
  }

  /** Returns null if the cell matches no code, or loosely matches codes with different meanings. */
  public @Nullable T find(String cell) {
    T meaning = exact.get(cell);
    if (meaning != null || exact.isEmpty()) {
      return meaning;
    }
    Set<T> near = loose.getOrDefault(loosened(cell), Set.of());
    return near.size() == 1 ? near.iterator().next() : null;
  }

  public Message remedy(String cell) {
    return Words.remedy(cell, exact.keySet());
  }
}
