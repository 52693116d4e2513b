package org.riskset.rows.tally;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;

/** Counts the patients by their first known value of each variable. */
public final class ValueTally extends Tally {
  /** Identifies this tally, which has no parameters. */
  public record Of() implements Kind<ValueTally> {
    @Override
    public ValueTally create(Definition definition, Plan plan) {
      return new ValueTally(plan.variables(definition));
    }
  }

  private final List<Variable> variables;
  private final CountTable values = new CountTable(2, 1);
  private final double[] key = new double[2];

  private ValueTally(List<Variable> variables) {
    this.variables = variables;
  }

  @Override
  void add(Selector selector, Timeline recorded, PatientRows rows, int weight) {
    for (int column = 0; column < variables.size(); column++) {
      int row = 0;
      while (row < rows.size() && Double.isNaN(rows.value(row, column))) {
        row++;
      }
      if (row < rows.size()) {
        key[0] = column;
        key[1] = rows.value(row, column);
        values.add(key, 0, weight);
      }
    }
  }

  @Override
  List<CountTable> tables() {
    return List.of(values);
  }

  /** Returns how many patients have each first value of one of the variables. */
  public Frequencies of(String variable) {
    Frequencies counts = new Frequencies();
    for (int entry : values.live()) {
      if (variables.get((int) values.key(entry, 0)).name().equals(variable)) {
        counts.add(values.key(entry, 1), values.count(entry, 0));
      }
    }
    return counts;
  }

  /**
   * Returns each numeric variable's median and each category's mode. The first declared level wins
   * a tie.
   */
  public Map<String, Double> typical() {
    Map<Integer, Frequencies> byColumn = new HashMap<>();
    for (int entry : values.live()) {
      byColumn
          .computeIfAbsent((int) values.key(entry, 0), column -> new Frequencies())
          .add(values.key(entry, 1), values.count(entry, 0));
    }
    Map<String, Double> typical = new TreeMap<>();
    byColumn.forEach(
        (column, counts) -> {
          Variable variable = variables.get(column);
          typical.put(
              variable.name(), variable.levels() == null ? counts.quantile(0.5) : counts.mode());
        });
    return typical;
  }
}
