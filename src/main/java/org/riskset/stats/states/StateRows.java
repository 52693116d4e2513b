package org.riskset.stats.states;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.stats.RiskTable;
import org.riskset.stats.SurvivalRows;

/**
 * Patients' histories as immutable stays, each an interval (start, stop] in one state.
 *
 * <p>States are numbered from 0: first the living ones, in which a patient can stay, then the final
 * ones. Each history has a weight, and a count of the identical patients that it stands for. The
 * two differ in the errors: ten patients of weight 1 say more than one patient of weight 10.
 */
public final class StateRows {
  private final int living;
  private final int states;
  final double[] start;
  final double[] stop;
  final int[] state;
  final int[] next;

  /** Each stay's history, which indexes {@link #count} and {@link #weight}. */
  final int[] history;

  final int[] count;
  final double[] weight;

  private StateRows(Builder built) {
    living = built.living;
    states = built.states;
    start = Arrays.copyOf(built.start, built.stays);
    stop = Arrays.copyOf(built.stop, built.stays);
    state = Arrays.copyOf(built.state, built.stays);
    next = Arrays.copyOf(built.next, built.stays);
    history = Arrays.copyOf(built.history, built.stays);
    count = Arrays.copyOf(built.count, built.histories);
    weight = Arrays.copyOf(built.weight, built.histories);
  }

  private StateRows(StateRows other, int[] next) {
    living = 1;
    states = 2;
    start = other.start;
    stop = other.stop;
    state = other.state;
    this.next = next;
    history = other.history;
    count = other.count;
    weight = other.weight;
  }

  /**
   * Starts collecting histories.
   *
   * @param living the number of states in which a patient can stay, 1 or more
   * @param states the number of all states, living and final
   * @throws IllegalArgumentException if there is no living state, or there are fewer states in all
   */
  public static Builder builder(int living, int states) {
    if (living < 1 || states < living) {
      throw new IllegalArgumentException("There is at least one living state");
    }
    return new Builder(living, states);
  }

  /** Returns the number of living states. */
  public int living() {
    return living;
  }

  /** Returns the number of all states. */
  public int states() {
    return states;
  }

  /** Returns the number of stays, ignoring their counts. */
  public int size() {
    return stop.length;
  }

  /** Returns the number of patients, which is the sum of the histories' counts. */
  public long patients() {
    return Arrays.stream(count).asLongStream().sum();
  }

  /** Returns Σw over the patients. */
  public double totalWeight() {
    return IntStream.range(0, count.length).mapToDouble(i -> count[i] * weight[i]).sum();
  }

  /** Returns the largest weight of a patient, or NaN if there is none. */
  public double largestWeight() {
    return Arrays.stream(weight).max().orElse(Double.NaN);
  }

  /** Returns Kish's effective number of patients, (Σw)²/Σw², or NaN if there are none. */
  public double effectivePatients() {
    double squares =
        IntStream.range(0, count.length).mapToDouble(i -> count[i] * weight[i] * weight[i]).sum();
    return Math.pow(totalWeight(), 2) / squares;
  }

  /**
   * Counts the patients who stay in a state or move to it, without weights.
   *
   * @param in from 0 to {@code states() - 1}
   */
  public long patientsEverIn(int in) {
    long patients = 0;
    int counted = -1;
    for (int row = 0; row < size(); row++) {
      if (history[row] != counted && (state[row] == in || next[row] == in)) {
        counted = history[row];
        patients += count[counted];
      }
    }
    return patients;
  }

  /**
   * Counts the moves, without weights.
   *
   * @return a new square matrix, whose element [from][to] counts those moves; 0 on the diagonal
   */
  public long[][] moves() {
    long[][] moves = new long[states][states];
    for (int row = 0; row < size(); row++) {
      moves[state[row]][next[row]] += next[row] == state[row] ? 0 : count[history[row]];
    }
    return moves;
  }

  /**
   * Counts the stays in one state, without weights. Any move out of it is the event.
   *
   * @param in from 0 to {@code states() - 1}; a final state has an empty table
   */
  public RiskTable riskTable(int in) {
    int[] status = new int[size()];
    Arrays.setAll(status, row -> next[row] == state[row] ? 0 : 1);
    return RiskTable.of(ending(status), row -> state[row] == in);
  }

  /**
   * Counts the stays, without weights. A move to state k is the cause k − 1, and every final state
   * has its cause.
   *
   * @throws IllegalArgumentException unless there is one living state, and a final one
   */
  public RiskTable riskTableOfCauses() {
    requireOneLiving();
    RiskTable everyCause =
        RiskTable.of(new double[0], new int[0], new int[states - 1][0], new int[0]);
    return RiskTable.pool(List.of(RiskTable.of(ending(next)), everyCause));
  }

  private SurvivalRows ending(int[] status) {
    int[] counts = new int[size()];
    Arrays.setAll(counts, row -> count[history[row]]);
    return SurvivalRows.of(start, stop, status, counts, new int[size()]);
  }

  /** The same stays with one final state. Those that led to any other end in censoring. */
  StateRows onlyMovesTo(int kept) {
    requireOneLiving();
    return new StateRows(this, Arrays.stream(next).map(to -> to == kept ? 1 : 0).toArray());
  }

  private void requireOneLiving() {
    if (living != 1) {
      throw new IllegalArgumentException("There must be one living state");
    }
  }

  /** The weight of all the patients that a stay stands for. */
  double mass(int row) {
    return count[history[row]] * weight[history[row]];
  }

  /** The sum of their squared weights. */
  double squares(int row) {
    return mass(row) * weight[history[row]];
  }

  /** Collects histories in any order, and each history's stays in order of time. */
  public static final class Builder {
    private static final int FIRST_SIZE = 16;

    private final int living;
    private final int states;
    private double[] start = new double[FIRST_SIZE];
    private double[] stop = new double[FIRST_SIZE];
    private int[] state = new int[FIRST_SIZE];
    private int[] next = new int[FIRST_SIZE];
    private int[] history = new int[FIRST_SIZE];
    private int[] count = new int[FIRST_SIZE];
    private double[] weight = new double[FIRST_SIZE];
    private int stays;
    private int histories;

    private Builder(int living, int states) {
      this.living = living;
      this.states = states;
    }

    /**
     * Begins a history. The stays that follow belong to it.
     *
     * @param patients how many identical patients it stands for, 1 or more
     * @param weightOfEach finite and above 0; 1 for no weighting
     * @throws IllegalArgumentException if either is out of range
     */
    public void history(int patients, double weightOfEach) {
      if (patients < 1 || !(weightOfEach > 0) || Double.isInfinite(weightOfEach)) {
        throw new IllegalArgumentException("A history has a count and a finite weight above 0");
      }
      if (histories == count.length) {
        count = Arrays.copyOf(count, 2 * histories);
        weight = Arrays.copyOf(weight, 2 * histories);
      }
      count[histories] = patients;
      weight[histories++] = weightOfEach;
    }

    /**
     * Adds a stay to the latest history. There may be a gap before it, and it need not be in the
     * state to which the stay before led.
     *
     * @param from when it starts; finite, and not before the history's last stay stopped
     * @param until when it stops; finite, and above its start
     * @param in its state, a living one
     * @param to the state to which the patient then moves; the same as {@code in} if there is no
     *     move, as at a censoring
     * @throws IllegalArgumentException if no history has begun, or a value is out of range
     */
    public void stay(double from, double until, int in, int to) {
      boolean overlaps = stays > 0 && history[stays - 1] == histories - 1 && from < stop[stays - 1];
      if (histories == 0 || overlaps || !(from < until) || !Double.isFinite(until - from)) {
        throw new IllegalArgumentException("A history's stays have a length, and follow in order");
      }
      if (in < 0 || in >= living || to < 0 || to >= states) {
        throw new IllegalArgumentException("A stay is in a living state, and leads to a state");
      }
      if (stays == stop.length) {
        grow();
      }
      // Adding 0 turns −0 into 0, so that they sort as one time.
      start[stays] = from + 0.0;
      stop[stays] = until + 0.0;
      state[stays] = in;
      next[stays] = to;
      history[stays++] = histories - 1;
    }

    private void grow() {
      start = Arrays.copyOf(start, 2 * stays);
      stop = Arrays.copyOf(stop, 2 * stays);
      state = Arrays.copyOf(state, 2 * stays);
      next = Arrays.copyOf(next, 2 * stays);
      history = Arrays.copyOf(history, 2 * stays);
    }

    /** Returns the histories so far. There may be none. */
    public StateRows build() {
      return new StateRows(this);
    }
  }
}
