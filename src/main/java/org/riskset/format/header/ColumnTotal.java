package org.riskset.format.header;

import org.riskset.format.Line;
import org.riskset.format.cell.NumberText;

/** The running sum of a column, used to recognise an unlabelled row of totals. */
public final class ColumnTotal {
  /** With fewer terms, a patient's value could equal their sum by chance. */
  private static final int FEWEST_TERMS = 5;

  private static final int FEWEST_TERMS_IF_MARKED = 2;

  private final int column;
  private double sum;
  private double largest;
  private int terms;

  public ColumnTotal(int column) {
    this.column = column;
  }

  private double value(Line line) {
    return line.cell(column).isEmpty() ? Double.NaN : NumberText.of(line.cell(column)).value();
  }

  public void add(Line line) {
    double value = value(line);
    if (value > 0) {
      sum += value;
      largest = Math.max(largest, value);
      terms++;
    }
  }

  /**
   * Whether a row holds the sum. {@code marked} means that its id is unlike those above, so less
   * evidence is needed.
   */
  public boolean isIn(Line line, boolean marked) {
    return (marked ? terms >= FEWEST_TERMS_IF_MARKED : terms >= FEWEST_TERMS && sum > 2 * largest)
        && Math.abs(value(line) - sum) <= 1e-6 * sum;
  }

  public void reset() {
    sum = 0;
    largest = 0;
    terms = 0;
  }
}
