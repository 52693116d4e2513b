package org.riskset.cohort.timeline;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.util.BitSet;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Levels;

/**
 * One {@code where} or {@code showIf}: a variable compared with a number, or with one or more
 * levels.
 */
public record Condition(String variable, String operator, String operand) {
  private static final Pattern FORM =
      Pattern.compile("\\s*([\\p{L}0-9_]+)\\s*(>=|<=|!=|==?|>|<)(.+)", Pattern.DOTALL);

  public static Condition parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw Refusal.malformed(
          "%s is not a condition. Write it as sex=F, age>=50 or region!=Norte.", quote(text));
    }
    return new Condition(parts.group(1), parts.group(2).replace("==", "="), parts.group(3));
  }

  /** The operator as it is printed. */
  public String sign() {
    return operator.replace("!=", "≠").replace(">=", "≥").replace("<=", "≤");
  }

  /** Returns the predicate for the variable's value, which must not be missing. */
  public DoublePredicate test(Variable of) {
    Levels levels = of.levels();
    return of.numeric() || levels == null ? numberTest() : levelTest(levels);
  }

  /** The condition that a known value satisfies if it fails this one. */
  public Condition negated() {
    String opposite =
        switch (operator) {
          case "=" -> "!=";
          case "!=" -> "=";
          case ">" -> "<=";
          case ">=" -> "<";
          case "<" -> ">=";
          default -> ">";
        };
    return new Condition(variable, opposite, operand);
  }

  private DoublePredicate numberTest() {
    double bound =
        Numbers.parse(operand.strip())
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "where: %s is a number, and %s is not.", variable, quote(operand)));
    return switch (operator) {
      case "=" -> value -> value == bound;
      case "!=" -> value -> value != bound;
      case ">" -> value -> value > bound;
      case ">=" -> value -> value >= bound;
      case "<" -> value -> value < bound;
      default -> value -> value <= bound;
    };
  }

  private DoublePredicate levelTest(Levels levels) {
    boolean equal = operator.equals("=");
    if (!equal && !operator.equals("!=")) {
      throw Refusal.invalid("where: %s is a category. Compare it with = or !=.", variable);
    }
    BitSet named = new BitSet();
    for (String level :
        levels.code(operand) >= 0 ? new String[] {operand} : operand.split(",", -1)) {
      named.set(levels.require(variable, levels.code(level) >= 0 ? level : level.strip()));
    }
    return value -> named.get((int) value) == equal;
  }

  @Override
  public String toString() {
    return variable + operator + operand;
  }

  /** Returns whether this level of a category satisfies the condition. */
  public boolean admits(Variable of, String level) {
    int code = requireNonNull(of.levels()).code(level);
    return code >= 0 ? test(of).test(code) : operator.equals("!=");
  }
}
