package org.riskset.web.patient;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/** One covariate's control in the event form: it shows a value, and reads what was entered. */
record CovariateInput(RecordedCovariate covariate, Language language) implements Notation<String> {
  /** What to enter for an unknown value. A blank control records nothing. */
  private static final String UNKNOWN = "?";

  /** The control's name in the form. */
  String name() {
    return "value-" + covariate.name();
  }

  Field field(Form form) {
    Field field = form.field(name(), requireNonNullElse(covariate.label(), covariate.name()));
    return switch (covariate.control()) {
      case TEXT, PROSE, DATE, CHECKBOXES -> field;
      case DECIMAL -> field.as("decimal");
      case SELECT -> field.as("select", Choice.optional("", choices()));
    };
  }

  private List<Choice> choices() {
    Stream<String> levels =
        covariate instanceof Covariate.Category category
            ? category.levels().names().stream()
            : Stream.empty();
    Stream<Choice> unknown =
        isLevel(UNKNOWN)
            ? Stream.empty()
            : Stream.of(new Choice(UNKNOWN, language.value(Value.UNKNOWN)));
    return Stream.concat(levels.map(Choice::of), unknown).toList();
  }

  void fill(Form form, Value value) {
    form.set(name(), value instanceof Value.Unknown ? UNKNOWN : language.value(value));
  }

  /** Reads a control that is not blank. A question mark means unknown, unless it is a level. */
  Value read(Form form) {
    String typed = form.raw(name());
    if (text(typed).equals(UNKNOWN) && !isLevel(typed)) {
      return Value.UNKNOWN;
    }
    Value value = covariate.parse(typed, this);
    covariate.check(value);
    return value;
  }

  private boolean isLevel(String typed) {
    return covariate instanceof Covariate.Category category && category.levels().code(typed) >= 0;
  }

  @Override
  public String text(String typed) {
    return typed.strip();
  }

  @Override
  public Value date(String typed) {
    return new Value.Level(text(typed));
  }

  @Override
  public Value number(String typed) {
    return new Value.Amount(TypedNumber.parse(text(typed), language));
  }

  /** The covariate's check refuses anything but an exact level. */
  @Override
  public Value level(String typed) {
    return new Value.Level(typed);
  }
}
