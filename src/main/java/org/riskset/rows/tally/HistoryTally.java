package org.riskset.rows.tally;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.Histories;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;
import org.riskset.rows.select.States;
import org.riskset.stats.states.MeanCount;

/**
 * The distinct histories, each with its number of patients. A jackknife error needs to know which
 * stays are one patient's, which counts by time do not say. A patient who moves between groups has
 * a history in each.
 */
public final class HistoryTally extends Tally {
  /** What a history's states are. */
  public enum Endings {
    /** The selection's own states. */
    STATES,
    /** One living state, then the event, and then each competing outcome in order. */
    CAUSES,
    /** Those of {@link MeanCount}. The plan's rows must not be merged. */
    COUNTS
  }

  /** The plan's first {@code by} columns make the groups. The others keep their first values. */
  public record Of(int by, Endings endings) implements Kind<HistoryTally> {
    @Override
    public HistoryTally create(Definition definition, Plan plan) {
      return new HistoryTally(definition, plan, this);
    }
  }

  /** Its cells are laid out as {@link Histories} reads them. */
  private static final class History {

    final double[] cells;
    private final int hash;
    int patients;

    History(double[] cells) {
      this.cells = cells;
      hash = CountTable.hash(cells, cells.length);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof History history && Arrays.equals(cells, history.cells);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private static final int BYTES_BESIDE_CELLS = 88;

  private final Of kind;
  private final List<Variable> variables;
  private final int living;
  private final int states;
  private final int competing;

  /** The outcomes after which a patient has no more events. */
  private final int fatal;

  private final Map<History, History> histories = new HashMap<>();
  private double[] buffer = new double[0];
  private long cells;

  private HistoryTally(Definition definition, Plan plan, Of kind) {
    this.kind = kind;
    variables = plan.variables(definition);
    competing = plan.selection().competing();
    Endpoint endpoint = plan.selection().endpoint();
    fatal = endpoint.competing() | (endpoint.events() & endpoint.terminal());
    States own = plan.selection().states();
    living = kind.endings() == Endings.STATES ? Objects.requireNonNull(own).living() : 1;
    states =
        switch (kind.endings()) {
          case STATES -> Objects.requireNonNull(own).names().size();
          case CAUSES -> 2 + Integer.bitCount(competing);
          case COUNTS -> MeanCount.EVENT_AND_DEATH + 1;
        };
  }

  @Override
  void add(Selector selector, Timeline recorded, PatientRows rows, int weight) {
    for (int row = 0; row < rows.size(); row++) {
      if (rows.isFirstInGroup(row, kind.by())) {
        count(history(selector, recorded, rows, row), weight);
      }
    }
  }

  /** The stays in one row's group. Rows that were parted only by a change of value are joined. */
  private History history(Selector selector, Timeline recorded, PatientRows rows, int first) {
    int size = variables.size();
    if (buffer.length < size + Histories.PARTS * rows.size()) {
      buffer = new double[size + 2 * Histories.PARTS * rows.size()];
    }
    for (int column = 0; column < variables.size(); column++) {
      buffer[column] = rows.value(first, column);
    }
    for (int row = first; row < rows.size(); row++) {
      if (rows.areInOneGroup(first, row, kind.by())) {
        int state = kind.endings() == Endings.STATES ? rows.state(row) : 0;
        if (row == first || !goesOn(size - Histories.PARTS, rows.start(row), state)) {
          buffer[size + Histories.START] = rows.start(row);
          buffer[size + Histories.STATE] = state;
          size += Histories.PARTS;
        }
        buffer[size - Histories.PARTS + Histories.STOP] = rows.stop(row);
        buffer[size - Histories.PARTS + Histories.NEXT] = next(selector, recorded, rows, row);
      }
    }
    return new History(Arrays.copyOf(buffer, size));
  }

  private boolean goesOn(int stay, double start, int state) {
    return buffer[stay + Histories.STOP] == start
        && buffer[stay + Histories.STATE] == state
        && buffer[stay + Histories.NEXT] == state;
  }

  private int next(Selector selector, Timeline recorded, PatientRows rows, int row) {
    int status = rows.status(row);
    return switch (kind.endings()) {
      case STATES -> rows.to(row) == States.NONE ? rows.state(row) : rows.to(row);
      case CAUSES ->
          status == Endpoint.COMPETING ? status + rows.placeOfCause(row, competing) : status;
      case COUNTS -> {
        if (status != Endpoint.EVENT) {
          yield status == Endpoint.COMPETING ? MeanCount.DEATH : MeanCount.ALIVE;
        }
        boolean dies =
            row == rows.size() - 1 && (rows.outcomes(row, selector.placed(recorded)) & fatal) != 0;
        yield dies ? MeanCount.EVENT_AND_DEATH : MeanCount.EVENT;
      }
    };
  }

  private void count(History history, int weight) {
    History own = histories.putIfAbsent(history, history);
    if (own == null) {
      history.patients = weight;
      cells += history.cells.length;
    } else {
      own.patients += weight;
      if (own.patients == 0) {
        histories.remove(own);
        cells -= own.cells.length;
      }
    }
  }

  @Override
  void addAll(Tally other) {
    ((HistoryTally) other).histories.keySet().forEach(history -> count(history, history.patients));
  }

  @Override
  List<CountTable> tables() {
    return List.of();
  }

  @Override
  long bytes() {
    return Double.BYTES * cells + (long) BYTES_BESIDE_CELLS * histories.size();
  }

  @Override
  boolean holdsTheSameAs(Tally other) {
    Map<History, History> theirs = ((HistoryTally) other).histories;
    return histories.size() == theirs.size()
        && histories.keySet().stream()
            .allMatch(own -> theirs.containsKey(own) && theirs.get(own).patients == own.patients);
  }

  public Histories read() {
    double[][] all = new double[histories.size()][];
    int[] counts = new int[all.length];
    int next = 0;
    for (History history : histories.keySet()) {
      all[next] = history.cells;
      counts[next++] = history.patients;
    }
    return new Histories(variables, kind.by(), living, states, all, counts);
  }
}
