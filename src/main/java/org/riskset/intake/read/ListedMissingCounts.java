package org.riskset.intake.read;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.cell.MissingValues;
import org.riskset.format.cell.ReadOptions;
import org.riskset.intake.mapping.Binding;

/** Counts the cells that a mapping's {@code missing} lists make blank, column by column. */
final class ListedMissingCounts {
  private final Binding binding;

  /** For each column that a list applies to, whether a cell is blanked by it. */
  private final Map<Integer, Predicate<String>> tests = new TreeMap<>();

  private final Map<Integer, Integer> counts = new TreeMap<>();

  ListedMissingCounts(Binding binding) {
    this.binding = binding;
    MissingValues listed = binding.mapping.format().missing();
    if (!listed.isEmpty()) {
      binding
          .mapping
          .columnNames()
          .forEach(name -> tests.put(binding.cells.index(name), listed::contains));
      tests.computeIfPresent(
          binding.statusColumn,
          (column, test) -> test.and(cell -> binding.endings.find(cell) == null));
    }
    binding
        .allFed()
        .filter(fed -> !listed.isEmpty() || fed.covariate().listsMissing())
        .forEach(
            fed -> tests.put(fed.column(), cell -> fed.covariate().isListedMissing(cell, listed)));
  }

  void see(Line line) {
    tests.forEach(
        (column, blanked) -> {
          if (!ReadOptions.isAlwaysMissing(line.cell(column)) && blanked.test(line.cell(column))) {
            counts.merge(column, 1, Integer::sum);
          }
        });
  }

  List<Message> notes() {
    return counts.entrySet().stream()
        .map(
            count ->
                Message.of(
                    "Cells of %s that are listed as missing, and were left blank: %s.",
                    binding.cells.name(count.getKey()), count.getValue()))
        .toList();
  }
}
