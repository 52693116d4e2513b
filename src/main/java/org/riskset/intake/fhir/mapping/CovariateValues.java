package org.riskset.intake.fhir.mapping;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.PlainNotation;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.format.BadCell;
import org.riskset.format.Remedy;
import org.riskset.format.Spelling;
import org.riskset.format.column.NumberReader;

/** Turns the values in resources into those of one covariate. */
public final class CovariateValues {
  private static final Map<String, String> BOOLEANS = Map.of("true", "yes", "false", "no");

  private final RecordedCovariate covariate;
  private final Use.Values given;
  private final List<String> levels;
  private final Value from;
  private final Value to;
  private final Map<String, Value> meanings = new HashMap<>();

  /** The levels, by the folded spelling of their names and labels. An ambiguous one has several. */
  private final Map<String, Set<String>> spelled = new HashMap<>();

  /** Refuses a covariate that the cohort lacks, or a value that it cannot have. */
  public CovariateValues(Use use, Definition definition) {
    covariate = definition.covariates().requireRecorded(use.name());
    given = use.values();
    if (!isNumber() && (given.unit() != null || given.limits() != null)) {
      throw Refusal.invalid("limits and unit are for numbers, and %s is not one.", use.name());
    }
    levels =
        covariate instanceof Covariate.Category category ? category.levels().names() : List.of();
    Guidance guidance = definition.protocol().guidanceOf(use.name());
    for (String level : levels) {
      Stream.of(level, guidance.labelOf(level))
          .forEach(
              text ->
                  spelled.computeIfAbsent(Spelling.fold(text), none -> new HashSet<>()).add(level));
    }
    given
        .meanings()
        .forEach(
            (code, text) -> meanings.put(code, text.isEmpty() ? Value.UNKNOWN : literal(text)));
    boolean switches = use.kind() == Use.Kind.SWITCH;
    from = switches ? literal(given.from()) : Value.UNKNOWN;
    to = switches ? literal(given.to()) : Value.UNKNOWN;
    if (switches && from.equals(to)) {
      throw Refusal.invalid(
          "from and to are the same for %s. Give each its own value.", use.name());
    }
  }

  /** A switch's value before its first match. */
  public Value from() {
    return from;
  }

  public Value to() {
    return to;
  }

  private boolean isNumber() {
    return covariate instanceof Covariate.Quantity;
  }

  private Value literal(String text) {
    Value value = covariate.parse(text, new PlainNotation(this::levelSpelled));
    covariate.check(value);
    return value;
  }

  /**
   * Reads a value, or refuses it.
   *
   * @param usualUnit the commonest unit in the file, which counts if the mapping gives none
   */
  public Value read(ResourceValue reading, String usualUnit) {
    if (reading.kind() == ResourceValue.Kind.UNSUPPORTED) {
      throw Refusal.invalid("A value of this type cannot be read. It needs a number or a code.");
    }
    List<String> spellings =
        reading.kind() == ResourceValue.Kind.NUMBER ? List.of(reading.text()) : reading.spellings();
    List<Value> meant =
        meanings.isEmpty()
            ? List.of()
            : spellings.stream().map(meanings::get).filter(Objects::nonNull).distinct().toList();
    if (meant.size() > 1) {
      throw Refusal.invalid("Its codes have different meanings under the covariate's values.");
    }
    if (meant.size() == 1) {
      return meant.get(0);
    }
    if (isNumber()) {
      return number(reading, requireNonNullElse(given.unit(), usualUnit));
    }
    return levels.isEmpty() ? literal(reading.text()) : level(spellings, reading.text());
  }

  private Value number(ResourceValue reading, String unit) {
    String text = reading.text();
    String digits =
        text.startsWith("<") || text.startsWith(">") ? text.replaceFirst("^.=?", "") : text;
    OptionalDouble number = Numbers.parse(digits);
    if (reading.kind() != ResourceValue.Kind.NUMBER || number.isEmpty()) {
      throw new BadCell(
          Remedy.MISSING,
          Message.of(
              "%s To give it a number, or null for a missing value, list it under the covariate's values.",
              Message.of("It is not a number.")));
    }
    if (!reading.unit().equals(unit) && !reading.spellings().contains(unit)) {
      throw Refusal.invalid(
          "Its unit is %s, and that of %s is %s. Convert it, or correct the covariate's unit.",
          quote(reading.unit()), covariate.name(), quote(unit));
    }
    double value = number.getAsDouble();
    if (!digits.equals(text)) {
      if (given.limits() == null) {
        throw new BadCell(
            Remedy.LIMITS,
            Message.of(
                "It is beyond a detection limit. Set the covariate's limits to value, half or missing."));
      }
      if (given.limits() == NumberReader.Limits.MISSING) {
        return Value.UNKNOWN;
      }
      value /= given.limits() == NumberReader.Limits.HALF && text.startsWith("<") ? 2 : 1;
    }
    Value amount = new Value.Amount(value);
    covariate.check(amount);
    return amount;
  }

  private Value level(List<String> spellings, String shown) {
    return Stream.concat(spellings.stream(), Stream.ofNullable(BOOLEANS.get(shown)))
        .map(this::levelSpelled)
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow(
            () ->
                new BadCell(
                    Remedy.LEVEL,
                    Message.of(
                        "It is not a level of %s. %s To translate a code, list it under the covariate's values.",
                        covariate.name(), Words.remedy(shown, levels))));
  }

  private Optional<Value> levelSpelled(String text) {
    Set<String> near = spelled.getOrDefault(Spelling.fold(text), Set.of());
    if (near.contains(text)) {
      return Optional.of(new Value.Level(text));
    }
    return near.size() == 1
        ? Optional.of(new Value.Level(near.iterator().next()))
        : Optional.empty();
  }
}
