package org.riskset.stats.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.riskset.stats.Interrupts;

/**
 * Resamples of the patients. Each has its own stream of random numbers from the seed, so the result
 * is the same however the work is shared among cores.
 */
public record Bootstrap(int resamples, long seed) {
  public static final Bootstrap NONE = new Bootstrap(0, 0);

  public Bootstrap {
    if (resamples < 0) {
      throw new IllegalArgumentException("The number of resamples cannot be negative");
    }
  }

  /** The results of the repeats that gave one, in order. */
  <T> List<T> run(Function<SplittableRandom, Optional<T>> repeat) {
    Thread owner = Thread.currentThread();
    SplittableRandom root = new SplittableRandom(seed);
    List<SplittableRandom> streams = new ArrayList<>();
    while (streams.size() < resamples) {
      streams.add(root.split());
    }
    List<T> results =
        streams.parallelStream()
            .map(random -> owner.isInterrupted() ? Optional.<T>empty() : repeat.apply(random))
            .flatMap(Optional::stream)
            .toList();
    Interrupts.check();
    return results;
  }

  /** Refits on weights that say how often each patient, or set of identical patients, was drawn. */
  <T> List<T> refit(double[] counts, Function<double[], Optional<T>> fit) {
    int[] owners =
        IntStream.range(0, counts.length)
            .flatMap(i -> IntStream.range(0, (int) counts[i]).map(copy -> i))
            .toArray();
    return run(
        random -> {
          double[] weights = new double[counts.length];
          for (int draw = 0; draw < owners.length; draw++) {
            weights[owners[random.nextInt(owners.length)]]++;
          }
          return fit.apply(weights);
        });
  }
}
