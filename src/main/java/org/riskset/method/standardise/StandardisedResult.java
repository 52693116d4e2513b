package org.riskset.method.standardise;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.contrast.Comparison;
import org.riskset.method.contrast.ComparisonChart;
import org.riskset.method.contrast.ComparisonTable;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Term;
import org.riskset.method.model.result.ModelResult;
import org.riskset.method.model.result.Prediction;
import org.riskset.result.Mask;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;

/**
 * A model's predictions. Standardised curves have the shape of those that {@code by} gives, but are
 * read out differently.
 */
record StandardisedResult<M extends AnalysisResult>(@JsonUnwrapped M predictions)
    implements AnalysisResult {
  @Override
  public List<? extends GroupResult> groups() {
    return predictions.groups();
  }

  private static List<Prediction.Row> curve(GroupResult group) {
    return group instanceof ModelResult.Group<?> own && own.fit() instanceof Prediction prediction
        ? prediction.table().stream().map(Prediction.Row.class::cast).toList()
        : List.of();
  }

  private List<Comparison> comparisons(Presentation in) {
    return Comparison.atTimes(in, in.axis(), groups(), StandardisedResult::curve);
  }

  private Stream<Message> values(Presentation in) {
    return new CurveReading(
            in,
            /* steps= */ true,
            groups().stream()
                .filter(group -> group.heading().shown())
                .map(
                    group ->
                        new CurveReading.Series(group.heading().levels(), curve(group), List.of()))
                .toList())
        .sentences();
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    return in.find(Standardisation.STANDARDISE)
        .map(
            name ->
                Stream.of(
                        values(in),
                        Comparison.sentences(comparisons(in), List.of()),
                        meaning(in, name))
                    .flatMap(part -> part))
        .orElseGet(() -> predictions.sentences(in));
  }

  private static Stream<Message> meaning(Presentation in, String name) {
    List<Message> others =
        Stream.concat(
                Term.variables(in.get(ModelData.TERMS)).stream(),
                in.get(CommonParameters.STRATA).stream())
            .distinct()
            .filter(variable -> !variable.equals(name))
            .map(variable -> Message.of("%s", in.labels().variable(variable)))
            .toList();
    return Stream.of(
        others.isEmpty()
            ? Message.of("The model has no other variable, so nothing is adjusted for.")
            : Message.of(
                "The curves are adjusted only for these variables: %s.",
                Message.list(others, others.size())));
  }

  @Override
  public Optional<Message> caption(Presentation in) {
    return in.find(Standardisation.STANDARDISE).isPresent()
        ? sentences(in).findFirst()
        : predictions.caption(in);
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return ComparisonChart.of(comparisons(in)).or(() -> predictions.chart(in));
  }

  @Override
  public Table printed(Table table, Presentation in) {
    return Contrasts.areIn(in)
        ? ComparisonTable.inPlaceOf(table, comparisons(in))
        : predictions.printed(table, in);
  }

  @Override
  public void headlines(Headlines out) {
    predictions.headlines(out);
    Comparison.headlines(out, comparisons(out.presentation()), List.of());
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    predictions.mask(mask, in);
  }
}
