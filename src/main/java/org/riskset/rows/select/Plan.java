package org.riskset.rows.select;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.RowCursor;
import org.riskset.cohort.timeline.Variable;
import org.riskset.live.Snapshot;

/**
 * Everything that decides a patient's selected rows, besides their timeline and the cutoff. Two
 * requests with equal plans share their maintained state.
 *
 * @param columns the variables whose values the rows carry
 * @param required how many of the first columns a row must have
 * @param sites the site names that the site codes index, if the site is in use
 * @param imputed the value that replaces a missing value of each variable
 * @param merged whether consecutive rows with equal columns are joined
 * @param everyone whether a patient with no time at risk gets a row too, of zero length
 */
public record Plan(
    Selection selection,
    List<String> columns,
    int required,
    Levels sites,
    Map<String, Double> imputed,
    boolean merged,
    boolean everyone) {

  /** Creates a plan that merges rows and requires every column. */
  public static Plan of(Selection selection, List<String> columns, Snapshot snapshot) {
    Plan plan =
        new Plan(selection, columns, columns.size(), snapshot.sites(), Map.of(), true, false);
    return plan.variables().contains(Variable.SITE)
        ? plan
        : new Plan(
            selection, columns, columns.size(), new Levels(List.of()), Map.of(), true, false);
  }

  /**
   * Returns the names of the columns, of the variables that the conditions test, and of the states'
   * category.
   */
  public List<String> variables() {
    States states = selection.states();
    return Stream.of(
            columns.stream(),
            selection.where().stream().map(Condition::variable),
            Stream.ofNullable(states == null ? null : states.category()))
        .flatMap(names -> names)
        .filter(name -> !name.equals(Variable.ENTRY_DAY) || columns.contains(name))
        .filter(name -> !name.equals(Truncation.LIMIT)) // which is never imputed
        .distinct()
        .toList();
  }

  /**
   * Returns the plan from which imputed values are computed. It selects everyone with time at risk,
   * with no conditions.
   */
  public Plan forImputing() {
    return new Plan(selection.unconditional(), variables(), 0, sites, Map.of(), true, false);
  }

  public Plan coding(Levels siteNames) {
    return new Plan(selection, columns, required, siteNames, imputed, merged, everyone);
  }

  public Plan unmerged() {
    return new Plan(selection, columns, required, sites, imputed, false, everyone);
  }

  public Plan withEveryone() {
    return new Plan(selection, columns, required, sites, imputed, merged, true);
  }

  public Plan imputing(Map<String, Double> values) {
    return new Plan(selection, columns, required, sites, values, merged, everyone);
  }

  public Variable variable(Definition definition, String name) {
    return variable(definition, name, RowCursor.NO_CUTOFF);
  }

  /** A truncation's limit has the right values only if it is given the cutoff in force. */
  Variable variable(Definition definition, String name, long cutoff) {
    Truncation truncation = selection.truncation();
    return truncation != null && name.equals(Truncation.LIMIT)
        ? truncation.limit(definition, selection, cutoff)
        : Variable.named(definition, sites, name);
  }

  /** The columns' variables. */
  public List<Variable> variables(Definition definition) {
    return columns.stream().map(name -> variable(definition, name)).toList();
  }
}
