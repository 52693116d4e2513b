package org.riskset.rows.tally;

import java.util.List;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.RowSet;
import org.riskset.rows.select.Selector;
import org.riskset.stats.Cores;

/** The distinct selected rows, each with its count. Models are fitted on these. */
public final class RowTally extends Tally {
  /** Identifies this tally, which has no parameters. */
  public record Of() implements Kind<RowTally> {
    @Override
    public RowTally create(Definition definition, Plan plan) {
      return new RowTally(definition, plan, Integer.MAX_VALUE);
    }
  }

  /** Identifies the tally of each patient's first row alone. */
  public record OfFirst() implements Kind<RowTally> {
    @Override
    public RowTally create(Definition definition, Plan plan) {
      return new RowTally(definition, plan, 1);
    }
  }

  private final List<Variable> variables;
  private final CountTable rows;
  private final double[] key;
  private final int mostOfPatient;

  private RowTally(Definition definition, Plan plan, int mostOfPatient) {
    this.mostOfPatient = mostOfPatient;
    variables = plan.variables(definition);
    key = new double[RowSet.VALUES + variables.size()];
    rows = new CountTable(key.length, 1);
  }

  @Override
  void add(Selector selector, Timeline recorded, PatientRows patient, int weight) {
    for (int row = 0; row < Math.min(mostOfPatient, patient.size()); row++) {
      RowSet.describe(patient, row, key);
      rows.add(key, 0, weight);
    }
  }

  @Override
  List<CountTable> tables() {
    return List.of(rows);
  }

  public RowSet read() {
    int[] live = rows.live();
    double[][] columns =
        Cores.map(key.length, live.length, part -> rows.column(part, live, live.length))
            .toArray(double[][]::new);
    int[] counts = new int[live.length];
    for (int row = 0; row < live.length; row++) {
      counts[row] = rows.count(live[row], 0);
    }
    return new RowSet(variables, columns, counts, new int[0]);
  }
}
