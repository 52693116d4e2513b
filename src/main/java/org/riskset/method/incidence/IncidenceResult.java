package org.riskset.method.incidence;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.CommonParameters;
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
import org.riskset.result.TableSource;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.Estimate;

/** The cumulative incidence of the event in each group, and that of each competing outcome. */
record IncidenceResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  static final TableSource COMPETING =
      TableSource.of(Message.of("Competing outcomes"), Group::competing)
          .then(Cause::table)
          .inEach(IncidenceResult::groups);

  /** The incidence at a time. {@code naive} is 1 minus the Kaplan-Meier curve. */
  record Row(
      @JsonUnwrapped Curves.Counts counts,
      @JsonUnwrapped Estimate value,
      @Shown(as = Shown.Style.PERCENT) double naive,
      @JsonUnwrapped @Nullable Contrast contrast)
      implements CurveRow.Counted, ContrastedRow {
    @Override
    public double unresolved() {
      return counts.censored();
    }
  }

  record Cause(@Shown(as = Shown.Style.OUTCOME, repeated = true) String outcome, List<Row> table) {}

  record Group(
      @JsonUnwrapped GroupHeading heading,
      List<Row> table,
      List<Cause> competing,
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
          competing.stream()
              .map(
                  cause ->
                      new Curve.Competing(
                          in.reshaping().state(cause.outcome()),
                          CurveFindings.points(cause.table())))
              .toList());
    }
  }

  private List<Comparison> ofEvent(Presentation in) {
    return Comparison.atTimes(in, in.axis(), groups, Group::table);
  }

  private List<Comparison> ofCompeting(Presentation in) {
    List<String> outcomes = in.answer().items(CommonParameters.COMPETING);
    return IntStream.range(0, outcomes.size())
        .mapToObj(
            i ->
                Comparison.atTimes(
                    in,
                    in.axis() + ": " + in.reshaping().state(outcomes.get(i)),
                    groups,
                    group -> group.competing().get(i).table()))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void headlines(Headlines out) {
    Comparison.headlines(out, ofEvent(out.presentation()), List.of());
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    CurveReading reading = CurveReading.of(in, /* steps= */ true, groups);
    return Stream.of(
            reading.sentences(),
            Comparison.sentences(ofEvent(in), List.of()),
            competing(in, reading))
        .flatMap(part -> part);
  }

  /** Without groups, each competing outcome is read at the same time as the event. */
  private Stream<Message> competing(Presentation in, CurveReading reading) {
    if (groups.size() != 1 || !groups.get(0).heading().levels().isEmpty()) {
      String competing = in.competing();
      return competing.isEmpty()
          ? Stream.empty()
          : Stream.of(Message.of("Competing: %s.", competing));
    }
    Optional<Double> time = reading.time();
    return groups.get(0).competing().stream()
        .flatMap(
            cause ->
                time
                    .flatMap(at -> reading.valueAt(cause.table(), at))
                    .map(
                        value ->
                            Message.of(
                                "%s came first, by the same time, in %s.",
                                in.reshaping().state(cause.outcome()),
                                in.withLimits(in.rounded(value))))
                    .stream());
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return ComparisonChart.of(ofEvent(in))
        .or(
            () ->
                CurveFindings.chartOfGroups(
                    in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.RISING, groups));
  }

  @Override
  public Table printed(Table table, Presentation in) {
    if (table.name().equals(Curves.GROUPS.name())) {
      return table;
    }
    return ComparisonTable.inPlaceOf(
        shortened(table, in),
        table.name().equals(COMPETING.name()) ? ofCompeting(in) : ofEvent(in));
  }

  private Table shortened(Table table, Presentation in) {
    return table.name().equals(COMPETING.name())
        ? RoundTimes.shortened(
            table,
            in,
            groups.stream()
                .flatMap(
                    group ->
                        group.competing().stream()
                            .flatMap(
                                cause -> RoundTimes.rows(group, cause.outcome(), cause.table()))))
        : RoundTimes.printed(table, in, groups);
  }
}
