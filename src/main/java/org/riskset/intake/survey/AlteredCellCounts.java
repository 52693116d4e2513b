package org.riskset.intake.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.IdentifierColumn;

/** Counts the cells of free text and identifiers that may not be stored as they were typed. */
public final class AlteredCellCounts {
  private static final class Count {
    final Predicate<Line> test;
    final IntFunction<Message> note;
    int cells;

    Count(Predicate<Line> test, IntFunction<Message> note) {
      this.test = test;
      this.note = note;
    }
  }

  private final List<Count> counts = new ArrayList<>();

  public AlteredCellCounts(Binding binding) {
    for (Binding.Fed fed : binding.allFed().filter(any -> any.covariate().isText()).toList()) {
      int column = fed.column();
      String name = binding.cells.name(column);
      counts.add(
          new Count(
              line -> fed.covariate().isBlankText(line.cell(column)),
              n -> Message.of("Cells of %s that hold only NA, and were left blank: %s.", name, n)));
      counts.add(
          new Count(
              line -> line.type(column).isDate() || line.type(column).isNumber(),
              n ->
                  Message.of(
                      "Cells of %s that the workbook holds as dates or numbers, so their text may differ from what was typed: %s.",
                      name, n)));
    }
    for (IdentifierColumn source : binding.identifiers) {
      String name = binding.cells.name(source.column());
      counts.add(
          new Count(
              source::mayHaveLostZeros,
              n ->
                  Message.of(
                      "Cells of %s that were saved as numbers, and have lost any leading zeros: %s.",
                      name, n)));
    }
  }

  public void see(Line line) {
    for (Count count : counts) {
      count.cells += count.test.test(line) ? 1 : 0;
    }
  }

  public List<Message> notes() {
    return counts.stream()
        .filter(count -> count.cells > 0)
        .map(count -> count.note.apply(count.cells))
        .toList();
  }
}
