package org.riskset.web.analysis;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.cohort.timeline.Condition;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/**
 * Builds {@code where} from menus. Each condition in force is a ticked box, and one more can be
 * added by choosing a variable, a comparison and a value.
 */
public final class ConditionMenu {
  private static final String WHERE = CommonParameters.WHERE.name();
  private static final String VARIABLE = "whereVariable";
  private static final String OPERATOR = "whereOperator";
  private static final String VALUE = "whereValue";

  /** A category with more levels than this has a drop-down list, and not boxes to tick. */
  private static final int MOST_BOXES = 20;

  private final Form form;
  private final VariableChoices variables;
  private final Language language;

  ConditionMenu(Form form, VariableChoices variables) {
    this.form = form;
    this.variables = variables;
    language = variables.labels().language();
  }

  /** Adds the condition that the menus hold to the form's, or an error if it is unfinished. */
  void submit() {
    if (!form.has(VARIABLE)) {
      return;
    }
    List<String> values = form.all(VALUE).stream().filter(text -> !text.isBlank()).toList();
    if (values.isEmpty() || !form.has(OPERATOR)) {
      form.fault(VALUE, Message.of("Choose a value for the new condition."));
      return;
    }
    String operand =
        isCategory() ? String.join(",", values) : values.get(0).strip().replace(',', '.');
    if (!isCategory() && Numbers.parse(operand).isEmpty()) {
      form.fault(VALUE, Message.of("%s is not %s.", quote(values.get(0)), Message.of("a number")));
      return;
    }
    String condition = form.text(VARIABLE) + form.text(OPERATOR) + operand;
    form.set(
        WHERE, Stream.concat(form.all(WHERE).stream(), Stream.of(condition)).distinct().toList());
    form.set(VARIABLE, "");
  }

  /** Forgets the value, which belonged to the variable that was chosen before. */
  void clearValue() {
    form.set(VALUE, List.of());
  }

  private boolean isCategory() {
    return variables.isCategory(form.text(VARIABLE));
  }

  /** The boxes of the conditions in force, if there are any. */
  public List<Field> inForce() {
    List<Choice> conditions =
        form.all(WHERE).stream()
            .filter(text -> !text.isBlank())
            .map(text -> new Choice(text, label(text)))
            .toList();
    return conditions.isEmpty()
        ? List.of()
        : List.of(
            form.field(WHERE, say(Message.of("Only patients with"))).as("checks", conditions));
  }

  private String label(String text) {
    try {
      return variables.labels().condition(Condition.parse(text));
    } catch (Refusal malformed) {
      return text; // the question's own refusal says what is wrong with it
    }
  }

  public Field variable() {
    return form.field(VARIABLE, say(Message.of("Add a condition on")))
        .as("select", Choice.optional("", variables.all()));
  }

  /** The comparison and the value, once a variable is chosen. */
  public List<Field> comparison() {
    if (!form.has(VARIABLE)) {
      return List.of();
    }
    Field operator = form.field(OPERATOR, say(Message.of("Comparison")));
    Field value = form.field(VALUE, variables.labels().variableWithUnit(form.text(VARIABLE)));
    Choice equal = new Choice("=", say(Message.of("is")));
    Choice unequal = new Choice("!=", say(Message.of("is not")));
    if (isCategory()) {
      List<Choice> levels = variables.levels(form.text(VARIABLE));
      return List.of(
          operator.as("select", List.of(equal, unequal)),
          levels.size() > MOST_BOXES
              ? value.as("select", Choice.optional("", levels))
              : value.as("checks", levels));
    }
    return List.of(
        operator.as(
            "select",
            List.of(
                new Choice(">=", say(Message.of("is at least"))),
                new Choice(">", say(Message.of("is above"))),
                new Choice("<=", say(Message.of("is at most"))),
                new Choice("<", say(Message.of("is below"))),
                equal,
                unequal)),
        value.as("decimal"));
  }

  private String say(Message message) {
    return language.say(message);
  }
}
