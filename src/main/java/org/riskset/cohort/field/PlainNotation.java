package org.riskset.cohort.field;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.riskset.base.Numbers;

/**
 * Reads text that a program wrote, as in a mapping or a FHIR resource. What it cannot read stays
 * text, which the covariate then refuses.
 *
 * @param levels finds the level that a text spells
 */
public record PlainNotation(Function<String, Optional<Value>> levels) implements Notation<String> {
  @Override
  public String text(String text) {
    return text.strip();
  }

  @Override
  public Value number(String text) {
    OptionalDouble number = Numbers.parse(text);
    return number.isPresent() ? new Value.Amount(number.getAsDouble()) : new Value.Level(text);
  }

  @Override
  public Value level(String text) {
    return levels.apply(text).orElse(new Value.Level(text));
  }

  @Override
  public Value date(String text) {
    return new Value.Level(text(text));
  }
}
