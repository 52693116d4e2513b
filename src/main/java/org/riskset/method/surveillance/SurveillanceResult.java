package org.riskset.method.surveillance;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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
import org.riskset.result.shape.Count;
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
    private Optional<PeriodCounts> latest() {
      return table.stream().reduce((earlier, later) -> later);
    }

    @Override
    public Stream<Message> sentences(Presentation in) {
      return latest().stream().map(row -> sentence(in, row));
    }

    @Override
    public void headlines(Headlines out) {
      if (table.isEmpty()) {
        return;
      }
      out.add(Message.of("Entries so far"), Headline.Kind.COUNT, heading, GroupHeading::patients);
      if (heading.label().isEmpty()) {
        out.add(out.events(), Headline.Kind.COUNT, heading, GroupHeading::events);
        // The last edition's last period, which may have grown since.
        Optional<LocalDate> printed =
            ((SurveillanceResult) out.previousResult())
                .groups.stream().findFirst().flatMap(Group::latest).map(PeriodCounts::period);
        table.stream()
            .filter(row -> printed.equals(Optional.of(row.period())))
            .forEach(
                row ->
                    out.add(
                        Message.of("Entries in the period from %s", row.period()),
                        Headline.Kind.COUNT,
                        row,
                        PeriodCounts::entries));
      }
      out.add(
          Message.of("Latest incidence per 100,000"),
          Headline.Kind.NUMBER,
          latest().orElseThrow(),
          PeriodCounts::incidence);
    }
  }

  private static Message sentence(Presentation in, PeriodCounts row) {
    if (!row.census().isEmpty()) {
      return Message.of("Latest census: %s.", listed(in, row.census()));
    }
    if (!row.tally().isEmpty()) {
      return Message.of("Recorded since %s: %s.", row.period(), listed(in, row.tally()));
    }
    String entries = in.number(row.entries().value());
    return Double.isNaN(row.incidence())
        ? Message.of(
            "Entries since %s: %s. Under follow-up: %s.",
            row.period(), entries, in.number(row.underFollowUp().value()))
        : Message.of(
            "Entries since %s: %s. Incidence over %s days: %s per 100,000.",
            row.period(),
            entries,
            in.number(in.get(SurveillanceAnalysis.WINDOW).doubleValue()),
            in.number(row.incidence()));
  }

  private static String listed(Presentation in, Map<String, Count> levels) {
    return levels.entrySet().stream()
        .map(level -> level.getKey() + " " + in.number(level.getValue().value()))
        .collect(Collectors.joining("; "));
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    if (until == null || groups.stream().allMatch(group -> group.table().isEmpty())) {
      return Optional.empty();
    }
    return Optional.of(
        new Chart.Periods(
            until,
            Words.of(in.get(SurveillanceAnalysis.PERIOD)),
            in.get(SurveillanceAnalysis.WINDOW),
            in.get(SurveillanceAnalysis.THRESHOLDS),
            in.find(SurveillanceAnalysis.TALLY).orElse(""),
            groups.stream()
                .map(
                    group ->
                        new Chart.Periods.Series(
                            group.heading(), group.population(), group.table()))
                .toList()));
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    groups.stream()
        .filter(group -> !group.table().isEmpty())
        .forEach(group -> new SurveillanceMask(group, requireNonNull(until), mask, in).apply());
  }
}
