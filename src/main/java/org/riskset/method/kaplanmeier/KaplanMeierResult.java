package org.riskset.method.kaplanmeier;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.adjust.Weights;
import org.riskset.method.contrast.Comparison;
import org.riskset.method.contrast.ComparisonChart;
import org.riskset.method.contrast.ComparisonTable;
import org.riskset.method.contrast.Contrast;
import org.riskset.method.contrast.Contrasted;
import org.riskset.method.contrast.ContrastedRow;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveGroup;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupFigures;
import org.riskset.method.curve.RoundTimes;
import org.riskset.method.truncation.Limits;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.Estimate;
import org.riskset.stats.curve.KaplanMeier;

/** A survival curve for each group. */
record KaplanMeierResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  record Row(
      @JsonUnwrapped Curves.Single counts,
      @JsonUnwrapped Estimate value,
      double cumulativeHazard,
      @JsonUnwrapped @Nullable Contrast contrast)
      implements CurveRow.Counted, ContrastedRow {}

  record Group(
      @JsonUnwrapped GroupHeading heading,
      @Shown(without = "probability") KaplanMeier.Quantile median,
      List<KaplanMeier.Quantile> quantiles,
      @Nullable Contrasted restrictedMean,
      List<Row> table,
      List<Curves.Counts> numbersAtRisk,
      List<Curves.Counts> atTicks,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Weights weights,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Shown(as = Shown.Style.TIME)
          @Nullable Double longestLimit)
      implements CurveGroup {

    GroupFigures.Figure median(Presentation in) {
      return GroupFigures.median(
          in, heading.levels(), median.estimate(), median.lower(), median.upper());
    }

    @Override
    public void headlines(Headlines out) {
      CurveFindings.addValues(out, table);
      CurveFindings.addMedian(out, median, KaplanMeier.Quantile::estimate);
    }
  }

  private List<Comparison> atTimes(Presentation in) {
    return Comparison.atTimes(in, in.axis(), groups, Group::table);
  }

  private List<Comparison> means(Presentation in) {
    return in.find(KaplanMeierAnalysis.HORIZON).isEmpty()
        ? List.of()
        : Comparison.ofMeans(in, nameOfMean(in), groups, Group::restrictedMean);
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    List<Group> shown = groups.stream().filter(group -> group.heading().shown()).toList();
    return Stream.of(
            CurveReading.of(in, /* steps= */ true, shown).sentences(),
            GroupFigures.medians(in, shown.stream().map(group -> group.median(in)).toList()),
            restrictedMeans(in, shown),
            longestLimits(in, shown),
            Comparison.sentences(atTimes(in), means(in)))
        .flatMap(part -> part);
  }

  @Override
  public Stream<Message> provisos(Presentation in) {
    return Limits.provisos(in);
  }

  private static Stream<Message> longestLimits(Presentation in, List<Group> shown) {
    Map<GroupHeading, Double> limits = new LinkedHashMap<>();
    shown.forEach(
        group ->
            Optional.ofNullable(group.longestLimit())
                .ifPresent(limit -> limits.put(group.heading(), limit)));
    return Limits.sentences(in, limits);
  }

  private static Stream<Message> restrictedMeans(Presentation in, List<Group> shown) {
    List<GroupFigures.Figure> means = new ArrayList<>();
    for (Group group : shown) {
      Estimate mean =
          group.restrictedMean() == null ? Estimate.NONE : group.restrictedMean().value();
      if (Double.isNaN(mean.estimate())) {
        return Stream.empty();
      }
      means.add(
          new GroupFigures.Figure(
              group.heading().levels(),
              mean.estimate(),
              Rounded.number(in.language(), mean.estimate(), mean.lower(), mean.upper())));
    }
    return means.isEmpty()
        ? Stream.empty()
        : Stream.of(GroupFigures.sentence(in, nameOfMean(in), means));
  }

  private static Message nameOfMean(Presentation in) {
    String horizon = in.duration(in.get(KaplanMeierAnalysis.HORIZON));
    return in.markedIfAdjusted(
        in.find(CommonParameters.LANDMARK).isPresent()
            ? Message.of("Mean time free of the event from the landmark up to %s", horizon)
            : Message.of("Mean time free of the event up to %s", horizon));
  }

  @Override
  public void headlines(Headlines out) {
    Comparison.headlines(out, atTimes(out.presentation()), means(out.presentation()));
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return ComparisonChart.of(atTimes(in))
        .or(
            () ->
                CurveFindings.chartOfGroups(
                    in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.FALLING, groups));
  }

  @Override
  public Table printed(Table table, Presentation in) {
    if (table.name().equals(Curves.GROUPS.name())) {
      return ComparisonTable.inPlaceOf(table, means(in));
    }
    return table.name().equals(Curves.TABLE.name())
        ? ComparisonTable.inPlaceOf(RoundTimes.printed(table, in, groups), atTimes(in))
        : table;
  }
}
