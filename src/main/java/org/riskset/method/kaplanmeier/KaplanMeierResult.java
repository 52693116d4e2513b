package org.riskset.method.kaplanmeier;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveGroup;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupFigures;
import org.riskset.method.curve.RoundTimes;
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
      @JsonUnwrapped Curves.Single counts, @JsonUnwrapped Estimate value, double cumulativeHazard)
      implements CurveRow.Counted {}

  record Group(
      @JsonUnwrapped GroupHeading heading,
      @Shown(without = "probability") KaplanMeier.Quantile median,
      List<KaplanMeier.Quantile> quantiles,
      @Nullable Estimate restrictedMean,
      List<Row> table,
      List<Curves.Counts> numbersAtRisk,
      List<Curves.Counts> atTicks)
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

  @Override
  public Stream<Message> sentences(Presentation in) {
    List<Group> shown = groups.stream().filter(group -> group.heading().shown()).toList();
    return Stream.of(
            CurveReading.of(in, /* steps= */ true, shown).sentences(),
            GroupFigures.medians(in, shown.stream().map(group -> group.median(in)).toList()),
            restrictedMeans(in, shown))
        .flatMap(part -> part);
  }

  private static Stream<Message> restrictedMeans(Presentation in, List<Group> shown) {
    List<GroupFigures.Figure> means = new ArrayList<>();
    for (Group group : shown) {
      Estimate mean = group.restrictedMean();
      if (mean == null || Double.isNaN(mean.estimate())) {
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
        : Stream.of(
            GroupFigures.sentence(
                in,
                Message.of(
                    "Mean time free of the event up to %s",
                    in.duration(in.get(KaplanMeierAnalysis.HORIZON))),
                means));
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return CurveFindings.chartOfGroups(
        in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.FALLING, groups);
  }

  @Override
  public Table printed(Table table, Presentation in) {
    return RoundTimes.printed(table, in, groups);
  }
}
