package org.riskset.render.map;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.riskset.format.Spelling;

/**
 * Pairs a map's features with a category's levels. A feature's name matches a level or its label:
 * exactly, or else whatever its case and accents, if just one level fits. Several features may make
 * up one level's area.
 *
 * @param levels the shapes of each level that has any, in the levels' order
 * @param others the shapes that match no level, by their name, which is empty if they have none
 * @param unplaced the levels that have no area
 */
public record AreaMatch(
    Map<String, List<Outlines.Shape>> levels,
    Map<String, List<Outlines.Shape>> others,
    List<String> unplaced) {

  /** Matches by one property, given each level with its label. */
  public static AreaMatch of(Outlines outlines, String property, Map<String, String> labels) {
    Map<String, Set<String>> byLabel = new HashMap<>();
    Map<String, Set<String>> byFolded = new HashMap<>();
    Map<String, List<Outlines.Shape>> levels = new LinkedHashMap<>();
    labels.forEach(
        (level, label) -> {
          levels.put(level, new ArrayList<>());
          byLabel.computeIfAbsent(label, absent -> new HashSet<>()).add(level);
          Stream.of(level, label)
              .forEach(
                  name ->
                      byFolded
                          .computeIfAbsent(Spelling.fold(name), absent -> new HashSet<>())
                          .add(level));
        });
    Map<String, List<Outlines.Shape>> others = new TreeMap<>();
    for (Outlines.Shape shape : outlines.shapes()) {
      String name = shape.properties().getOrDefault(property, "");
      Set<String> fitting =
          levels.containsKey(name)
              ? Set.of(name)
              : byLabel.getOrDefault(name, byFolded.getOrDefault(Spelling.fold(name), Set.of()));
      (fitting.size() == 1
              ? requireNonNull(levels.get(fitting.iterator().next()))
              : others.computeIfAbsent(name, absent -> new ArrayList<>()))
          .add(shape);
    }
    List<String> unplaced =
        levels.entrySet().stream()
            .filter(level -> level.getValue().isEmpty())
            .map(Map.Entry::getKey)
            .toList();
    unplaced.forEach(levels::remove);
    return new AreaMatch(levels, others, unplaced);
  }

  /** The levels that several features make up. Two places of one name would also look like this. */
  public List<String> joined() {
    return levels.entrySet().stream()
        .filter(level -> level.getValue().size() > 1)
        .map(Map.Entry::getKey)
        .toList();
  }
}
