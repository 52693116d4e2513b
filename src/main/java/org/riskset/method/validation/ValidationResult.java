package org.riskset.method.validation;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.Headline;
import org.riskset.result.Mask;
import org.riskset.result.SmallCounts;
import org.riskset.result.TableSource;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.Estimate;
import org.riskset.stats.model.RiskScores;

/**
 * The scores of a model's predictions at some times.
 *
 * @param training those on whom the model was fitted, if some were held out
 * @param holdout those on whom it was scored, if they are others
 */
record ValidationResult(
    List<Row> table,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Shown(as = Shown.Style.FILES_ONLY)
        @Nullable Subset training,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Shown(as = Shown.Style.FILES_ONLY)
        @Nullable Subset holdout)
    implements AnalysisResult {
  static final TableSource SCORES = TableSource.of(Message.of("Scores"), ValidationResult::table);
  static final TableSource CALIBRATION =
      TableSource.of(Message.of("Calibration"), Row::calibration).inEach(ValidationResult::table);

  record Subset(Count patients, Count events) {
    static Subset of(long patients, long events) {
      return new Subset(Count.of(patients), Count.of(events));
    }
  }

  record Row(
      @Shown(as = Shown.Style.TIME, repeated = true) double time,
      double auc,
      double brier,
      double nullBrier,
      @Shown(as = Shown.Style.PERCENT, headed = "predicted risk") double predicted,
      @Shown(as = Shown.Style.PERCENT, headed = "observed risk") double observed,
      List<Bin> calibration) {
    static Row of(double time, RiskScores.Scores scores, List<Bin> bins) {
      return new Row(
          time,
          scores.auc(),
          scores.brier(),
          scores.nullBrier(),
          scores.predicted(),
          scores.observed(),
          bins);
    }

    static Row unscored(double time) {
      return new Row(time, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, List.of());
    }

    boolean isScored() {
      return !Double.isNaN(brier);
    }
  }

  record Bin(
      @Unmasked("It numbers the bins, and counts nobody.") int bin,
      Count patients,
      @From("patients") @Shown(as = Shown.Style.PERCENT, headed = "predicted risk")
          double predicted,
      @From("patients") @Shown(as = Shown.Style.PERCENT, headed = "observed risk") double observed,
      @From("patients") double observedLower,
      @From("patients") double observedUpper) {
    /**
     * A bin with no event has no limits: the formula's would claim that its risk is certainly 0.
     */
    static Bin of(RiskScores.Bin bin, Estimate observed) {
      boolean limits = observed.se() > 0;
      return new Bin(
          bin.number(),
          Count.of(bin.patients()),
          bin.predicted(),
          observed.estimate(),
          limits ? observed.lower() : Double.NaN,
          limits ? observed.upper() : Double.NaN);
    }
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    List<Chart.Calibration.AtTime> panels =
        table.stream()
            .filter(
                row -> row.calibration().stream().anyMatch(bin -> !Double.isNaN(bin.observed())))
            .map(
                row ->
                    new Chart.Calibration.AtTime(
                        "",
                        row.time(),
                        row.calibration().stream().map(ValidationResult::drawn).toList()))
            .toList();
    return panels.isEmpty()
        ? Optional.empty()
        : Optional.of(new Chart.Calibration(ValidationReading.scored(in), panels));
  }

  private static Chart.Calibration.Bin drawn(Bin bin) {
    return new Chart.Calibration.Bin(
        bin.predicted(), bin.observed(), bin.observedLower(), bin.observedUpper());
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    return new ValidationReading(in, this).sentences();
  }

  @Override
  public Optional<Message> caption(Presentation in) {
    return Optional.of(new ValidationReading(in, this).caption());
  }

  @Override
  public void headlines(Headlines out) {
    for (Row row : table.stream().limit(Headlines.MOST_ITEMS / 2).toList()) {
      String time = out.presentation().duration(row.time());
      out.add(Message.of("%s at %s", out.word("auc"), time), Headline.Kind.NUMBER, row, Row::auc);
      out.add(
          Message.of("%s at %s", out.word("brier"), time), Headline.Kind.NUMBER, row, Row::brier);
    }
  }

  /** The bins add up to the scored patients, and the two parts to the answer's totals. */
  @Override
  public void mask(Mask mask, Presentation in) {
    table.forEach(row -> maskBins(mask, row.calibration()));
    if (training != null && holdout != null) {
      mask.counts()
          .parts(List.of(mask.cell(training, Subset::events), mask.cell(holdout, Subset::events)));
    }
  }

  /** Subtraction gives the risk of all the hidden bins together, so they must not be few in all. */
  private static void maskBins(Mask mask, List<Bin> bins) {
    mask.counts().parts(bins.stream().map(bin -> mask.cell(bin, Bin::patients)).toList());
    double hidden = 0;
    for (Bin bin :
        bins.stream().sorted(Comparator.comparingDouble(own -> own.patients().value())).toList()) {
      SmallCounts.Cell cell = mask.cell(bin, Bin::patients);
      if (cell.isHidden() || mask.counts().isSmall(hidden)) {
        cell.hide();
        hidden += bin.patients().value();
      }
    }
  }
}
