package org.riskset.intake.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.IdentifierColumn;
import org.riskset.intake.mapping.Mapping;

/** Finds the values of unique identifiers that a file gives to more than one id. */
public final class SharedIdentifiers {
  /** A row that has a value. It does not keep the row's cells, since every value has one. */
  public record Holder(String patient, int row, @Nullable String sheet) {}

  /** With this many ids on one value, at least one is surely another person's. */
  private static final int MOST_HOLDERS = 10;

  private final Map<IdentifierColumn, Map<String, List<Holder>>> holders = new LinkedHashMap<>();

  /** An exported log is not surveyed, because it also has the values that patients once had. */
  public SharedIdentifiers(Binding binding) {
    binding.identifiers.stream()
        .filter(
            source ->
                source.identifier().unique() && binding.mapping.layout() != Mapping.Layout.EVENTS)
        .forEach(source -> holders.put(source, new HashMap<>()));
  }

  public void see(String patient, Line line) {
    holders.forEach(
        (source, byValue) -> {
          String value = source.text(line);
          if (value != null) {
            List<Holder> known =
                byValue.computeIfAbsent(Identifier.plain(value), absent -> new ArrayList<>(1));
            if (known.size() < MOST_HOLDERS
                && known.stream().noneMatch(holder -> holder.patient().equals(patient))) {
              known.add(new Holder(patient, line.row(), line.sheet()));
            }
          }
        });
  }

  /** Lists the ids that have this value, if there are several. */
  public List<Holder> of(IdentifierColumn source, String value) {
    Map<String, List<Holder>> byValue = holders.get(source);
    List<Holder> all =
        byValue == null ? List.of() : byValue.getOrDefault(Identifier.plain(value), List.of());
    return all.size() > 1 ? all : List.of();
  }
}
