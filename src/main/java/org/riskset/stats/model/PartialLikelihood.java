package org.riskset.stats.model;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.riskset.stats.Cores;
import org.riskset.stats.Matrices;
import org.riskset.stats.SurvivalRows;

/**
 * Cox's log partial likelihood, Σ_events xβ − Σ_times Σ_k log s_k, where s_k is the sum of the risk
 * scores r = exp(xβ) at risk, less k/d of the d events' own under Efron's ties.
 *
 * <p>The information is Σ_rows e·xxᵀ − Σ_times Σ_k m_k m_kᵀ, e being a row's expected events and
 * m_k the mean of x that goes with s_k. So no matrix is kept for each time.
 */
final class PartialLikelihood implements Likelihood {
  private static final double SMALLEST_PRODUCT = 1e-250;

  final RiskSets sets;
  final Predictors x;
  final SurvivalRows rows;

  /** How many events each time has. */
  final double[] events;

  private final int[] eventTimes;
  private final double[] eventWeights;
  private final Ties ties;
  private final double[] weights;

  /** Reused from one evaluation to the next, which must therefore be on one thread. */
  private double[][] scratch = new double[0][];

  PartialLikelihood(RiskSets sets, Predictors x, Ties ties) {
    this(sets, x, ties, sets.rows.counts());
  }

  /**
   * Weights each row as that many patients. Under Efron's ties, an event's weight must be a whole
   * number.
   */
  PartialLikelihood(RiskSets sets, Predictors x, Ties ties, double[] weights) {
    this.sets = sets;
    this.x = x;
    this.rows = sets.rows;
    this.ties = ties;
    this.weights = weights;
    events = new double[sets.times.length];
    eventTimes = new int[sets.failing.length];
    eventWeights = new double[sets.failing.length];
    for (int event = 0; event < eventTimes.length; event++) {
      eventTimes[event] = sets.last[sets.failing[event]];
      eventWeights[event] = weights[sets.failing[event]];
      events[eventTimes[event]] += eventWeights[event];
    }
  }

  /** The likelihood of the same rows with other weights, as for a resample. */
  PartialLikelihood weighted(double[] others) {
    return new PartialLikelihood(sets, x, ties, others);
  }

  @Override
  public double reach(int parameter) {
    return x.reach(parameter);
  }

  @Override
  public Evaluation evaluate(double[] beta) {
    Sweep sweep = inScratch(beta);
    Evaluation evaluation = sweep.derivatives(time -> 1, scratch[1]);
    evaluation.value = sweep.value;
    return evaluation;
  }

  /** Evaluates with each time's term multiplied by a factor. */
  Evaluation evaluate(double[] beta, IntToDoubleFunction factor) {
    Sweep sweep = inScratch(beta);
    Evaluation evaluation = sweep.derivatives(factor, scratch[1]);
    evaluation.value = sweep.value(beta, factor);
    return evaluation;
  }

  private Sweep inScratch(double[] beta) {
    if (scratch.length == 0) {
      scratch = new double[2][rows.size()];
    }
    Arrays.fill(scratch[0], 0);
    return new Sweep(beta, x.width, scratch[0], scratch[0]);
  }

  /** The sums at one value of β. */
  final class Sweep {
    /** Each row's risk score, and that times its weight. */
    final double[] score;

    final double[] risk;

    /**
     * For each column and time, Σr·x over those at risk and over the events. The last array of each
     * holds Σr.
     */
    private final double[][] atRisk;

    private final double[][] failing;

    /**
     * For each time, the hazard Σ1/s_k, and the part of it from which Efron's method exempts that
     * time's events.
     */
    final double[] hazard = new double[events.length];

    final double[] spared = new double[events.length];

    /** For each time, Σ fⁿ/u² for n = 0, 1, 2, where f = k/d and u is s_k as a share of Σr. */
    private final double[][] squares = new double[3][events.length];

    /** For each time, Σ log s_k. */
    private final double[] logarithms = new double[events.length];

    private double value;

    Sweep(double[] beta) {
      this(beta, x.width);
    }

    /**
     * Sums the given number of columns. With none, it computes only the scores, hazard and value.
     */
    Sweep(double[] beta, int columns) {
      this(beta, columns, new double[rows.size()]);
    }

    /** Adds an offset to each row's xβ, but not to the value's Σxβ. It overwrites the offsets. */
    Sweep(double[] beta, int columns, double[] offsets) {
      this(beta, columns, offsets, new double[rows.size()]);
    }

    private Sweep(double[] beta, int columns, double[] score, double[] risk) {
      this.score = score;
      this.risk = risk;
      Cores.forBlocks(
          risk.length,
          (from, to) -> {
            x.addLinear(score, beta, from, to);
            for (int row = from; row < to; row++) {
              score[row] = Math.exp(score[row]);
              risk[row] = weights[row] * score[row];
            }
          });
      atRisk = new double[columns + 1][];
      failing = new double[columns + 1][events.length];
      double[] ownRisk = Matrices.select(risk, sets.failing);
      var unused = Cores.map(columns + 1, risk.length, j -> sum(j, j == columns, ownRisk));
      value = Matrices.dot(beta, observed(time -> 1));
      for (int time = 0; time < events.length; time++) {
        if (events[time] > 0) {
          addTime(time);
        }
      }
    }

    private double[] sum(int j, boolean ofRiskAlone, double[] ownRisk) {
      for (int event = 0; event < ownRisk.length; event++) {
        failing[j][eventTimes[event]] += ownRisk[event] * (ofRiskAlone ? 1 : x.ofEvents[j][event]);
      }
      atRisk[j] = sets.sumOverRows(risk, ofRiskAlone ? null : x.cells[j]);
      return atRisk[j];
    }

    /** Σx over the events, each multiplied by a factor of its time. */
    private double[] observed(IntToDoubleFunction factor) {
      double[] scaled = new double[eventWeights.length];
      Arrays.setAll(scaled, event -> eventWeights[event] * factor.applyAsDouble(eventTimes[event]));
      return Matrices.times(x.ofEvents, scaled);
    }

    /** Works with shares of the whole risk set, whose squares cannot overflow. */
    private void addTime(int time) {
      double total = total(time);
      double own = failing[failing.length - 1][time] / total;
      int steps = ties == Ties.EFRON ? (int) events[time] : 1;
      double each = events[time] / steps;
      double product = 1;
      for (int k = 0; k < steps; k++) {
        double f = (double) k / steps;
        double u = 1 - f * own;
        double inverse = 1 / u;
        hazard[time] += each * inverse;
        spared[time] += f * inverse;
        squares[0][time] += each * inverse * inverse;
        squares[1][time] += f * inverse * inverse;
        squares[2][time] += f * f * inverse * inverse;
        product *= u;
        if (product < SMALLEST_PRODUCT) {
          logarithms[time] += Math.log(product);
          product = 1;
        }
      }
      logarithms[time] += Math.log(product) + events[time] * Math.log(total);
      value -= logarithms[time];
      hazard[time] /= total;
      spared[time] /= total;
    }

    /** The value at this sweep's β, with each time's term multiplied by a factor. */
    double value(double[] beta, IntToDoubleFunction factor) {
      double sum = Matrices.dot(beta, observed(factor));
      for (int time = 0; time < events.length; time++) {
        sum -= factor.applyAsDouble(time) * logarithms[time];
      }
      return sum;
    }

    double events(int time) {
      return events[time];
    }

    /** Σr over those at risk. */
    double total(int time) {
      return atRisk[atRisk.length - 1][time];
    }

    /** Σ 1/s_k². */
    double hazardVariance(int time) {
      return squares[0][time] / total(time) / total(time);
    }

    /** Returns Σ m_k/d, the risk set's mean of a column, with which an event's x is compared. */
    double mean(int time, int column) {
      return (atRisk[column][time] * hazard[time] - failing[column][time] * spared[time])
          / events[time];
    }

    /**
     * Returns Σ m_k/s_k for each time. With {@code power} 1, returns the part from which that
     * time's events are exempt.
     */
    double[] meanHazard(int column, int power) {
      return meanHazard(atRisk[column], failing[column], power);
    }

    /**
     * Returns, for each row, the information between its own xβ and the coefficient of any column.
     * That is e·x less r·Σ m_k/s_k over its times.
     */
    double[] curvature(double[] expected, double[] column) {
      double[] all = sets.sumOverRows(risk, column);
      double[] own = new double[events.length];
      for (int row : sets.failing) {
        own[sets.last[row]] += risk[row] * column[row];
      }
      double[] sums = borne(meanHazard(all, own, 0), meanHazard(all, own, 1));
      for (int row = 0; row < sums.length; row++) {
        sums[row] = expected[row] * column[row] - sums[row];
      }
      return sums;
    }

    private double[] meanHazard(double[] all, double[] own, int power) {
      double[] sums = new double[events.length];
      for (int time = 0; time < sums.length; time++) {
        sums[time] =
            (all[time] * squares[power][time] - own[time] * squares[power + 1][time])
                / total(time)
                / total(time);
      }
      return sums;
    }

    /**
     * Returns, for each row, r times the sum of a measure over its times at risk. A row that ends
     * in the event has the exempt part of its last time subtracted from the sum.
     */
    double[] borne(double[] measure, double[] sparedPart) {
      return borne(measure, sparedPart, new double[rows.size()]);
    }

    private double[] borne(double[] measure, double[] sparedPart, double[] sums) {
      sets.sumOverTimes(measure, sums);
      for (int row : sets.failing) {
        sums[row] -= sparedPart[sets.last[row]];
      }
      Cores.forBlocks(
          sums.length,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              sums[row] = sums[row] == 0 ? 0 : risk[row] * sums[row];
            }
          });
      return sums;
    }

    /** The score and the information, with each time's term multiplied by a factor. */
    Evaluation derivatives(IntToDoubleFunction factor) {
      return derivatives(factor, new double[rows.size()]);
    }

    private Evaluation derivatives(IntToDoubleFunction factor, double[] room) {

      double[] factors = IntStream.range(0, events.length).mapToDouble(factor).toArray();
      double[] expected =
          borne(Matrices.product(hazard, factors), Matrices.product(spared, factors), room);
      Evaluation sums = x.moments(expected);
      double[] observed = observed(factor);
      Arrays.setAll(sums.gradient, j -> observed[j] - sums.gradient[j]);
      for (int time = 0; time < events.length; time++) {
        if (events[time] > 0) {
          subtractMeans(sums.information, time, factors[time]);
        }
      }
      Matrices.mirror(sums.information);
      return sums;
    }

    private void subtractMeans(double[][] information, int time, double factor) {

      double perTotal = 1 / total(time);
      for (int i = 0; i < x.width; i++) {
        double all = factor * atRisk[i][time] * perTotal;
        double own = factor * failing[i][time] * perTotal;
        double withAll = (squares[0][time] * all - squares[1][time] * own) * perTotal;
        double withOwn = (squares[2][time] * own - squares[1][time] * all) * perTotal;
        for (int j = 0; j <= i; j++) {
          information[i][j] -= withAll * atRisk[j][time] + withOwn * failing[j][time];
        }
      }
    }
  }
}
