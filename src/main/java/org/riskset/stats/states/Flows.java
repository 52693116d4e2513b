package org.riskset.stats.states;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Sorted;

/**
 * The factors I + dA of the product, each as the few flows that it has. A flow is all the moves of
 * one kind at one time. Times are known by their indexes.
 */
final class Flows {
  /** For each way in which a stay can end, the state that gains, and whether the stay's loses. */
  static final class Effects {
    private final int[] gains;
    private final boolean[] takes;

    Effects(int[] gains, boolean[] takes) {
      this.gains = gains;
      this.takes = takes;
    }

    static Effects moving(int states) {
      boolean[] takes = new boolean[states];
      Arrays.fill(takes, true);
      return new Effects(IntStream.range(0, states).toArray(), takes);
    }
  }

  final StateRows rows;
  final int states;
  final double[] times;
  final StaysByTime starting;
  final StaysByTime stopping;

  /** The states' shares among the stays that start first, and the weight of those stays. */
  final double[] shares;

  final double firstMass;

  /** Each time's first flow. Its flows end at the first of the next time. */
  final int[] first;

  /** The flow in which each stay ends, or −1. */
  final int[] flowOf;

  final int[] from;
  final int[] to;
  final boolean[] takes;

  /** The flow's share of those at risk in its state. */
  final double[] rate;

  /** The probability of the flow's state just before, over the weight at risk in it. */
  final double[] leverage;

  /** The share that remains in the state, on its first flow at a time. On the others it is 1. */
  private final double[] remains;

  Flows(StateRows rows, Effects effects) {
    this.rows = rows;
    states = rows.states();
    double[] ends = Arrays.copyOf(rows.start, 2 * rows.size());
    System.arraycopy(rows.stop, 0, ends, rows.size(), rows.size());
    times = Sorted.distinct(ends);
    starting = new StaysByTime(times, rows.start);
    stopping = new StaysByTime(times, rows.stop);
    double[] masses = new double[states];
    for (int place = 0; times.length > 0 && place < starting.first(1); place++) {
      masses[rows.state[starting.stay(place)]] += rows.mass(starting.stay(place));
    }
    firstMass = Arrays.stream(masses).sum();
    shares = Arrays.stream(masses).map(mass -> mass == 0 ? 0 : mass / firstMass).toArray();
    first = new int[times.length + 1];
    flowOf = new int[rows.size()];
    int flows = number();
    from = new int[flows];
    to = new int[flows];
    takes = new boolean[flows];
    rate = new double[flows];
    leverage = new double[flows];
    remains = new double[flows];
    measure(effects);
  }

  /** Gives each kind of move at each time a number, and returns how many there are. */
  private int number() {
    int[] latest = new int[rows.living() * states];
    Arrays.fill(latest, -1);
    int flows = 0;
    for (int time = 0; time < times.length; time++) {
      for (int place = stopping.first(time); place < stopping.first(time + 1); place++) {
        int stay = stopping.stay(place);
        int kind = rows.state[stay] * states + rows.next[stay];
        if (rows.state[stay] != rows.next[stay] && latest[kind] < first[time]) {
          latest[kind] = flows++;
        }
        flowOf[stay] = latest[kind];
      }
      first[time + 1] = flows;
    }
    return flows;
  }

  private void measure(Effects effects) {
    AtRisk atRisk = new AtRisk();
    double[] p = shares.clone();
    double[] scratch = scratch();
    for (int time = 0; time < times.length; time++) {
      Interrupts.check();
      for (int place = stopping.first(time); place < stopping.first(time + 1); place++) {
        int stay = stopping.stay(place);
        int flow = flowOf[stay];
        if (flow >= 0) {
          from[flow] = rows.state[stay];
          to[flow] = effects.gains[rows.next[stay]];
          takes[flow] = effects.takes[rows.next[stay]];
          rate[flow] += rows.mass(stay);
          atRisk.take(stay, takes[flow]);
        }
      }
      for (int flow = first[time]; flow < first[time + 1]; flow++) {
        rate[flow] /= atRisk.mass[from[flow]];
        leverage[flow] = p[from[flow]] / atRisk.mass[from[flow]];
        remains[flow] = atRisk.remains(from[flow]);
      }
      step(time, p, scratch);
      atRisk.pass(time);
    }
  }

  /** Room for {@link #step} to work in. */
  double[] scratch() {
    return new double[rows.living() * states];
  }

  /** Multiplies a row vector, in place, by a time's factor. */
  void step(int time, double[] vector, double[] scratch) {
    int begin = first[time];
    int end = first[time + 1];
    for (int flow = begin; flow < end; flow++) {
      scratch[flow - begin] = vector[from[flow]] * rate[flow];
    }
    for (int flow = begin; flow < end; flow++) {
      vector[from[flow]] *= remains[flow];
    }
    for (int flow = begin; flow < end; flow++) {
      vector[to[flow]] += scratch[flow - begin];
    }
  }

  /** Adds an amount to the state that a flow leads to, and takes it from the one that it leaves. */
  void move(int flow, double amount, double[] vector) {
    vector[to[flow]] += amount;
    vector[from[flow]] -= takes[flow] ? amount : 0;
  }

  /** Sums of weights are rounded, so whole counts of stays say when a state is empty. */
  private final class AtRisk {
    final double[] mass = new double[states];
    private final int[] stays = new int[states];
    private final double[] takenMass = new double[states];
    private final int[] takenStays = new int[states];

    void take(int stay, boolean taken) {
      if (taken) {
        takenMass[rows.state[stay]] += rows.mass(stay);
        takenStays[rows.state[stay]]++;
      }
    }

    /** The share not taken since the last call. */
    double remains(int state) {
      double share =
          takenStays[state] == stays[state] ? 0 : Math.max(0, 1 - takenMass[state] / mass[state]);
      takenMass[state] = 0;
      takenStays[state] = 0;
      return share;
    }

    void pass(int time) {
      for (int place = stopping.first(time); place < stopping.first(time + 1); place++) {
        add(stopping.stay(place), -1);
      }
      for (int place = starting.first(time); place < starting.first(time + 1); place++) {
        add(starting.stay(place), 1);
      }
    }

    private void add(int stay, int sign) {
      int state = rows.state[stay];
      stays[state] += sign;
      mass[state] = stays[state] == 0 ? 0 : mass[state] + sign * rows.mass(stay);
    }
  }
}
