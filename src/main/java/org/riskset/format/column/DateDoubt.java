package org.riskset.format.column;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.Remedy;

/** An ambiguity that must be resolved before a file's dates are read, with example cells. */
public record DateDoubt(Remedy remedy, List<Cell> cells, Message message) {
  /** A cell of the file. */
  public record Cell(Line line, int column) {}
}
