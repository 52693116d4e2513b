package org.riskset.method.summary;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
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

  static final TableSource NUMBERS =
      TableSource.of(Message.of("Numbers at entry"), SummaryResult::numbers);

  private static final int MOST_READ = 8;

  record Spread(double min, double median, double mean, double max) {}

  record Outcome(
      @Shown(as = Shown.Style.OUTCOME) String outcome,
      Count patients,
      @From("patients") @Shown(as = Shown.Style.PERCENT, without = "se") Estimate share,
      @From("patients") Spread time) {}

  /** An outcome among the {@code of} patients of a group. */
  record InGroup(
      @Shown(as = Shown.Style.GROUP) String group, Count of, @JsonUnwrapped Outcome outcome) {}

  record Level(
      @Shown(as = Shown.Style.VARIABLE) String covariate,
      @Shown(as = Shown.Style.LEVEL, nullAs = "unknown") @Nullable String level,
      Count patients,
      @Shown(keysOnly = true) Map<String, Count> outcomes) {}

  record Quantity(
      @Shown(as = Shown.Style.VARIABLE) String covariate,
      @Shown(as = Shown.Style.OUTCOME, nullAs = "all") @Nullable String outcome,
      Count patients,
      @From("patients") double median,
      @From("patients") double lowerQuartile,
      @From("patients") double upperQuartile) {}

  record FollowUp(double median, double personTime) {}

  record Stage(@Shown(as = Shown.Style.WORD) String step, Count patients) {}

  /** A level as a report prints it, with its share of all the patients. */
  record PrintedLevel(
      @Shown(as = Shown.Style.VARIABLE) String covariate,
      @Shown(as = Shown.Style.LEVEL, nullAs = "unknown") @Nullable String level,
      Count patients,
      @Shown(as = Shown.Style.PERCENT) double share,
      @Shown(keysOnly = true) Map<String, Count> outcomes) {}

  List<InGroup> inGroups() {
    return byGroup == null ? List.of() : byGroup;
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    List<Message> sentences = new ArrayList<>();
    outcomes.stream().limit(MOST_READ).forEach(row -> sentences.add(sentence(in, row)));
    if (outcomes.size() > MOST_READ) {
      sentences.add(Message.of("More outcomes in the table: %s.", outcomes.size() - MOST_READ));
    }
    if (!inGroups().isEmpty()) {
      sentences.add(Message.of("The table has the outcomes in each group."));
    }
    if (!Double.isNaN(followUp.median())) {
      sentences.add(
          Message.of("Median follow-up: %s %s.", in.number(followUp.median()), in.unit()));
    }
    return sentences.stream();
  }

  @Override
  public Optional<Message> caption(Presentation in) {
    List<Message> shares =
        outcomes.stream()
            .filter(row -> !Double.isNaN(row.share().estimate()))
            .limit(3)
            .map(
                row ->
                    Message.of(
                        "%s %s", in.labels().outcome(row.outcome()), share(in, row).estimate()))
            .toList();
    return shares.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Message.of(
                "Share of patients with each outcome: %s.", Message.list(shares, outcomes.size())));
  }

  private static Message sentence(Presentation in, Outcome row) {
    String outcome = in.labels().outcome(row.outcome());
    if (row.patients().withheld()) {
      return Message.of("%s: withheld.", outcome);
    }
    String patients = in.number(row.patients().value());
    return Double.isNaN(row.share().estimate())
        ? Message.of("%s: %s.", outcome, patients)
        : Message.of(
            "%s: %s, or %s of the patients.", outcome, patients, in.withLimits(share(in, row)));
  }

  private static Rounded share(Presentation in, Outcome row) {
    return Rounded.percent(
        in.language(), row.share().estimate(), row.share().lower(), row.share().upper());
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
          Message.of(
              "%s (%s)", out.word("events"), out.presentation().labels().outcome(row.outcome())),
          Headline.Kind.COUNT,
          row,
          Outcome::patients);
      out.add(
          Message.of(
              "%s (%s)", out.word("share"), out.presentation().labels().outcome(row.outcome())),
          Headline.Kind.SHARE,
          row.share(),
          Estimate::estimate);
    }
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return new SummaryFlow(this, in).chart();
  }

  @Override
  public Table printed(Table table, Presentation in) {
    boolean later = in.reshaping().leavesOut();
    if (later && table.name().equals(NUMBERS.name())) {
      return new Table(
          table.name(),
          Message.of("Numbers at the start of the time that counts"),
          table.columns(),
          table.rows());
    }
    if (!table.name().equals(CATEGORIES.name())) {
      return table;
    }
    double all = in.answer().totals().patients().value();
    return Table.of(
        table.name(),
        later ? Message.of("Categories at the start of the time that counts") : table.title(),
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
