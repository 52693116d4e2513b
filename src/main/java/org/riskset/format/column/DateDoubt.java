package org.riskset.format.column;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.Remedy;

/** Something that must be settled before any of a file's dates is read, and cells that show it. */
public record DateDoubt(Remedy remedy, List<Cell> cells, Message message) {
  /** A cell of the file. */
  public record Cell(Line line, int column) {}
}
