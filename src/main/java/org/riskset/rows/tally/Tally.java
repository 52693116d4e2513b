package org.riskset.rows.tally;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;

/**
 * Counts of selected rows, to which a patient is added with weight +1 and from which they go with
 * −1.
 */
public abstract class Tally {
  /** Which tally, as part of the name of maintained state. It must have value equality. */
  public interface Kind<T extends Tally> {
    T create(Definition definition, Plan plan);

    /**
     * Whether it counts more of a patient than their rows, so that no patient can stand for
     * another.
     */
    default boolean readsTimelines() {
      return false;
    }
  }

  Tally() {}

  /** The rows are those that the selector has taken from the timeline. */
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
