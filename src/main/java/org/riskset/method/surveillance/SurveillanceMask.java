package org.riskset.method.surveillance;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.cohort.definition.Definition;
import org.riskset.method.surveillance.KnownSums.Span;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;
import org.riskset.result.SmallCounts;
import org.riskset.result.SmallCounts.Cell;
import org.riskset.result.chart.PeriodCounts;

/**
 * Withholds the small counts of one surveillance series, and whatever would give them away.
 * Periods, windows, totals and the number under follow-up are all sums over runs of days. They are
 * shown in order of importance, each only if no small count would then follow.
 */
final class SurveillanceMask {
  /** A count, and the series of daily counts that it sums. */
  private record Sum(Cell cell, Span span, List<KnownSums> series) {}

  private final GroupHeading group;
  private final List<PeriodCounts> rows;
  private final Mask mask;
  private final SmallCounts counts;
  private final long window;

  /** The day before the first period, and then the last day of each. */
  private final long[] ends;

  private final KnownSums entries = new KnownSums();
  private final Map<String, KnownSums> outcomes = new LinkedHashMap<>();
  private final List<KnownSums> events = new ArrayList<>();

  /**
   * The entries and terminal outcomes. If nobody is lost, they determine the number under
   * follow-up.
   */
  private final List<KnownSums> flows = new ArrayList<>(List.of(entries));

  SurveillanceMask(SurveillanceResult.Group own, LocalDate until, Mask mask, Presentation in) {
    this.mask = mask;
    group = own.heading();
    rows = own.table();
    counts = mask.counts();
    window = in.get(SurveillanceAnalysis.WINDOW);
    ends =
        LongStream.concat(
                rows.stream().mapToLong(row -> row.period().toEpochDay() - 1),
                LongStream.of(until.toEpochDay()))
            .toArray();
    List<String> counted = in.get(CommonParameters.EVENT);
    for (Definition.Outcome outcome : in.answer().head().definition().outcomes()) {
      KnownSums series = new KnownSums();
      outcomes.put(outcome.name(), series);
      if (counted.contains(outcome.name())) {
        events.add(series);
      }
      if (outcome.terminal()) {
        flows.add(series);
      }
    }
  }

  void apply() {
    List<Sum> sums = inOrderOfImportance();
    for (Sum sum : sums) {
      if (counts.one(sum.cell())) {
        // The number under follow-up stays unknown if the entries so far do.
        (sum.series().contains(entries) ? List.of(entries) : sum.series())
            .forEach(series -> series.keepSecret(sum.span()));
      }
    }
    for (Sum sum : sums) {
      if (!sum.cell().isHidden()
          && sum.series().stream().allMatch(series -> series.allows(sum.span()))) {
        sum.series().forEach(series -> series.show(sum.span()));
      } else {
        sum.cell().hide();
      }
    }
    rows.forEach(this::maskLevels);
  }

  private List<Sum> inOrderOfImportance() {
    int last = rows.size() - 1;
    Span whole = new Span(ends[0], ends[last + 1]);
    List<Sum> sums = new ArrayList<>(runningSums(last));
    sums.add(new Sum(mask.cell(group, GroupHeading::patients), whole, List.of(entries)));
    sums.add(new Sum(mask.cell(group, GroupHeading::events), whole, events));
    // What must go with a small count is then the smallest other, and seldom a zero.
    IntStream.rangeClosed(0, last)
        .boxed()
        .flatMap(this::periodSums)
        .sorted(
            Comparator.comparingLong(
                (Sum sum) -> sum.cell().value() == 0 ? Long.MIN_VALUE : -sum.cell().value()))
        .forEach(sums::add);
    for (int index = last - 1; index >= 0; index--) {
      sums.addAll(runningSums(index));
    }
    return sums;
  }

  private Stream<Sum> periodSums(int index) {
    PeriodCounts row = rows.get(index);
    Span period = new Span(ends[index], ends[index + 1]);
    return Stream.concat(
        Stream.of(new Sum(mask.cell(row, PeriodCounts::entries), period, List.of(entries))),
        mask.cells(row, PeriodCounts::outcomes).entrySet().stream()
            .map(
                outcome ->
                    new Sum(
                        outcome.getValue(),
                        period,
                        List.of(requireNonNull(outcomes.get(outcome.getKey()))))));
  }

  private List<Sum> runningSums(int index) {
    PeriodCounts row = rows.get(index);
    long end = ends[index + 1];
    Span recent = new Span(Math.max(ends[0], end - window), end);
    return List.of(
        new Sum(mask.cell(row, PeriodCounts::windowEntries), recent, List.of(entries)),
        new Sum(mask.cell(row, PeriodCounts::windowEvents), recent, events),
        new Sum(mask.cell(row, PeriodCounts::underFollowUp), new Span(ends[0], end), flows));
  }

  /**
   * A census adds up to the number under follow-up, and a tally of values at entry to the entries.
   */
  private void maskLevels(PeriodCounts row) {
    List<Cell> census = List.copyOf(mask.cells(row, PeriodCounts::census).values());
    if (!counts.parts(census) && mask.cell(row, PeriodCounts::underFollowUp).isHidden()) {
      // The largest, since a census is mostly watched for its smaller levels, such as intensive
      // care.
      census.stream().max(Comparator.comparingLong(Cell::value)).ifPresent(Cell::hide);
    }
    if (counts.partsOf(
        mask.cell(row, PeriodCounts::entries),
        List.copyOf(mask.cells(row, PeriodCounts::tally).values()))) {
      List.copyOf(mask.cells(row, PeriodCounts::shares).values()).forEach(Cell::hide);
    }
  }
}
