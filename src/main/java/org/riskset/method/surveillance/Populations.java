package org.riskset.method.surveillance;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import org.riskset.analysis.AnalysisContext;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;
import org.riskset.result.Warning;
import org.riskset.rows.select.Group;

/** The denominators of a surveillance's groups. */
final class Populations {
  private final AnalysisContext context;
  private final List<Definition.Population> parts;

  Populations(AnalysisContext context) {
    this.context = context;
    parts = context.definition().population();
  }

  /** The groups that have a population, whether or not they have a patient. */
  List<Group> groups() {
    List<String> grouping = context.grouping();
    return parts.stream()
        .filter(
            part ->
                part.levels().keySet().containsAll(grouping)
                    && isDivided(part, context.selection().where()))
        .filter(part -> counts(part, context.selection().where()))
        .map(part -> Group.of(grouping, name -> requireNonNull(part.levels().get(name))))
        .distinct()
        .toList();
  }

  /**
   * NaN unless the population is divided by everything that selects the group, and covers all its
   * patients.
   *
   * @param uncovered the levels that some of the group's patients have, and no population has
   */
  double of(Group group, Collection<String> uncovered) {
    if (!parts.stream()
        .allMatch(
            part ->
                part.levels().keySet().containsAll(group.levels().keySet())
                    && isDivided(part, context.selection().where()))) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "The cohort's population is not divided in the same way as these patients, so there are no rates.");
      return Double.NaN;
    }
    for (String levels : uncovered) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some patients have %s, for which the cohort has no population, so there is no rate where they are counted. Add that population, or leave them out with where.",
          levels);
    }
    double sum =
        parts.stream()
            .filter(part -> part.levels().entrySet().containsAll(group.levels().entrySet()))
            .filter(part -> counts(part, context.selection().where()))
            .mapToDouble(Definition.Population::size)
            .sum();
    return sum > 0 && uncovered.isEmpty() ? sum : Double.NaN;
  }

  private boolean isDivided(Definition.Population part, List<Condition> conditions) {
    return conditions.stream().allMatch(c -> part.levels().containsKey(c.variable()))
        && (context.snapshot().open().areAll() || part.levels().containsKey(Variable.SITE));
  }

  private boolean counts(Definition.Population part, List<Condition> conditions) {
    return context.snapshot().open().include(part.levels().get(Variable.SITE))
        && conditions.stream()
            .allMatch(
                c ->
                    c.admits(
                        context.variable(c.variable()),
                        requireNonNull(part.levels().get(c.variable()))));
  }
}
