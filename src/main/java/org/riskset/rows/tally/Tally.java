package org.riskset.rows.tally;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;

/** Counts of selected rows. A patient is added with weight +1 and removed with weight −1. */
public abstract class Tally {
  /** Identifies and creates a tally. It is part of a cache key, so it must have value equality. */
  public interface Kind<T extends Tally> {
    T create(Definition definition, Plan plan);

    /**
     * Returns whether the tally reads more than a patient's rows. If so, one patient cannot stand
     * in for others with the same rows.
     */
    default boolean readsTimelines() {
      return false;
    }
  }

  Tally() {}

  /**
   * Adds a patient with a weight. The rows must be those that the selector took from this timeline.
   */
  abstract void add(Selector selector, Timeline recorded, PatientRows rows, int weight);

  void addAll(Tally other) {
    IntStream.range(0, tables().size()).forEach(i -> tables().get(i).addAll(other.tables().get(i)));
  }

  abstract List<CountTable> tables();

  long bytes() {
    return tables().stream().mapToLong(CountTable::bytes).sum();
  }

  boolean holdsTheSameAs(Tally other) {
    return IntStream.range(0, tables().size())
        .allMatch(i -> tables().get(i).holdsTheSameAs(other.tables().get(i)));
  }
}
