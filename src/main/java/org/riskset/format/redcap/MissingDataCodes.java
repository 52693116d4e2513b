package org.riskset.format.redcap;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The missing data codes that REDCap suggests. A project's own are in no export or dictionary. */
final class MissingDataCodes {
  private static final Map<String, String> LABELS =
      Map.ofEntries(
          Map.entry("NI", "No information"),
          Map.entry("INV", "Invalid"),
          Map.entry("UNK", "Unknown"),
          Map.entry("NASK", "Not asked"),
          Map.entry("ASKU", "Asked but unknown"),
          Map.entry("NAV", "Temporarily unavailable"),
          Map.entry("MSK", "Masked"),
          Map.entry("NA", "Not applicable"),
          Map.entry("NAVU", "Not available"),
          Map.entry("NP", "Not present"),
          Map.entry("QS", "Sufficient quantity"),
          Map.entry("QI", "Insufficient quantity"),
          Map.entry("TRC", "Trace"),
          Map.entry("UNC", "Unencoded"),
          Map.entry("DER", "Derived"),
          Map.entry("PINF", "Positive infinity"),
          Map.entry("NINF", "Negative infinity"),
          Map.entry("OTH", "Other"));

  /** The others could be someone's initials, or the code of a choice. */
  private static final Set<String> UNMISTAKABLE =
      Set.of("UNK", "NASK", "ASKU", "NAVU", "Not asked", "Asked but unknown");

  private static final Map<String, String> BY_LABEL =
      LABELS.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));

  private static final Pattern LABEL_AND_CODE = Pattern.compile(".* \\(([A-Z]{2,4})\\)");

  private MissingDataCodes() {}

  /** Returns the code that a cell holds as a code, a label or both, or else null. */
  static @Nullable String find(String cell) {
    if (cell.endsWith(")")) {
      Matcher both = LABEL_AND_CODE.matcher(cell);
      return both.matches() && LABELS.containsKey(both.group(1)) ? both.group(1) : null;
    }
    return LABELS.containsKey(cell) ? cell : BY_LABEL.get(cell);
  }

  /** Whether a cell is such a code even in a field that may hold any text. */
  static boolean isUnmistakable(String cell) {
    return UNMISTAKABLE.contains(cell)
        || (cell.endsWith(")") && UNMISTAKABLE.contains(requireNonNullElse(find(cell), "")));
  }
}
