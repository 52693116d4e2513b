package org.riskset.method.summary;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.Headline;
import org.riskset.result.Mask;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.Shown;
import org.riskset.stats.Estimate;

/**
 * Describes the selected patients: their outcomes, their covariates at entry, and their follow-up.
 */
record SummaryResult(
    List<Outcome> outcomes,
    @Nullable List<InGroup> byGroup,
    List<Level> categories,
    List<Quantity> numbers,
    FollowUp followUp,
    List<Stage> flow)
    implements AnalysisResult {
  static final TableSource CATEGORIES =
      TableSource.of(Message.of("Categories at entry"), SummaryResult::categories);

  record Spread(double min, double median, double mean, double max) {}

  record Outcome(
      String outcome,
      Count patients,
      @From("patients") @Shown(as = Shown.Style.PERCENT, without = "se") Estimate share,
      @From("patients") Spread time) {}

  /** An outcome among the {@code of} patients of a group. */
  record InGroup(String group, Count of, @JsonUnwrapped Outcome outcome) {}

  record Level(
      String covariate,
      @Shown(nullAs = "unknown") @Nullable String level,
      Count patients,
      @Shown(keysOnly = true) Map<String, Count> outcomes) {}

  record Quantity(
      String covariate,
      @Shown(nullAs = "all") @Nullable String outcome,
      Count patients,
      @From("patients") double median,
      @From("patients") double lowerQuartile,
      @From("patients") double upperQuartile) {}

  record FollowUp(double median, double personTime) {}

  record Stage(@Shown(as = Shown.Style.WORD) String step, Count patients) {}

  /** A level as a report prints it, with its share of all the patients. */
  record PrintedLevel(
      String covariate,
      @Shown(nullAs = "unknown") @Nullable String level,
      Count patients,
      @Shown(as = Shown.Style.PERCENT) double share,
      @Shown(keysOnly = true) Map<String, Count> outcomes) {}

  List<InGroup> inGroups() {
    return byGroup == null ? List.of() : byGroup;
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    Language language = in.language();
    return outcomes.stream()
        .filter(row -> !Double.isNaN(row.share().estimate()))
        .map(
            row ->
                Message.of(
                    "%s: %s (%s).",
                    row.outcome(),
                    language.percent(row.share().estimate()),
                    in.limits(
                        language.percent(row.share().lower()),
                        language.percent(row.share().upper()))));
  }

  @Override
  public void headlines(Headlines out) {
    out.add(
        Message.of("%s (%s)", out.word("personTime"), out.presentation().unit()),
        Headline.Kind.NUMBER,
        followUp,
        FollowUp::personTime);
    for (Outcome row : outcomes) {
      out.add(
          Message.of("%s (%s)", out.word("events"), row.outcome()),
          Headline.Kind.COUNT,
          row,
          Outcome::patients);
      out.add(
          Message.of("%s (%s)", out.word("share"), row.outcome()),
          Headline.Kind.SHARE,
          row.share(),
          Estimate::estimate);
    }
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return Chart.forest(
        "share",
        false,
        byGroup == null
            ? outcomes.stream().map(row -> line("", row))
            : byGroup.stream().map(row -> line(row.group(), row.outcome())));
  }

  private static Chart.Forest.Line line(String group, Outcome row) {
    return new Chart.Forest.Line(
        List.of(group, row.outcome()),
        row.share().estimate(),
        row.share().lower(),
        row.share().upper());
  }

  @Override
  public Table printed(Table table, Presentation in) {
    if (!table.name().equals(CATEGORIES.name())) {
      return table;
    }
    double all = in.answer().totals().patients().value();
    return Table.of(
        table.name(),
        table.title(),
        PrintedLevel.class,
        categories.stream()
            .map(
                row ->
                    new PrintedLevel(
                        row.covariate(),
                        row.level(),
                        row.patients(),
                        row.patients().value() / all,
                        row.outcomes()))
            .toList());
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    new SummaryMask(this, mask).apply();
  }
}
