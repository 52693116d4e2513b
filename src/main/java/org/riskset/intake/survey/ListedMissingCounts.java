package org.riskset.intake.survey;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.cell.MissingValues;
import org.riskset.format.cell.ReadOptions;
import org.riskset.intake.mapping.Binding;

/** Counts the cells that a mapping's {@code missing} lists make blank, column by column. */
public final class ListedMissingCounts {
  private final Binding binding;

  /** For each column that a list applies to, whether a cell is blanked by it. */
  private final Map<Integer, Predicate<String>> tests = new TreeMap<>();

  private final Map<Integer, Integer> counts = new TreeMap<>();
  private final Set<Integer> texts;

  public ListedMissingCounts(Binding binding) {
    this.binding = binding;
    texts =
        binding
            .allFed()
            .filter(fed -> fed.covariate().isText())
            .map(Binding.Fed::column)
            .collect(Collectors.toSet());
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

  public void see(Line line) {
    tests.forEach(
        (column, blanked) -> {
          String cell = line.cell(column);
          boolean blankAnyway =
              texts.contains(column)
                  ? cell.isEmpty() || cell.equals("NA")
                  : ReadOptions.isAlwaysMissing(cell);
          if (!blankAnyway && blanked.test(cell)) {
            counts.merge(column, 1, Integer::sum);
          }
        });
  }

  public List<Message> notes() {
    return counts.entrySet().stream()
        .map(
            count ->
                Message.of(
                    "Cells of %s that are listed as missing, and were left blank: %s.",
                    binding.cells.name(count.getKey()), count.getValue()))
        .toList();
  }
}
