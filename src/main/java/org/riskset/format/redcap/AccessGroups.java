package org.riskset.format.redcap;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Turns the names of data access groups into the unique names that a raw export has. */
final class AccessGroups {
  private static final int LONGEST_NAME = 18;

  private final Map<String, String> names = new HashMap<>();

  void see(String label) {
    names.computeIfAbsent(label, AccessGroups::uniqueName);
  }

  private static String uniqueName(String label) {
    String name =
        label
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9_ ]", "")
            .strip()
            .replaceAll("[ _]+", "_");
    return name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("_$", "");
  }

  /**
   * Groups that would share a name keep their labels, since the file does not say which is which.
   */
  void settle() {
    Map<String, Long> uses =
        names.values().stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    names.values().removeIf(name -> name.isEmpty() || uses.getOrDefault(name, 0L) > 1);
  }

  String nameOf(String label) {
    return names.getOrDefault(label, label);
  }
}
