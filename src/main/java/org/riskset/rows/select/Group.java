package org.riskset.rows.select;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.riskset.base.Refusal;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;

/**
 * A combination of category levels. Its name lists the levels, or is {@code all} if there are no
 * categories.
 */
public record Group(String name, Map<String, String> levels) {
  /** The most groups in one answer. */
  public static final int MOST = 500;

  /** The declared order, the first category varying slowest. */
  public static final Comparator<List<Integer>> ORDER = Group::compare;

  private static int compare(List<Integer> a, List<Integer> b) {
    for (int i = 0; i < a.size() && i < b.size(); i++) {
      int order = a.get(i).compareTo(b.get(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(a.size(), b.size());
  }

  public static Group of(List<Variable> categories, List<Integer> codes) {
    Map<String, String> levels = new LinkedHashMap<>();
    for (int i = 0; i < codes.size(); i++) {
      Variable category = categories.get(i);
      levels.put(category.name(), requireNonNull(category.levels()).name(codes.get(i)));
    }
    return of(levels);
  }

  /** Builds a group from the categories' names and a function that gives each one's level. */
  public static Group of(List<String> categories, UnaryOperator<String> level) {
    Map<String, String> levels = new LinkedHashMap<>();
    categories.forEach(name -> levels.put(name, level.apply(name)));
    return of(levels);
  }

  private static Group of(Map<String, String> levels) {
    return new Group(levels.isEmpty() ? "all" : String.join(", ", levels.values()), levels);
  }

  public static void checkCount(int groups, int most) {
    if (groups > most) {
      throw Refusal.invalid(
          "That makes %s groups, and this analysis takes at most %s. Use fewer categories in by, or narrow them with where.",
          groups, most);
    }
  }

  /** Returns the conditions that select this group. */
  public List<Condition> conditions() {
    return levels.entrySet().stream()
        .map(level -> new Condition(level.getKey(), "=", level.getValue()))
        .toList();
  }
}
