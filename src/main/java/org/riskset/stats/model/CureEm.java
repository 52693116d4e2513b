package org.riskset.stats.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.stats.Cholesky;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * EM for the semiparametric mixture, on one set of weights. Its state is the incidence parameters,
 * the latency parameters, and each patient's chance of being susceptible. A round takes one Newton
 * step in each part and updates the chances; rounds are extrapolated by SQUAREM (Varadhan and
 * Roland 2008), which changes the path and not the fixed point.
 */
final class CureEm {
  private static final int MOST_ROUNDS = 6000;

  /**
   * After this many rounds, extrapolation is kept short: long leaps cycle when a parameter drifts
   * to infinity.
   */
  private static final int BOLD_ROUNDS = 300;

  private static final double SETTLED = 1e-9;

  /** An offset large enough to make the probability of being susceptible effectively 0. */
  private static final double FAR = 700;

  /** The data that all fits of one model share. */
  record Model(
      Patients patients,
      RiskSets sets,
      LinearPart incidence,
      Predictors latency,
      @Nullable KnownCures known) {
    int parameters() {
      return incidence.size() + latency.width;
    }
  }

  private final Model model;
  private final Patients patients;
  private final double[] weights;
  private final double total;
  private final double lastEvent;
  private final int chances;
  private final double[] offsets;
  private final BitSet infinite = new BitSet();

  /** The penalties of the incidence and the latency, or none. */
  private final List<Shrinkage> penalties;

  private double leastForZero;
  private double[] state;
  private double[] hazard = new double[0];
  private double logLikelihood;
  private int rounds;
  private boolean converged;

  CureEm(Model model, double[] weights, double[] start) {
    this(model, weights, start, null);
  }

  CureEm(Model model, double[] weights, double[] start, @Nullable Penalty penalty) {
    this.model = model;
    this.patients = model.patients();
    this.weights = weights;
    total = Arrays.stream(weights).sum();
    chances = model.parameters();
    offsets = new double[weights.length];
    lastEvent =
        IntStream.range(0, weights.length)
            .filter(i -> weights[i] > 0 && patients.status(i) == SurvivalRows.EVENT)
            .mapToDouble(patients::exit)
            .max()
            .orElse(Double.NaN);
    penalties =
        penalty == null
            ? List.of()
            : List.of(
                Shrinkage.of(penalty, patients, model.incidence().x, 1),
                Shrinkage.of(penalty, patients, model.latency(), 0));
    state = start;
    if (!Double.isNaN(lastEvent)) {
      run();
    }
  }

  private void run() {
    double longest = 4;
    while (!converged && rounds < MOST_ROUNDS && !Double.isNaN(state[0])) {
      Interrupts.check();
      double[] once = round(state);
      double[] twice = round(once);
      converged = hasSettled(once, twice);
      if (converged) {
        state = twice;
      } else {
        double length = Math.min(longest, stepLength(state, once, twice));
        if (rounds > BOLD_ROUNDS) {
          length = Math.min(length, unitLength(once, twice));
        }
        double[] leap = extrapolate(state, once, twice, length);
        double[] landed = round(leap);
        boolean sound =
            Matrices.distance(leap, landed) < 10 * length * Matrices.distance(once, twice);
        longest = sound ? Math.max(longest, 2 * length) : Math.max(1, length / 4);
        state = sound ? landed : twice;
      }
    }
    if (converged) {
      logLikelihood = expect(state.clone(), true);
    }
  }

  private boolean hasSettled(double[] before, double[] after) {
    return IntStream.range(0, after.length)
        .allMatch(i -> infinite.get(i) || Math.abs(after[i] - before[i]) < SETTLED);
  }

  private static double stepLength(double[] a, double[] b, double[] c) {
    double steps = 0;
    double bends = 0;
    for (int i = 0; i < a.length; i++) {
      steps += (b[i] - a[i]) * (b[i] - a[i]);
      bends += (c[i] - 2 * b[i] + a[i]) * (c[i] - 2 * b[i] + a[i]);
    }
    return Math.max(1, Math.sqrt(steps / bends));
  }

  /** The length of a leap that moves no parameter by more than about 1. */
  private double unitLength(double[] a, double[] b) {
    double longest =
        IntStream.range(0, chances).mapToDouble(j -> Math.abs(b[j] - a[j])).max().orElse(0);
    return Math.max(1, 0.5 / longest);
  }

  private double[] extrapolate(double[] a, double[] b, double[] c, double length) {
    double[] leap = new double[a.length];
    for (int i = 0; i < leap.length; i++) {
      double move = 2 * length * (b[i] - a[i]) + length * length * (c[i] - 2 * b[i] + a[i]);
      leap[i] =
          i < chances
              ? a[i] + Math.max(-1, Math.min(1, move))
              : Math.max(0, Math.min(1, a[i] + move));
    }
    return leap;
  }

  private double[] round(double[] from) {
    rounds++;
    leastForZero = 0;
    double[] next = from.clone();
    int split = model.incidence().size();
    Logistic logistic =
        new Logistic(model.incidence(), patients.last, weights, susceptible(from), offsets);
    step(next, 0, logistic.derivatives(Arrays.copyOf(from, split)), logistic);
    PartialLikelihood partial = partial(from);
    step(next, split, partial.evaluate(Arrays.copyOfRange(from, split, chances)), partial);
    var unused = expect(next, false);
    return next;
  }

  /** One Newton step, unless the only parameters that still move are infinite ones. */
  private void step(double[] point, int offset, Evaluation at, Likelihood likelihood) {
    if (!penalties.isEmpty()) {
      step(point, offset, at, likelihood, penalties.get(offset == 0 ? 0 : 1));
      return;
    }
    Cholesky factors = Newton.positive(at.information);
    double[] step = factors.solve(at.gradient);
    BitSet collapsed = Newton.collapsed(factors.inverse(), total);
    double share = Newton.safeShare(step, new double[step.length], j -> 4 * likelihood.reach(j));
    boolean spent = !collapsed.isEmpty() && Matrices.dot(step, at.gradient) < 1e-13 * total;
    for (int j = 0; j < step.length; j++) {
      infinite.set(offset + j, collapsed.get(j));
      point[offset + j] += spent ? 0 : share * step[j];
    }
  }

  /** Under a penalty only the intercept can be infinite, and it then stays where it is. */
  private void step(
      double[] point, int offset, Evaluation at, Likelihood likelihood, Shrinkage penalty) {
    double[] step =
        penalty.step(at, Arrays.copyOfRange(point, offset, offset + at.gradient.length));
    if (offset == 0) {
      infinite.set(0, Newton.collapsed(new double[][] {{1 / at.information[0][0]}}, total).get(0));
      step[0] = infinite.get(0) && Math.abs(at.gradient[0]) < 1e-13 * total ? 0 : step[0];
    }
    double share = Newton.safeShare(step, new double[step.length], j -> 4 * likelihood.reach(j));
    for (int j = 0; j < step.length; j++) {
      point[offset + j] += share * step[j];
    }
    leastForZero = Math.max(leastForZero, penalty.leastForZero(at.gradient));
  }

  /** Where every slope is 0, the least λ at which the lasso keeps them so. */
  double leastForZero() {
    return leastForZero;
  }

  private double[] susceptible(double[] from) {
    return Arrays.copyOfRange(from, chances, from.length);
  }

  private PartialLikelihood partial(double[] from) {
    double[] ofRows = new double[patients.rows.size()];
    for (int i = 0; i < weights.length; i++) {
      Arrays.fill(ofRows, patients.first[i], patients.last[i] + 1, weights[i] * from[chances + i]);
    }
    return new PartialLikelihood(model.sets(), model.latency(), Ties.BRESLOW, ofRows);
  }

  /** Updates the baseline and the chances, and if asked gives the log-likelihood. */
  private double expect(double[] point, boolean withValue) {
    PartialLikelihood partial = partial(point);
    double[] beta = Arrays.copyOfRange(point, model.incidence().size(), chances);
    PartialLikelihood.Sweep sweep = partial.new Sweep(beta, 0);
    hazard = sweep.hazard;
    double[] cumulative = Matrices.cumulative(hazard);
    KnownCures.Fit known =
        model.known() == null ? null : model.known().new Fit(weights, susceptible(point));
    double value = known == null ? 0 : known.logHazards;
    RiskSets sets = model.sets();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] == 0) {
        continue;
      }
      int last = patients.last[i];
      double atEntry = sweep.score[patients.first[i]] * cumulative[sets.first[patients.first[i]]];
      double atExit = atEntry;
      for (int row = patients.first[i]; row <= last; row++) {
        atExit += sweep.score[row] * (cumulative[sets.last[row] + 1] - cumulative[sets.first[row]]);
      }
      double zeta = model.incidence().value(last, point);
      double unshown = known == null ? 0 : known.logUnshown[1][i];
      double unshownAtEntry = known == null ? 0 : known.logUnshown[0][i];
      boolean failed = patients.status(i) == SurvivalRows.EVENT;
      boolean cured =
          !failed
              && (patients.exit(i) > lastEvent
                  || (known != null && patients.status(i) > SurvivalRows.EVENT));
      offsets[i] = patients.entry(i) >= lastEvent ? -FAR : -atEntry - unshownAtEntry;
      point[chances + i] = failed ? 1 : cured ? 0 : Logistic.probability(zeta - atExit - unshown);
      if (withValue) {
        double odds = zeta - atExit - unshown;
        double ending =
            failed
                ? odds + Math.log(sweep.score[last] * hazard[sets.last[last]])
                : cured ? 0 : Logistic.softPlus(odds);
        value +=
            weights[i] * (ending + unshown - unshownAtEntry - Logistic.softPlus(zeta + offsets[i]));
      }
    }
    return value;
  }

  double[] state() {
    return state;
  }

  /**
   * Packs the parameters, the cumulative baseline hazard (0, then its value after each event time)
   * and the last event time into one point.
   */
  Estimates estimates() {
    double[] cumulative = Matrices.cumulative(Arrays.copyOf(hazard, model.sets().times.length));
    double[] point = Arrays.copyOf(state, chances + cumulative.length + 1);
    System.arraycopy(cumulative, 0, point, chances, cumulative.length);
    point[point.length - 1] = lastEvent;
    return Estimates.of(point, converged, infinite);
  }

  double logLikelihood() {
    return logLikelihood;
  }

  int rounds() {
    return rounds;
  }
}
