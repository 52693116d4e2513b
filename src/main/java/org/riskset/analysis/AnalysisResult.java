package org.riskset.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.result.Mask;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;

/**
 * What an analysis finds. It is a record, whose components give the answer's JSON, its OpenAPI
 * schema and its tables. Whatever is shown is read back from that JSON after masking, so every
 * format withholds the same.
 */
public interface AnalysisResult extends Findings {
  /** Every group, with those that are withheld. */
  default List<? extends GroupResult> groups() {
    return List.of();
  }

  /**
   * What a reader must know of the method. It stands under the chart, and is said once however many
   * groups have a fit.
   */
  default Stream<Message> provisos(Presentation in) {
    return Stream.empty();
  }

  default Optional<Chart> chart(Presentation in) {
    return Optional.empty();
  }

  /** One of its tables, as a report prints it. */
  default Table printed(Table table, Presentation in) {
    return table;
  }

  /**
   * Withholds what would give a small count away by subtraction. Small groups are withheld before
   * this, and each small {@link Count} after it.
   */
  default void mask(Mask mask, Presentation in) {}

  /** The patients whom it names, for the access record. */
  default Stream<String> namedPatients() {
    return Stream.empty();
  }
}
