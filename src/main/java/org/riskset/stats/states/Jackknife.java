package org.riskset.stats.states;

import java.util.Arrays;
import org.riskset.stats.Interrupts;

/**
 * Carries the estimate p through time, with its jackknife variance Σw²·UᵀU, where the row vector U
 * is ∂p/∂w for one patient's weight w.
 *
 * <p>At each time every U is multiplied by I + dA, and everyone at risk in one state gains the same
 * vector. The variance can follow both from each state's Σw² and Σw²U. Only those who move gain
 * something of their own, so a patient's U is worked out only where a stay starts or stops.
 */
final class Jackknife {
  /** Is told of each state that a time's moves have touched. */
  @FunctionalInterface
  interface Listener {
    void changed(double time, int state);
  }

  private final Flows flows;
  private final StateRows rows;
  private final int states;
  private final RangeProducts products;
  private final double[] p;
  private final double[][] variance;

  /** For those at risk in each living state: their stays, Σw² and Σw²U. */
  private final int[] stays;

  private final double[] squares;
  private final double[][] sums;

  /** The U of someone who had been at risk in each living state all along, and never moved. */
  private final double[][] common;

  /** Each history's U at its last stop. During a stay, its U less the common one at the start. */
  private final double[] influences;

  private final double[] own;
  private final double[] scratch;

  Jackknife(Flows flows) {
    this.flows = flows;
    rows = flows.rows;
    states = flows.states;
    products = new RangeProducts(flows);
    p = flows.shares.clone();
    variance = new double[states][states];
    stays = new int[rows.living()];
    squares = new double[rows.living()];
    sums = new double[rows.living()][states];
    common = new double[rows.living()][states];
    influences = new double[Math.multiplyExact(rows.count.length, states)];
    own = new double[states];
    scratch = flows.scratch();
    for (int place = 0; flows.times.length > 0 && place < flows.starting.first(1); place++) {
      addShare(flows.starting.stay(place));
    }
  }

  private void addShare(int stay) {
    for (int state = 0; state < states; state++) {
      own[state] = ((state == rows.state[stay] ? 1 : 0) - p[state]) / flows.firstMass;
    }
    for (int i = 0; i < stays.length; i++) {
      for (int j = 0; j < stays.length; j++) {
        variance[i][j] += rows.squares(stay) * own[i] * own[j];
      }
    }
    store(stay);
  }

  /** Passes through all the times. It can be called only once. */
  void run(Listener listener) {
    int[] toldAt = new int[states];
    for (int time = 0; time < flows.times.length; time++) {
      Interrupts.check();
      if (flows.first[time] < flows.first[time + 1]) {
        stepEveryone(time);
      }
      for (int place = flows.stopping.first(time);
          place < flows.stopping.first(time + 1);
          place++) {
        stop(flows.stopping.stay(place), time);
      }
      for (int place = flows.starting.first(time);
          place < flows.starting.first(time + 1);
          place++) {
        start(flows.starting.stay(place), time);
      }
      for (int flow = flows.first[time]; flow < flows.first[time + 1]; flow++) {
        for (int state : new int[] {flows.from[flow], flows.to[flow]}) {
          if (toldAt[state] < time) {
            toldAt[state] = time;
            listener.changed(flows.times[time], state);
          }
        }
      }
    }
  }

  private void stepEveryone(int time) {
    flows.step(time, p, scratch);
    stepEach(time, sums);
    stepEach(time, common);
    stepEach(time, variance);
    transposeVariance();
    stepEach(time, variance);
    for (int flow = flows.first[time]; flow < flows.first[time + 1]; flow++) {
      int state = flows.from[flow];
      double amount = -flows.leverage[flow] * flows.rate[flow];
      widen(flow, amount, sums[state], 1, squares[state]);
      flows.move(flow, amount * squares[state], sums[state]);
      flows.move(flow, amount, common[state]);
    }
  }

  private void stepEach(int time, double[][] vectors) {
    for (double[] vector : vectors) {
      flows.step(time, vector, scratch);
    }
  }

  private void transposeVariance() {
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < i; j++) {
        double below = variance[i][j];
        variance[i][j] = variance[j][i];
        variance[j][i] = below;
      }
    }
  }

  /**
   * Changes the variance as the U of some patients moves by an amount along a flow. Their Σw²U is
   * {@code scale} times {@code sum}, and their Σw² is {@code square}.
   */
  private void widen(int flow, double amount, double[] sum, double scale, double square) {
    int from = flows.from[flow];
    int to = flows.to[flow];
    double taken = flows.takes[flow] ? 1 : 0;
    for (int state = 0; state < states; state++) {
      double direction = (state == to ? 1 : 0) - (state == from ? taken : 0);
      double change = amount * (scale * sum[state] + square * amount * direction / 2);
      variance[state][to] += change;
      variance[to][state] += change;
      variance[state][from] -= taken * change;
      variance[from][state] -= taken * change;
    }
  }

  private void stop(int stay, int time) {
    int in = rows.state[stay];
    double square = rows.squares(stay);
    load(stay);
    products.carry(own, flows.starting.timeOf(stay), time);
    for (int state = 0; state < states; state++) {
      own[state] += common[in][state];
      sums[in][state] -= square * own[state];
    }
    squares[in] -= square;
    if (--stays[in] == 0) {
      // What is left is rounding error.
      squares[in] = 0;
      Arrays.fill(sums[in], 0);
      Arrays.fill(common[in], 0);
    }
    int flow = flows.flowOf[stay];
    if (flow >= 0) {
      widen(flow, flows.leverage[flow], own, square, square);
      flows.move(flow, flows.leverage[flow], own);
    }
    store(stay);
  }

  private void start(int stay, int time) {
    int in = rows.state[stay];
    double square = rows.squares(stay);
    load(stay);
    if (stay > 0 && rows.history[stay - 1] == rows.history[stay]) {
      products.carry(own, flows.stopping.timeOf(stay - 1), time);
    }
    for (int state = 0; state < states; state++) {
      sums[in][state] += square * own[state];
      own[state] -= common[in][state];
    }
    squares[in] += square;
    stays[in]++;
    store(stay);
  }

  private void load(int stay) {
    System.arraycopy(influences, rows.history[stay] * states, own, 0, states);
  }

  private void store(int stay) {
    System.arraycopy(own, 0, influences, rows.history[stay] * states, states);
  }

  double value(int state) {
    return p[state];
  }

  double error(int state) {
    return Math.sqrt(Math.max(0, variance[state][state]));
  }

  /** Whether every other state is empty. Rounding may keep the value itself from being 1. */
  boolean isAlone(int state) {
    for (int other = 0; other < states; other++) {
      if (other != state && p[other] != 0) {
        return false;
      }
    }
    return true;
  }

  /** After the run, the last time at which the estimate is known. */
  double end() {
    if (flows.times.length == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    boolean anyLiving = Arrays.stream(p, 0, stays.length).anyMatch(share -> share != 0);
    return anyLiving ? flows.times[flows.times.length - 1] : Double.POSITIVE_INFINITY;
  }
}
