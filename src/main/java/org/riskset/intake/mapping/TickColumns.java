package org.riskset.intake.mapping;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.format.Line;
import org.riskset.format.cell.MissingValues;
import org.riskset.format.cell.ReadOptions;

/** Reads choices from a yes/no column for each level, as REDCap exports its checkboxes. */
public final class TickColumns {
  private enum Tick {
    YES,
    NO,
    BLANK
  }

  private static final Codes<Tick> USUAL = new Codes<>();

  static {
    List.of("1", "yes", "y", "true", "checked", "x", "sim", "s", "verdadeiro")
        .forEach(word -> USUAL.put(word, Tick.YES));
    List.of("0", "no", "n", "false", "unchecked", "não", "falso")
        .forEach(word -> USUAL.put(word, Tick.NO));
  }

  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Map<Integer, Codes<Tick>> codes = new HashMap<>();
  private final Map<Integer, CodeLabels> labels = new HashMap<>();
  private final MissingValues missing;
  private final ReadOptions format;

  /** Refuses a level with no column, since it would count as "no" for everyone. */
  TickColumns(RecordedCovariate covariate, Mapping.Source source, Cells cells) {
    if (!(covariate instanceof Covariate.Choices choices)
        || !source.ticks().keySet().equals(Set.copyOf(choices.levels().names()))
        || Set.copyOf(source.ticks().values()).size() < source.ticks().size()) {
      throw Refusal.invalid(
          "%s: columns is for choices, and must give each level a column of its own.",
          covariate.name());
    }
    missing = source.missing();
    format = cells.format;
    source.ticks().forEach((level, column) -> columns.put(level, cells.index(column)));
    for (int column : columns.values()) {
      CodeLabels declared = cells.valueLabels(column);
      Codes<Tick> own = new Codes<>();
      source.values().forEach((code, meaning) -> declared.put(own, code, meaningOf(meaning)));
      codes.put(column, own);
      labels.put(column, declared);
    }
  }

  /** Whether a cell needs no translation. */
  public static boolean isYesOrNo(String cell) {
    return USUAL.find(cell) != null;
  }

  private static Tick meaningOf(String meaning) {
    Tick tick = meaning.isEmpty() ? Tick.BLANK : USUAL.find(meaning);
    if (tick == null) {
      throw Refusal.invalid("With columns, values must translate each code to yes, no or null.");
    }
    return tick;
  }

  private @Nullable Tick tick(Line line, int column) {
    String cell = line.cell(column);
    Tick coded = requireNonNull(codes.get(column)).find(cell);
    if (coded != null) {
      return coded;
    }
    if (missing.contains(cell) || format.isMissing(cell)) {
      return Tick.BLANK;
    }
    Tick labelled = USUAL.find(requireNonNull(labels.get(column)).labelOf(cell));
    return labelled != null ? labelled : USUAL.find(cell);
  }

  Value read(Line line) {
    if (columns.values().stream().allMatch(column -> tick(line, column) == Tick.BLANK)) {
      return Value.UNKNOWN;
    }
    int fault = columnAtFault(line);
    if (fault >= 0) {
      throw tick(line, fault) == null
          ? Refusal.invalid(
              "It is neither yes nor no. To translate a code, list it under the covariate's values.")
          : Refusal.invalid(
              "It is blank, and other columns of these choices are not. If a blank means no, say so under the covariate's values.");
    }
    return new Value.Choices(
        columns.entrySet().stream()
            .filter(level -> tick(line, level.getValue()) == Tick.YES)
            .map(Map.Entry::getKey)
            .toList());
  }

  /** Returns the first column that says neither yes nor no, or −1. */
  int columnAtFault(Line line) {
    return columns.values().stream()
        .filter(column -> tick(line, column) != Tick.YES && tick(line, column) != Tick.NO)
        .findFirst()
        .orElse(-1);
  }
}
