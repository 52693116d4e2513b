package org.riskset.cohort.field.choices;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;

/** A list of levels. A timeline holds it as the bits of a whole number, one for each level. */
record ChoicesField(String name, @Nullable String label, Levels levels)
    implements Covariate.Choices {
  /** A double holds a whole number of up to 53 bits exactly. */
  private static final int MOST_LEVELS = 50;

  private static final Pattern LEVEL = Pattern.compile("[\\p{L}0-9_]+");
  private static final Pattern SEPARATOR = Pattern.compile("[,;|+]");

  @Override
  public void checkSettings() {
    if (levels.size() < 1 || levels.size() > MOST_LEVELS) {
      throw Refusal.invalid("levels must list from 1 to %s levels.", MOST_LEVELS);
    }
    for (String level : levels.names()) {
      if (!LEVEL.matcher(level).matches()) {
        throw Refusal.invalid(
            "The level %s becomes part of a name, so it can have only letters, digits and underscores. Free text goes in labels.",
            quote(level));
      }
    }
  }

  /** An added level would count as "no" for everyone who was never asked about it. */
  @Override
  public void checkAmendment(RecordedCovariate amended) {
    if (!levels.equals(((ChoicesField) amended).levels)) {
      throw Refusal.conflict(
          "The levels of %s cannot change once events are recorded, since earlier patients were not asked about a new one. Add another field.",
          name);
    }
  }

  @Override
  public Control control() {
    return Control.CHECKBOXES;
  }

  /** Reads levels that are separated by commas, semicolons, bars or plus signs. */
  @Override
  public <S> Value parse(S input, Notation<S> notation) {
    String text = notation.text(input);
    return new Value.Choices(
        text.equals(Value.Choices.NONE)
            ? List.of()
            : SEPARATOR
                .splitAsStream(text)
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .map(this::spelled)
                .distinct()
                .toList());
  }

  private String spelled(String item) {
    return levels.code(item) >= 0
        ? item
        : levels.names().stream().filter(item::equalsIgnoreCase).findFirst().orElse(item);
  }

  @Override
  public void check(Value value) {
    if (!(value instanceof Value.Choices choices)) {
      throw Refusal.invalid(
          "%s must be a list of its levels, in square brackets. %s",
          name, Words.remedy("", levels.names()));
    }
    choices.names().forEach(level -> levels.require(name, level));
  }

  @Override
  public double code(Value value) {
    long bits = 0;
    for (String level : ((Value.Choices) value).names()) {
      bits |= 1L << levels.code(level);
    }
    return (double) bits;
  }

  @Override
  public Value decode(double code) {
    return new Value.Choices(
        levels.names().stream()
            .filter(level -> ((long) code >> levels.code(level) & 1) != 0)
            .toList());
  }
}
