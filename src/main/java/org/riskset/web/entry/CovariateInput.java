package org.riskset.web.entry;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;
import org.riskset.web.staff.Labels;

/**
 * One covariate's control: it shows a value, and reads what was entered.
 *
 * @param name the control's name in the form
 */
record CovariateInput(String name, RecordedCovariate covariate, Labels labels)
    implements Notation<String> {
  /** What to enter for an unknown value. A blank control records nothing. */
  private static final String UNKNOWN = "?";

  Input input(Form form, boolean required, List<ShowRule> rules) {
    String label = labels.fieldWithUnit(covariate.name());
    Field field =
        form.field(name, required ? say(Message.of("%s, required", label)) : label).hinted(hint());
    Field drawn =
        switch (covariate.control()) {
          case TEXT, DATE -> field;
          case PROSE -> field.as("textarea");
          case DECIMAL -> field.as("decimal");
          case SELECT -> field.as("select", Choice.optional("", choices()));
          case CHECKBOXES -> field.as("checks", choices());
        };
    boolean isDate = covariate.control() == Control.DATE;
    return new Input(drawn, isDate ? Input.ofDate(drawn, labels).readBack() : null, rules);
  }

  private String say(Message message) {
    return labels.language().say(message);
  }

  private String hint() {
    Guidance guidance = labels.guidance(covariate.name());
    StringJoiner hint = new StringJoiner(" · ");
    Optional.ofNullable(guidance.help()).ifPresent(hint::add);
    if (!guidance.showIf().isEmpty()) {
      hint.add(say(Message.of("Only if %s", labels.conditions(covariate.name()))));
    }
    return hint.toString();
  }

  private List<String> levels() {
    return covariate instanceof Covariate.Category category
        ? category.levels().names()
        : covariate instanceof Covariate.Choices choices ? choices.levels().names() : List.of();
  }

  private List<Choice> choices() {
    List<Choice> choices = new ArrayList<>();
    Guidance guidance = labels.guidance(covariate.name());
    levels().forEach(level -> choices.add(new Choice(level, guidance.labelOf(level))));
    if (covariate.control() == Control.CHECKBOXES) {
      choices.add(new Choice(Value.Choices.NONE, say(Message.of("None of these"))));
    }
    if (!levels().contains(UNKNOWN)) {
      choices.add(new Choice(UNKNOWN, say(Message.of("Unknown"))));
    }
    return choices;
  }

  void fill(Form form, Value value) {
    if (value instanceof Value.Choices choices) {
      form.set(name, choices.names().isEmpty() ? List.of(Value.Choices.NONE) : choices.names());
    } else if (value instanceof Value.Unknown) {
      form.set(name, UNKNOWN);
    } else if (covariate.control() == Control.DATE) {
      form.set(name, labels.value(covariate.name(), value));
    } else {
      form.set(name, labels.language().value(value));
    }
  }

  /** Reads a control that is not blank. A question mark means unknown, unless it is a level. */
  Value read(Form form) {
    List<String> sent = form.all(name);
    if (sent.size() > 1 && (sent.contains(Value.Choices.NONE) || sent.contains(UNKNOWN))) {
      throw Refusal.invalid(
          "%s: none and unknown cannot go with another answer.", labels.field(covariate.name()));
    }
    String typed =
        covariate.control() == Control.CHECKBOXES ? String.join("|", sent) : form.raw(name);
    if (text(typed).equals(UNKNOWN) && !levels().contains(typed)) {
      return Value.UNKNOWN;
    }
    Value value = covariate.parse(typed, this);
    try {
      covariate.check(value);
    } catch (Refusal refusal) {
      throw labelled(refusal);
    }
    return value;
  }

  /** A check's refusal starts with the covariate's name, where the page shows its label. */
  private Refusal labelled(Refusal refusal) {
    List<Object> arguments = new ArrayList<>(refusal.detail().arguments());
    if (arguments.indexOf(covariate.name()) == 0) {
      arguments.set(0, labels.field(covariate.name()));
    }
    return new Refusal(refusal.kind(), new Message(refusal.detail().template(), arguments));
  }

  @Override
  public String text(String typed) {
    return typed.strip().replace("\r\n", "\n");
  }

  @Override
  public Value date(String typed) {
    LocalDate today = labels.definition().today(Instant.now());
    return new Value.Level(TypedDate.parse(typed, labels.language(), today).toString());
  }

  @Override
  public Value number(String typed) {
    return new Value.Amount(TypedNumber.parse(text(typed), labels.language()));
  }

  /** The covariate's check refuses anything but an exact level. */
  @Override
  public Value level(String typed) {
    return new Value.Level(typed);
  }
}
