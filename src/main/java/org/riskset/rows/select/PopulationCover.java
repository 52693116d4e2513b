package org.riskset.rows.select;

import static java.util.Objects.requireNonNull;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;

/** Tells whether a patient's levels are among those for which the cohort has a population. */
public final class PopulationCover {
  private final List<Definition.Population> parts;
  private final List<Variable> categories;
  private final Map<IntBuffer, Boolean> covered = new HashMap<>();

  /** The codes last read. They are looked up in place, since every patient passes here. */
  private final IntBuffer read;

  public PopulationCover(Definition definition, Plan plan) {
    parts = definition.population();
    categories =
        parts.stream()
            .limit(1)
            .flatMap(part -> part.levels().keySet().stream())
            .map(name -> plan.variable(definition, name))
            .toList();
    read = IntBuffer.allocate(categories.size());
  }

  public int width() {
    return categories.size();
  }

  /**
   * Returns the segment's level codes if no population covers them, and otherwise null. A missing
   * level has the code −1.
   */
  public @Nullable List<Integer> uncovered(Timeline timeline, int segment) {
    for (int i = 0; i < categories.size(); i++) {
      double code = categories.get(i).value(timeline, segment);
      read.put(i, Double.isNaN(code) ? -1 : (int) code);
    }
    Boolean known = covered.get(read);
    if (known == null) {
      known = categories.isEmpty() || isCovered(codes());
      covered.put(IntBuffer.wrap(read.array().clone()), known);
    }
    return known ? null : codes();
  }

  private List<Integer> codes() {
    return Arrays.stream(read.array()).boxed().toList();
  }

  private boolean isCovered(List<Integer> codes) {
    return parts.stream()
        .anyMatch(part -> part.levels().entrySet().containsAll(known(codes).entrySet()));
  }

  private Map<String, String> known(List<Integer> codes) {
    Map<String, String> levels = new LinkedHashMap<>();
    for (int i = 0; i < codes.size(); i++) {
      if (codes.get(i) >= 0) {
        levels.put(
            categories.get(i).name(),
            requireNonNull(categories.get(i).levels()).name(codes.get(i)));
      }
    }
    return levels;
  }

  /** Describes level codes as text, such as {@code region=Ilhas}. */
  public String describe(List<Integer> codes) {
    return known(codes).entrySet().stream()
        .map(level -> level.getKey() + "=" + level.getValue())
        .collect(Collectors.joining(", "));
  }
}
