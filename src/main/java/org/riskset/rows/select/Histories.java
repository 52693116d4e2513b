package org.riskset.rows.select;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.riskset.cohort.timeline.Variable;
import org.riskset.stats.model.PairedTimes;
import org.riskset.stats.states.MeanCount;
import org.riskset.stats.states.StateRows;

/** A copy of the distinct histories, with their counts and first values. */
public final class Histories {
  /** A group that has patients, and their weighted stays. */
  public record Arm(Group group, StateRows rows) {}

  // A history's cells are its first values, and then these parts of each stay.
  public static final int START = 0;
  public static final int STOP = 1;
  public static final int STATE = 2;
  public static final int NEXT = 3;
  public static final int PARTS = 4;

  private final List<Variable> variables;
  private final int by;
  private final int living;
  private final int states;
  private final double[][] cells;
  private final int[] counts;

  public Histories(
      List<Variable> variables, int by, int living, int states, double[][] cells, int[] counts) {
    this.variables = variables;
    this.by = by;
    this.living = living;
    this.states = states;
    this.cells = cells;
    this.counts = counts;
  }

  /** How many patients have each history. */
  public int[] counts() {
    return counts.clone();
  }

  /** Each history's first value of a variable. */
  public double[] firstValues(String name) {
    int column = variables.stream().map(Variable::name).toList().indexOf(name);
    return Arrays.stream(cells).mapToDouble(history -> history[column]).toArray();
  }

  /**
   * The groups in their declared order. Without categories there is one, even if it is empty.
   *
   * @param weights that of each history's patients
   */
  public List<Arm> arms(double[] weights) {
    Map<List<Integer>, StateRows.Builder> groups = new HashMap<>();
    if (by == 0) {
      groups.put(List.of(), StateRows.builder(living, states));
    }
    for (int history = 0; history < cells.length; history++) {
      List<Integer> codes = new ArrayList<>(by);
      for (int column = 0; column < by; column++) {
        codes.add((int) cells[history][column]);
      }
      StateRows.Builder rows =
          groups.computeIfAbsent(codes, absent -> StateRows.builder(living, states));
      rows.history(counts[history], weights[history]);
      addStays(cells[history], rows);
    }
    Group.checkCount(groups.size(), Group.MOST);
    return groups.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(Group.ORDER))
        .map(group -> new Arm(Group.of(variables, group.getKey()), group.getValue().build()))
        .toList();
  }

  /**
   * Each history's first event beside its end. The states must be those of {@link MeanCount}, and
   * every history must run from time 0 without a gap.
   */
  public PairedTimes pairedTimes() {
    return new PairedTimes(
        IntStream.range(0, cells.length).mapToObj(i -> pair(cells[i], counts[i])).toList());
  }

  private PairedTimes.Row pair(double[] history, int count) {
    int last = history.length - PARTS;
    int first = variables.size();
    double ending = history[last + NEXT];
    return new PairedTimes.Row(
        history[first + STOP],
        history[first + NEXT] == MeanCount.EVENT
            || history[first + NEXT] == MeanCount.EVENT_AND_DEATH,
        history[last + STOP],
        ending == MeanCount.DEATH || ending == MeanCount.EVENT_AND_DEATH,
        count);
  }

  private void addStays(double[] history, StateRows.Builder rows) {
    for (int at = variables.size(); at < history.length; at += PARTS) {
      rows.stay(
          history[at + START],
          history[at + STOP],
          (int) history[at + STATE],
          (int) history[at + NEXT]);
    }
  }
}
