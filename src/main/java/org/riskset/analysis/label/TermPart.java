package org.riskset.analysis.label;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Variable;

/**
 * One factor in the name of a model's term or column: {@code age}, {@code log(age)}, {@code
 * spline(age)2} or {@code sex=M}.
 *
 * @param level a category's level, or the number of a spline's column
 */
public record TermPart(String variable, Shape shape, @Nullable String level) {
  private static final String FACTOR =
      "(?:(?<function>log|spline)\\(\\s*(?<inner>[\\p{L}0-9_]+)\\s*\\)|(?<bare>[\\p{L}0-9_]+))";
  private static final Pattern TYPED = Pattern.compile(FACTOR);
  private static final Pattern START =
      Pattern.compile("(?:^|:)" + FACTOR + "(?<column>\\d*)(?=[=:]|$)");

  /** How a variable enters a model. */
  public enum Shape {
    PLAIN,
    LOG,
    SPLINE;

    /** A variable in this shape, as a term is typed. */
    public String of(String variable) {
      return this == PLAIN ? variable : Words.of(this) + "(" + variable + ")";
    }
  }

  private record Start(int from, int to, TermPart part) {}

  /** Reads one factor of a term as it is typed, if the text is one. */
  public static Optional<TermPart> typed(String text) {
    Matcher found = TYPED.matcher(text.strip());
    return found.matches() ? Optional.of(read(found, null)) : Optional.empty();
  }

  private static TermPart read(Matcher found, @Nullable String column) {
    Shape shape =
        Words.find(Shape.class, requireNonNullElse(found.group("function"), "plain")).orElseThrow();
    return new TermPart(
        requireNonNullElse(found.group("inner"), found.group("bare")), shape, column);
  }

  /**
   * Splits a name such as {@code age:sex=M}. A level may itself hold a colon. The list is empty for
   * a name such as {@code (intercept)}, which is no variable's.
   */
  public static List<TermPart> split(String name, Definition definition) {
    List<Start> starts = new ArrayList<>();
    for (Matcher found = START.matcher(name); found.find(); ) {
      TermPart part = read(found, found.group("column").isEmpty() ? null : found.group("column"));
      if (isVariable(definition, part.variable())) {
        starts.add(new Start(found.start(), found.end(), part));
      }
    }
    if (starts.isEmpty() || starts.get(0).from() > 0) {
      return List.of();
    }
    List<TermPart> parts = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      Start start = starts.get(i);
      TermPart part = start.part();
      int end = i + 1 < starts.size() ? starts.get(i + 1).from() : name.length();
      parts.add(
          end > start.to()
              ? new TermPart(part.variable(), part.shape(), name.substring(start.to() + 1, end))
              : part);
    }
    return parts;
  }

  static boolean isVariable(Definition definition, String name) {
    return name.equals(Variable.SITE)
        || definition.covariates().find(name) != null
        || definition.outcomeIndex(name) >= 0;
  }

  public boolean logarithm() {
    return shape == Shape.LOG;
  }

  public boolean spline() {
    return shape == Shape.SPLINE;
  }
}
