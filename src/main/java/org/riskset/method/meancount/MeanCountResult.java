package org.riskset.method.meancount;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.adjust.Weights;
import org.riskset.method.contrast.Comparison;
import org.riskset.method.contrast.ComparisonChart;
import org.riskset.method.contrast.ComparisonTable;
import org.riskset.method.contrast.Contrast;
import org.riskset.method.contrast.ContrastedRow;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveGroup;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.RoundTimes;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.stats.Estimate;

/** The mean number of events for each patient, over time, in each group. */
record MeanCountResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  record Row(
      @JsonUnwrapped Curves.Counts counts,
      @JsonUnwrapped Estimate value,
      @JsonUnwrapped @Nullable Contrast contrast)
      implements CurveRow.Counted, ContrastedRow {}

  record Group(
      @JsonUnwrapped GroupHeading heading,
      List<Row> table,
      List<Curves.Counts> numbersAtRisk,
      List<Curves.Counts> atTicks,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Weights weights)
      implements CurveGroup {
    @Override
    public Curve curve(Presentation in) {
      return new Curve(
          in.label(heading),
          CurveFindings.points(table),
          underAxis().stream().map(Curves.Counts::withCompeting).toList(),
          List.of());
    }
  }

  private List<Comparison> comparisons(Presentation in) {
    return Comparison.atTimes(in, in.axis(), groups, Group::table);
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    String competing = in.competing();
    return Stream.of(
            CurveReading.of(in, /* steps= */ true, groups).sentences(),
            Comparison.sentences(comparisons(in), List.of()),
            competing.isEmpty()
                ? Stream.<Message>empty()
                : Stream.of(
                    Message.of(
                        "Nobody has events after %s, so a mean is lower where that comes sooner.",
                        competing)))
        .flatMap(part -> part);
  }

  @Override
  public void headlines(Headlines out) {
    Comparison.headlines(out, comparisons(out.presentation()), List.of());
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return ComparisonChart.of(comparisons(in))
        .or(
            () ->
                CurveFindings.chartOfGroups(
                    in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.RISING, groups));
  }

  @Override
  public Table printed(Table table, Presentation in) {
    return table.name().equals(Curves.TABLE.name())
        ? ComparisonTable.inPlaceOf(RoundTimes.printed(table, in, groups), comparisons(in))
        : table;
  }
}
