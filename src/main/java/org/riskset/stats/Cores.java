package org.riskset.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs work in parallel on the common fork-join pool. The split depends only on the size of the
 * work, and results come back in order, so they are the same on every run and with any number of
 * cores.
 */
public final class Cores {
  /** The number of rows in a block, which is enough to be worth handing to another thread. */
  private static final int BLOCK = 1 << 14;

  /**
   * A computation on a range of rows.
   *
   * @param <T> the type of its result
   */
  @FunctionalInterface
  public interface Block<T> {
    /**
     * Computes the result for some rows.
     *
     * @param from the first row
     * @param to one past the last row; equal to the first if the range is empty
     */
    T of(int from, int to);
  }

  /** An action on a range of rows, with no result. */
  @FunctionalInterface
  public interface Pass {
    /**
     * Processes some rows.
     *
     * @param from the first row
     * @param to one past the last row; equal to the first if the range is empty
     */
    void over(int from, int to);
  }

  private Cores() {}

  /**
   * Runs independent tasks. They run in parallel if each covers at least 16,384 rows.
   *
   * @param tasks the number of tasks, 0 or more
   * @param rows the number of rows that each task processes
   * @param task computes the result for a task's index; must be safe to call from several threads
   * @return the results in order of index
   */
  public static <T> List<T> map(int tasks, int rows, IntFunction<T> task) {
    if (rows >= BLOCK && tasks > 1) {
      return IntStream.range(0, tasks).parallel().mapToObj(task).toList();
    }
    List<T> results = new ArrayList<>(tasks);
    for (int i = 0; i < tasks; i++) {
      results.add(task.apply(i));
    }
    return results;
  }

  /**
   * Splits the rows into blocks of at most 16,384, and computes a result for each in parallel.
   *
   * @param rows the number of rows, 0 or more
   * @param block must be safe to call from several threads
   * @return the results in row order. There is at least one, and the last block may be empty.
   */
  public static <T> List<T> mapBlocks(int rows, Block<T> block) {
    return map(rows / BLOCK + 1, rows, i -> block.of(i * BLOCK, Math.min(rows, (i + 1) * BLOCK)));
  }

  /**
   * Runs an action on the blocks that {@link #mapBlocks} would use, and waits for all of them.
   *
   * @param rows the number of rows, 0 or more
   * @param pass must be safe to call from several threads
   */
  public static void forBlocks(int rows, Pass pass) {
    var unused =
        mapBlocks(
            rows,
            (from, to) -> {
              pass.over(from, to);
              return to;
            });
  }
}
