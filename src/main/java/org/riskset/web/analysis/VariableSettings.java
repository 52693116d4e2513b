package org.riskset.web.analysis;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/**
 * A parameter that gives values to a model's variables, such as {@code profile=age=60,sex=F}, as
 * one control for each variable.
 */
record VariableSettings(Form form, Parameter<?> parameter, VariableChoices variables) {
  static final String PROFILE = "profile";
  static final String REFERENCE = "reference";

  static boolean suits(Parameter<?> parameter) {
    return List.of(PROFILE, REFERENCE).contains(parameter.name());
  }

  /** Joins the controls' values into the parameter, for the variables that are in the model. */
  void submit(List<String> inModel) {
    if (form.names().stream().noneMatch(name -> name.startsWith(prefix()))) {
      return;
    }
    form.set(
        parameter.name(),
        inModel.stream()
            .filter(variable -> form.has(prefix() + variable))
            .map(variable -> variable + "=" + value(variable))
            .collect(Collectors.joining(",")));
  }

  private String value(String variable) {
    String text = form.text(prefix() + variable);
    return variables.isCategory(variable) ? text : text.replace(',', '.');
  }

  List<Field> fields(List<String> inModel) {
    form.all(parameter.name()).forEach(this::spread);
    return inModel.stream().map(this::field).toList();
  }

  /** Fills the controls from the parameter, as a link has it. */
  private void spread(String text) {
    try {
      if (parameter.reader().apply(text) instanceof Map<?, ?> settings) {
        settings.forEach((variable, value) -> form.suggest(prefix() + variable, "" + value));
      }
    } catch (Refusal malformed) {
      // The question's own refusal says what is wrong with it.
    }
  }

  private Field field(String variable) {
    Language language = variables.labels().language();
    String label = variables.labels().variableWithUnit(variable);
    Field field =
        form.field(
            prefix() + variable,
            language.say(
                isProfile()
                    ? Message.of("Predict for: %s", label)
                    : variables.isCategory(variable)
                        ? Message.of("Reference level: %s", label)
                        : Message.of("Reference value: %s", label)));
    String blank = isProfile() ? "" : language.say(Message.of("The first level"));
    return variables.isCategory(variable)
        ? field.as("select", Choice.optional(blank, variables.levels(variable)))
        : field.as("decimal");
  }

  boolean isProfile() {
    return parameter.name().equals(PROFILE);
  }

  private String prefix() {
    return parameter.name() + ".";
  }
}
