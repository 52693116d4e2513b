package org.riskset.web.entry;

import java.util.List;
import java.util.function.UnaryOperator;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;

/**
 * A {@code showIf} condition on another control of the same form, for the page's script to test.
 *
 * @param test {@code among}, {@code ticked}, {@code unticked}, {@code any}, or a comparison of
 *     numbers
 * @param operand the admitted levels, one to a line; or the level to tick; or a number
 * @param otherwise whether the condition holds while that control is blank
 */
public record ShowRule(String control, String test, String operand, boolean otherwise) {
  static ShowRule of(
      Condition condition,
      Definition definition,
      UnaryOperator<String> controlOf,
      boolean otherwise) {
    Variable variable = Variable.covariate(definition, condition.variable());
    if (definition.covariates().find(variable.name()) instanceof Covariate.Ticked ticked) {
      boolean yes = condition.admits(variable, "yes");
      String test = yes == condition.admits(variable, "no") ? "any" : yes ? "ticked" : "unticked";
      return new ShowRule(controlOf.apply(ticked.of()), test, ticked.level(), otherwise);
    }
    Levels levels = variable.levels();
    String control = controlOf.apply(variable.name());
    if (levels == null) {
      return new ShowRule(control, condition.operator(), condition.operand().strip(), otherwise);
    }
    List<String> admitted =
        levels.names().stream().filter(level -> condition.admits(variable, level)).toList();
    return new ShowRule(control, "among", String.join("\n", admitted), otherwise);
  }
}
