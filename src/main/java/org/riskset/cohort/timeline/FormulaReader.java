package org.riskset.cohort.timeline;

import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.formula.Expression;

/** Turns a formula into a function of a timeline's segment. */
final class FormulaReader {
  private final Definition definition;

  private FormulaReader(Definition definition) {
    this.definition = definition;
  }

  /**
   * Refuses a formula that uses a category as a number, or the reverse. The result is unknown if
   * any input is, even one in a branch that is not taken.
   */
  static Variable.Reader of(Definition definition, Expression expression) {
    Variable.Reader value = new FormulaReader(definition).reader(expression);
    Variable[] inputs =
        expression.inputs().stream()
            .distinct()
            .map(name -> Variable.covariate(definition, name))
            .toArray(Variable[]::new);
    return (timeline, segment) -> {
      for (Variable input : inputs) {
        if (Double.isNaN(input.value(timeline, segment))) {
          return Double.NaN;
        }
      }
      return value.value(timeline, segment);
    };
  }

  private Variable.Reader reader(Expression expression) {
    if (expression instanceof Expression.Constant constant) {
      return (timeline, segment) -> constant.value();
    }
    if (expression instanceof Expression.Input input) {
      Variable variable = Variable.covariate(definition, input.name());
      if (variable.levels() != null) {
        throw Refusal.invalid(
            "%s is a category. Compare it with a level, as in if(sex = \"F\", 1, 0).",
            input.name());
      }
      return variable.reader();
    }
    if (expression instanceof Expression.Call call) {
      Variable.Reader first = reader(call.first());
      Variable.Reader second = reader(call.second());
      return (timeline, segment) ->
          call.operation().apply(first.value(timeline, segment), second.value(timeline, segment));
    }
    return expression instanceof Expression.IfLevel test
        ? ifLevel(test)
        : ifNumbers((Expression.IfNumbers) expression);
  }

  private Variable.Reader ifLevel(Expression.IfLevel test) {
    Variable category = Variable.covariate(definition, test.category());
    Levels levels = category.levels();
    if (levels == null) {
      throw Refusal.invalid(
          "%s is a number. Compare it with a number, without quotes.", test.category());
    }
    int code = levels.require(test.category(), test.level());
    Variable.Reader then = reader(test.then());
    Variable.Reader otherwise = reader(test.otherwise());
    return (timeline, segment) ->
        (category.value(timeline, segment) == code ? then : otherwise).value(timeline, segment);
  }

  private Variable.Reader ifNumbers(Expression.IfNumbers test) {
    Variable.Reader left = reader(test.left());
    Variable.Reader right = reader(test.right());
    Variable.Reader then = reader(test.then());
    Variable.Reader otherwise = reader(test.otherwise());
    return (timeline, segment) -> {
      double a = left.value(timeline, segment);
      double b = right.value(timeline, segment);
      return Double.isNaN(a) || Double.isNaN(b)
          ? Double.NaN
          : (test.holds(a, b) ? then : otherwise).value(timeline, segment);
    };
  }
}
