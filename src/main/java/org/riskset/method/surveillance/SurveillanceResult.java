package org.riskset.method.surveillance;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.result.GroupHeading;
import org.riskset.result.Headline;
import org.riskset.result.Mask;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;
import org.riskset.result.shape.KeptWhenWithheld;

/**
 * Counts by calendar period, for each group.
 *
 * @param until the last day that is counted; null if there is nothing to count
 */
record SurveillanceResult(@Nullable LocalDate until, @KeptWhenWithheld List<Group> groups)
    implements AnalysisResult {
  record Group(@JsonUnwrapped GroupHeading heading, double population, List<PeriodCounts> table)
      implements GroupResult {
    @Override
    public void headlines(Headlines out) {
      if (table.isEmpty()) {
        return;
      }
      Presentation in = out.presentation();
      out.add(Message.of("Entries so far"), Headline.Kind.COUNT, heading, GroupHeading::patients);
      if (heading.label().isEmpty()) {
        out.add(out.events(), Headline.Kind.COUNT, heading, GroupHeading::events);
        // The last edition's last complete period, which late reports may have added to.
        lastComplete(new Presentation(out.previous(), in.language()))
            .flatMap(this::row)
            .ifPresent(
                row ->
                    out.add(
                        Message.of("Entries in the period from %s", row.period()),
                        Headline.Kind.COUNT,
                        row,
                        PeriodCounts::entries));
      }
      lastComplete(in)
          .flatMap(this::row)
          .ifPresent(
              row ->
                  out.add(
                      Message.of("Incidence per 100,000, last complete period"),
                      Headline.Kind.NUMBER,
                      row,
                      PeriodCounts::incidence));
    }

    private Optional<PeriodCounts> row(LocalDate period) {
      return table.stream().filter(row -> row.period().equals(period)).findFirst();
    }
  }

  /** The first day of an answer's last complete period. */
  private static Optional<LocalDate> lastComplete(Presentation in) {
    SurveillanceResult result = (SurveillanceResult) in.answer().result();
    return result.groups.stream()
        .flatMap(group -> group.table().stream())
        .filter(row -> result.isComplete(row, in))
        .map(PeriodCounts::period)
        .max(Comparator.naturalOrder());
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    return periods(in)
        .map(chart -> new SurveillanceReading(chart, in).sentences())
        .orElseGet(
            () ->
                Stream.of(
                    groups.isEmpty()
                        ? Message.of("There are no entries to count.")
                        : Message.of("This rests on too few patients to be shown.")));
  }

  @Override
  public Optional<Message> caption(Presentation in) {
    return periods(in).map(chart -> new SurveillanceReading(chart, in).caption());
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    LocalDate first = in.find(SurveillanceAnalysis.CHART_FROM).map(LocalDate::parse).orElse(null);
    return periods(in)
        .filter(chart -> first == null || !first.isAfter(chart.until()))
        .map(
            chart ->
                first == null
                    ? chart
                    : chart.from(in.get(SurveillanceAnalysis.PERIOD).start(first)));
  }

  private Optional<Chart.Periods> periods(Presentation in) {
    if (until == null || groups.stream().allMatch(group -> group.table().isEmpty())) {
      return Optional.empty();
    }
    return Optional.of(
        new Chart.Periods(
            until,
            Words.of(in.get(SurveillanceAnalysis.PERIOD)),
            in.get(SurveillanceAnalysis.WINDOW),
            in.get(SurveillanceAnalysis.THRESHOLDS),
            in.find(SurveillanceAnalysis.CENSUS).orElse(""),
            in.find(SurveillanceAnalysis.TALLY).orElse(""),
            groups.stream()
                .map(
                    group ->
                        new Chart.Periods.Series(
                            group.heading(),
                            group.population(),
                            group.table().stream()
                                .map(row -> row.marked(isComplete(row, in)))
                                .toList()))
                .toList()));
  }

  /** An edition of 0.1.0 does not say, and there it follows from the last day. */
  private boolean isComplete(PeriodCounts row, Presentation in) {
    return requireNonNullElse(
        row.complete(),
        in.get(SurveillanceAnalysis.PERIOD).endsBy(row.period(), requireNonNull(until)));
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    groups.stream()
        .filter(group -> !group.table().isEmpty())
        .forEach(group -> new SurveillanceMask(group, requireNonNull(until), mask, in).apply());
  }
}
