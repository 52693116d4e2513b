package org.riskset.intake.read;

import java.util.Comparator;
import java.util.Map;
import org.riskset.cohort.field.Value;
import org.riskset.format.Line;

/**
 * A row of a visit, or a visit's columns in a row.
 *
 * @param second its second of the day, or −1
 * @param column the column that dates it
 */
record Visit(long at, int second, Line line, int column, Map<String, Value> values) {
  static final Comparator<Visit> IN_ORDER =
      Comparator.comparingLong(Visit::at).thenComparingInt(Visit::second);
}
