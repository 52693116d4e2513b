package org.riskset.cohort.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;

/** A parsed formula. It can do nothing but arithmetic on covariates. */
public sealed interface Expression {
  /** The functions and operators that a formula can use. */
  enum Operation {
    ADD("+", (a, b) -> a + b),
    SUBTRACT("-", (a, b) -> a - b),
    MULTIPLY("*", (a, b) -> a * b),
    DIVIDE("/", (a, b) -> a / b),
    POWER("^", StrictMath::pow),
    MIN("min", Math::min),
    MAX("max", Math::max),
    // These take one argument. StrictMath gives the same digits on every machine.
    NEGATE("-", (a, b) -> -a),
    LOG("log", (a, b) -> StrictMath.log(a)),
    EXP("exp", (a, b) -> StrictMath.exp(a)),
    SQRT("sqrt", (a, b) -> Math.sqrt(a));

    final String symbol;

    @SuppressWarnings("ImmutableEnumChecker") // each is a pure function
    private final DoubleBinaryOperator function;

    Operation(String symbol, DoubleBinaryOperator function) {
      this.symbol = symbol;
      this.function = function;
    }

    /** Returns NaN for a result that is not a finite number, as after a division by 0. */
    public double apply(double first, double second) {
      double value = function.applyAsDouble(first, second);
      return Double.isFinite(value) && !Double.isNaN(first + second) ? value + 0.0 : Double.NaN;
    }
  }

  record Constant(double value) implements Expression {}

  /** The value of a covariate that is a number. */
  record Input(String name) implements Expression {}

  /** An operation of one argument ignores the second, which is 0. */
  record Call(Operation operation, Expression first, Expression second) implements Expression {}

  /** {@code if(left comparison right, then, otherwise)}, for numbers. */
  record IfNumbers(
      Expression left, String comparison, Expression right, Expression then, Expression otherwise)
      implements Expression {
    public boolean holds(double a, double b) {
      return switch (comparison) {
        case "=" -> a == b;
        case "!=" -> a != b;
        case "<" -> a < b;
        case "<=" -> a <= b;
        case ">" -> a > b;
        default -> a >= b;
      };
    }
  }

  /** {@code if(category = "level", then, otherwise)}. */
  record IfLevel(String category, String level, Expression then, Expression otherwise)
      implements Expression {}

  /** This expression and all that are nested in it. */
  default Stream<Expression> parts() {
    List<Expression> inner = List.of();
    if (this instanceof Call call) {
      inner = List.of(call.first(), call.second());
    } else if (this instanceof IfNumbers test) {
      inner = List.of(test.left(), test.right(), test.then(), test.otherwise());
    } else if (this instanceof IfLevel test) {
      inner = List.of(test.then(), test.otherwise());
    }
    List<Expression> all = new ArrayList<>(List.of(this));
    inner.forEach(part -> all.addAll(part.parts().toList()));
    return all.stream();
  }

  /** The covariates that it reads, once for each time that it names them. */
  default List<String> inputs() {
    return parts()
        .flatMap(
            part ->
                part instanceof Input input
                    ? Stream.of(input.name())
                    : part instanceof IfLevel test ? Stream.of(test.category()) : Stream.empty())
        .toList();
  }
}
