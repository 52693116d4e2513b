package org.riskset.analysis.label;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Variable;

/**
 * One factor in the name of a model's term or column: {@code age}, {@code log(age)} or {@code
 * sex=M}.
 */
public record TermPart(String variable, boolean logarithm, @Nullable String level) {
  private static final Pattern START =
      Pattern.compile("(?:^|:)(?:log\\(([\\p{L}0-9_]+)\\)|([\\p{L}0-9_]+))(?=[=:]|$)");

  /**
   * Splits a name such as {@code age:sex=M}. A level may itself hold a colon. The list is empty for
   * a name such as {@code (intercept)}, which is no variable's.
   */
  public static List<TermPart> split(String name, Definition definition) {
    List<MatchResult> starts =
        START.matcher(name).results().filter(start -> has(definition, variable(start))).toList();
    if (starts.isEmpty() || starts.get(0).start() > 0) {
      return List.of();
    }
    List<TermPart> parts = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      MatchResult start = starts.get(i);
      int end = i + 1 < starts.size() ? starts.get(i + 1).start() : name.length();
      String level = end > start.end() ? name.substring(start.end() + 1, end) : null;
      parts.add(new TermPart(variable(start), start.group(1) != null, level));
    }
    return parts;
  }

  private static String variable(MatchResult start) {
    return requireNonNullElse(start.group(1), start.group(2));
  }

  private static boolean has(Definition definition, String variable) {
    return variable.equals(Variable.SITE)
        || definition.covariates().find(variable) != null
        || definition.outcomeIndex(variable) >= 0;
  }
}
