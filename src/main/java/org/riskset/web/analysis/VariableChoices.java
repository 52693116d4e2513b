package org.riskset.web.analysis;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Variable;
import org.riskset.web.shared.Field.Choice;

/**
 * A cohort's variables and levels as a form offers them, by their labels.
 *
 * @param sites the sites that the user may choose; asked for only if the site's levels are shown
 */
record VariableChoices(ResultLabels labels, Supplier<List<Choice>> sites) {
  List<Choice> outcomes() {
    return labels.definition().outcomeNames().stream()
        .map(name -> new Choice(name, labels.outcome(name)))
        .toList();
  }

  List<Choice> all() {
    return choices(Stream.concat(names(), Stream.of(Variable.SITE)));
  }

  /** What can make groups. A non-terminal outcome divides the time before it from that after. */
  List<Choice> categories() {
    return all().stream()
        .filter(
            choice -> isCategory(choice.value()) || recurring().anyMatch(choice.value()::equals))
        .toList();
  }

  List<Choice> numbers() {
    return choices(
        labels.definition().covariates().names().stream().filter(name -> !isCategory(name)));
  }

  /** The variables, and then any other terms that are already in the model. */
  List<Choice> terms(List<String> chosen) {
    return Stream.concat(names(), chosen.stream())
        .distinct()
        .map(term -> new Choice(term, labels.term(term)))
        .toList();
  }

  boolean isCategory(String variable) {
    return variable.equals(Variable.SITE) || labels.declaredLevels(variable) != null;
  }

  List<Choice> levels(String category) {
    Levels levels = labels.declaredLevels(category);
    return levels == null
        ? sites.get()
        : levels.names().stream()
            .map(level -> new Choice(level, labels.level(category, level)))
            .toList();
  }

  private Stream<String> names() {
    return Stream.concat(labels.definition().covariates().names().stream(), recurring());
  }

  private Stream<String> recurring() {
    return labels.definition().outcomes().stream()
        .filter(outcome -> !outcome.terminal())
        .map(Definition.Outcome::name);
  }

  private List<Choice> choices(Stream<String> names) {
    return names.map(name -> new Choice(name, labels.variable(name))).toList();
  }
}
