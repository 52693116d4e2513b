package org.riskset.method.model.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.method.model.ratiocurve.RatiosOverTime;
import org.riskset.method.model.ratiocurve.SplineRatios;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;

/** Puts a model's curves of ratios into words and panels, with the labels of its other effects. */
record CurvedEffects(Presentation in, Ratios model) {
  private Stream<SplineRatios> splines() {
    return model.curves().splines().stream().filter(SplineRatios::hasRatios);
  }

  private Stream<RatiosOverTime> overTime() {
    return model.curves().overTime().stream().filter(RatiosOverTime::hasRatios);
  }

  private String measure(SplineRatios spline) {
    return model.coefficients().stream()
        .filter(row -> row.part().equals(spline.part()))
        .map(row -> in.language().word(row.measure(in)))
        .findFirst()
        .orElseThrow();
  }

  private Effect effect(RatiosOverTime curve) {
    return Effect.ofColumn(in, curve.term(), model.coding());
  }

  /** A sentence for each curve whose ratios no coefficient gives. */
  List<Message> ratios() {
    return Stream.concat(
            splines().map(spline -> spline.sentence(in, measure(spline))),
            overTime()
                .filter(RatiosOverTime::followsLogarithm)
                .map(
                    curve -> curve.sentence(in, effect(curve).comparison(), effect(curve).power())))
        .toList();
  }

  Stream<Message> sentences() {
    List<Message> ratios = ratios();
    Stream<Message> more =
        ratios.size() > Ratios.MOST_READ
            ? Stream.of(
                Message.of("More curves in the tables: %s.", ratios.size() - Ratios.MOST_READ))
            : Stream.empty();
    Stream<Message> assumed =
        overTime().anyMatch(RatiosOverTime::followsLogarithm)
            ? Stream.of(
                Message.of(
                    "The model lets a ratio only rise or only fall, along the logarithm of time. Periods can show other shapes."))
            : Stream.empty();
    return Stream.of(
            ratios.stream().limit(Ratios.MOST_READ),
            splines().limit(Ratios.MOST_READ).flatMap(spline -> spline.tests(in)),
            assumed,
            more)
        .flatMap(part -> part);
  }

  /** Whether a spline, named by its first column's row, has a curve. */
  boolean hasCurve(Ratios.Row row) {
    return splines()
        .anyMatch(
            spline ->
                spline.part().equals(row.part())
                    && row.coefficient().term().startsWith(spline.term()));
  }

  void headlines(Headlines out) {
    splines().limit(Headlines.MOST_ITEMS / 2).forEach(spline -> spline.headlines(out));
    overTime()
        .filter(RatiosOverTime::followsLogarithm)
        .limit(Headlines.MOST_ITEMS / 3)
        .forEach(
            curve -> curve.headlines(out, Effect.ofColumn(in, curve.term(), List.of()).label()));
  }

  /** The table over time, for the same differences as the coefficients are printed for. */
  Table printedOverTime(Table raw) {
    Language language = in.language();
    return Table.written(
        raw.name(),
        raw.title(),
        List.of(
            language.word("term"),
            language.word("time") + " (" + in.unit() + ")",
            language.word(in.ratioWord()),
            language.say(in.limitsHeading())),
        2,
        overTime()
            .flatMap(curve -> curve.printed(in, effect(curve).comparison(), effect(curve).power()))
            .toList());
  }

  /** The curves above the forest plot of the other terms, or that alone. */
  Optional<Chart> chart(Optional<Chart> others) {
    List<Chart.Bands.Band> panels =
        Stream.concat(
                splines().map(spline -> spline.panel(in, measure(spline))),
                overTime()
                    .map(
                        curve ->
                            curve.panel(in, effect(curve).comparison(), effect(curve).power())))
            .toList();
    return panels.isEmpty()
        ? others
        : Optional.of(new Chart.Bands(panels, (Chart.Forest) others.orElse(null)));
  }
}
