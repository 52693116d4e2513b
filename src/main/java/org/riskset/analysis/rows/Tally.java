package org.riskset.analysis.rows;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.cohort.Definition;

/**
 * Counts of selected rows, to which a patient is added with weight +1 and from which they go with
 * −1.
 */
public abstract class Tally {
  /** Which tally, as part of the name of maintained state. It must have value equality. */
  public interface Kind<T extends Tally> {
    T create(Definition definition, Plan plan);
  }

  Tally() {}

  abstract void add(PatientRows rows, int weight);

  abstract List<CountTable> tables();

  long bytes() {
    return tables().stream().mapToLong(CountTable::bytes).sum();
  }

  boolean holdsTheSameAs(Tally other) {
    return IntStream.range(0, tables().size())
        .allMatch(i -> tables().get(i).holdsTheSameAs(other.tables().get(i)));
  }
}
