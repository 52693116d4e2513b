package org.riskset.cohort.formula;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.formula.Expression.Operation;

/**
 * Parses a formula by recursive descent. Precedence is R's: {@code ^} binds tightest and to the
 * right, then a minus sign, then {@code * /}, then {@code + -}.
 */
public final class FormulaParser {
  public static final int LONGEST = 500;
  public static final int DEEPEST = 20;

  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?";
  private static final String NAME = "[\\p{L}0-9_]+";
  private static final Pattern TOKEN =
      Pattern.compile(NUMBER + "(?![\\p{L}0-9_])|" + NAME + "|\"[^\"]*\"|'[^']*'|[<>!=]=|\\S");
  private static final List<String> COMPARISONS = List.of("=", "==", "!=", "<", "<=", ">", ">=");
  private static final List<Operation> FUNCTIONS =
      List.of(Operation.LOG, Operation.EXP, Operation.SQRT, Operation.MIN, Operation.MAX);
  private static final Expression UNUSED = new Expression.Constant(0);

  private final List<MatchResult> tokens;
  private int next;
  private int depth;

  private FormulaParser(String text) {
    tokens = TOKEN.matcher(text).results().toList();
  }

  public static Expression parse(String text) {
    if (text.length() > LONGEST) {
      throw Refusal.tooLarge("A formula has at most %s characters.", LONGEST);
    }
    Text.checkProse("expression", text);
    FormulaParser parser = new FormulaParser(text);
    Expression whole = parser.sum();
    if (!parser.peek(0).isEmpty()) {
      throw parser.unexpected();
    }
    return whole;
  }

  /** Returns a token that is still to be read, or nothing past the end. */
  private String peek(int ahead) {
    return next + ahead < tokens.size() ? tokens.get(next + ahead).group() : "";
  }

  private String take() {
    return tokens.get(next++).group();
  }

  private boolean skip(String token) {
    boolean found = peek(0).equals(token);
    next += found ? 1 : 0;
    return found;
  }

  private void expect(String token) {
    if (!skip(token)) {
      throw unexpected();
    }
  }

  private Refusal unexpected() {
    return peek(0).isEmpty()
        ? Refusal.invalid("The formula ends too soon. Look for a missing value or bracket.")
        : Refusal.invalid(
            "The formula cannot have %s at character %s.",
            quote(peek(0)), tokens.get(next).start() + 1);
  }

  private Expression sum() {
    Expression left = product();
    while (peek(0).equals("+") || peek(0).equals("-")) {
      left =
          new Expression.Call(
              take().equals("+") ? Operation.ADD : Operation.SUBTRACT, left, product());
    }
    return left;
  }

  private Expression product() {
    Expression left = signed();
    while (peek(0).equals("*") || peek(0).equals("/")) {
      left =
          new Expression.Call(
              take().equals("*") ? Operation.MULTIPLY : Operation.DIVIDE, left, signed());
    }
    return left;
  }

  /** Every nested expression passes through here, so this limits the depth. */
  private Expression signed() {
    if (depth++ > DEEPEST) {
      throw Refusal.tooLarge("A formula is nested at most %s deep.", DEEPEST);
    }
    Expression value =
        skip("-") ? new Expression.Call(Operation.NEGATE, signed(), UNUSED) : power();
    depth--;
    return value;
  }

  private Expression power() {
    Expression base = atom();
    return skip("^") ? new Expression.Call(Operation.POWER, base, signed()) : base;
  }

  private Expression atom() {
    if (skip("(")) {
      Expression inner = sum();
      expect(")");
      return inner;
    }
    if (peek(0).matches(NUMBER) && Double.isFinite(Double.parseDouble(peek(0)))) {
      return new Expression.Constant(Double.parseDouble(take()));
    }
    if (!peek(0).matches(NAME)) {
      throw unexpected();
    }
    String name = take();
    if (!skip("(")) {
      return new Expression.Input(name);
    }
    Expression call = name.equals("if") ? choice() : function(name);
    expect(")");
    return call;
  }

  private Expression function(String name) {
    Operation operation =
        FUNCTIONS.stream()
            .filter(function -> function.symbol.equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "A formula has no function %s. It can use log, exp, sqrt, min, max and if.",
                        quote(name)));
    Expression value = sum();
    if (operation != Operation.MIN && operation != Operation.MAX) {
      return new Expression.Call(operation, value, UNUSED);
    }
    do {
      value = new Expression.Call(operation, value, argument());
    } while (peek(0).equals(","));
    return value;
  }

  private Expression argument() {
    expect(",");
    return sum();
  }

  private Expression choice() {
    if (peek(0).matches(NAME) && peek(1).matches("==?|!=") && peek(2).matches("(?s)[\"'].+")) {
      String category = take();
      boolean equal = !take().equals("!=");
      String quoted = take();
      String level = quoted.substring(1, quoted.length() - 1);
      Expression first = argument();
      Expression second = argument();
      return equal
          ? new Expression.IfLevel(category, level, first, second)
          : new Expression.IfLevel(category, level, second, first);
    }
    Expression left = sum();
    if (!COMPARISONS.contains(peek(0))) {
      throw unexpected();
    }
    return new Expression.IfNumbers(left, take().replace("==", "="), sum(), argument(), argument());
  }
}
