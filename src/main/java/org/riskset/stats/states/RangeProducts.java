package org.riskset.stats.states;

import java.util.ArrayList;
import java.util.List;
import org.riskset.stats.Interrupts;
import org.riskset.stats.Matrices;

/**
 * Multiplies a vector by the factors of any range of times, in a number of steps that grows with
 * the logarithm of its length. It keeps the products of 1, 2, 4, … blocks of times. Dividing one
 * running product by another would be simpler, but a factor that empties a state has no inverse.
 */
final class RangeProducts {
  private final Flows flows;
  private final int states;

  /** The times in a block. More states make longer blocks, which bounds the memory. */
  private final int block;

  private final List<double[][][]> levels = new ArrayList<>();
  private final double[] scratch;

  RangeProducts(Flows flows) {
    this.flows = flows;
    states = flows.states;
    block = Math.max(8, states * states / 2);
    scratch = flows.scratch();
    double[][][] level = new double[flows.times.length / block][][];
    for (int i = 0; i < level.length; i++) {
      level[i] = ofBlock(i);
    }
    while (level.length > 0) {
      levels.add(level);
      level = paired(level);
    }
  }

  /** A product has rows only for the living states. Nothing leaves the others. */
  private double[][] ofBlock(int index) {
    Interrupts.check();
    double[][] product = new double[flows.rows.living()][states];
    for (int state = 0; state < product.length; state++) {
      product[state][state] = 1;
      for (int time = index * block; time < (index + 1) * block; time++) {
        flows.step(time, product[state], scratch);
      }
    }
    return product;
  }

  private double[][][] paired(double[][][] level) {
    double[][][] pairs = new double[level.length / 2][][];
    for (int i = 0; i < pairs.length; i++) {
      pairs[i] = Matrices.copy(level[2 * i]);
      for (double[] row : pairs[i]) {
        multiply(row, level[2 * i + 1]);
      }
    }
    return pairs;
  }

  private void multiply(double[] vector, double[][] product) {
    for (int state = 0; state < product.length; state++) {
      scratch[state] = vector[state];
      vector[state] = 0;
    }
    for (int state = 0; state < product.length; state++) {
      double amount = scratch[state];
      double[] row = product[state];
      for (int to = 0; to < states; to++) {
        vector[to] += amount * row[to];
      }
    }
  }

  /** Multiplies a row vector, in place, by the factors of the times in (after, until]. */
  void carry(double[] vector, int after, int until) {
    int time = after + 1;
    int lastBlock = (until + 1) / block;
    int next = (time + block - 1) / block;
    if (next < lastBlock) {
      for (; time < next * block; time++) {
        flows.step(time, vector, scratch);
      }
      while (next < lastBlock) {
        int level = Integer.numberOfTrailingZeros(next | Integer.highestOneBit(lastBlock - next));
        multiply(vector, levels.get(level)[next >> level]);
        next += 1 << level;
      }
      time = lastBlock * block;
    }
    for (; time <= until; time++) {
      flows.step(time, vector, scratch);
    }
  }
}
