package org.riskset.method.summary;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.method.summary.SummaryResult.InGroup;
import org.riskset.method.summary.SummaryResult.Level;
import org.riskset.method.summary.SummaryResult.Outcome;
import org.riskset.method.summary.SummaryResult.Quantity;
import org.riskset.method.summary.SummaryResult.Stage;
import org.riskset.result.Mask;
import org.riskset.result.SmallCounts;
import org.riskset.result.SmallCounts.Cell;
import org.riskset.result.Totals;

/** Withholds the small counts of a summary, and whatever would give them away. */
final class SummaryMask {
  private final SummaryResult result;
  private final Mask mask;
  private final SmallCounts counts;

  SummaryMask(SummaryResult result, Mask mask) {
    this.result = result;
    this.mask = mask;
    counts = mask.counts();
  }

  void apply() {
    boolean pooledHidden = hideSmallGroups();
    if (pooledHidden) {
      hidePooled();
    } else {
      outcomes();
      categories();
      numbers();
      flow();
    }
    for (Outcome total : result.outcomes()) {
      List<Cell> parts =
          result.inGroups().stream()
              .map(InGroup::outcome)
              .filter(row -> row.outcome().equals(total.outcome()))
              .map(this::patients)
              .toList();
      if (pooledHidden) {
        parts.forEach(counts::one);
      } else {
        counts.partsOf(patients(total), parts);
      }
    }
  }

  private Cell patients(Outcome row) {
    return mask.cell(row, Outcome::patients);
  }

  private boolean hideSmallGroups() {
    boolean any = false;
    for (InGroup row : result.inGroups()) {
      if (counts.one(mask.cell(row, InGroup::of))) {
        patients(row.outcome()).hide();
        any = true;
      }
    }
    return any;
  }

  /** Each of these gives a total, and a total less the other groups is the withheld group. */
  private void hidePooled() {
    Stream.of(
            mask.cell(mask.totals(), Totals::patients),
            mask.cell(mask.totals(), Totals::events),
            mask.cell(result, SummaryResult::outcomes),
            mask.cell(result, SummaryResult::categories),
            mask.cell(result, SummaryResult::numbers),
            mask.cell(result, SummaryResult::followUp),
            mask.cell(result, SummaryResult::flow))
        .forEach(Cell::hide);
  }

  private void outcomes() {
    if (counts.parts(result.outcomes().stream().map(this::patients).toList())) {
      mask.cell(mask.totals(), Totals::events).hide();
    }
  }

  private void categories() {
    for (List<Level> rows :
        result.categories().stream().collect(Collectors.groupingBy(Level::covariate)).values()) {
      counts.parts(rows.stream().map(row -> mask.cell(row, Level::patients)).toList());
      rows.stream()
          .filter(row -> mask.cell(row, Level::patients).isHidden())
          .forEach(row -> mask.cells(row, Level::outcomes).values().forEach(Cell::hide));
      for (Outcome total : result.outcomes()) {
        counts.partsOf(
            patients(total),
            rows.stream()
                .map(row -> requireNonNull(mask.cells(row, Level::outcomes).get(total.outcome())))
                .toList());
      }
    }
  }

  /**
   * The count of those who have a value gives the count of those who lack it, or a hidden total.
   */
  private void numbers() {
    for (Quantity row : result.numbers()) {
      Cell total =
          result.outcomes().stream()
              .filter(outcome -> outcome.outcome().equals(row.outcome()))
              .map(this::patients)
              .findFirst()
              .orElse(mask.cell(mask.totals(), Totals::patients));
      if (!counts.one(mask.cell(row, Quantity::patients))
          && (total.isHidden()
              || counts.isSmall((double) total.value() - row.patients().value()))) {
        mask.cell(row, Quantity::patients).hideAlone();
      }
    }
  }

  /**
   * Two stages differ by a count of the excluded, and the last from the total by the unfollowed.
   */
  private void flow() {
    double[] stages =
        result.flow().stream().mapToDouble(stage -> stage.patients().value()).toArray();
    Totals.Excluded out = mask.totals().excluded();
    boolean anySmall =
        counts.isSmall(mask.totals().patients().value() - stages[stages.length - 1])
            || IntStream.range(1, stages.length)
                .anyMatch(
                    i -> counts.isSmall(stages[i - 1] - stages[i]) || counts.isSmall(stages[i]))
            || Stream.of(out.noFollowUp(), out.where(), out.missing(), out.inexact())
                .anyMatch(count -> counts.isSmall(count.value()));
    if (anySmall) {
      result.flow().forEach(stage -> mask.cell(stage, Stage::patients).hide());
    }
  }
}
