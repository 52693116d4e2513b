package org.riskset.method.semicompeting;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.language.Rounded;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.RoundTimes;
import org.riskset.method.model.result.Prediction;
import org.riskset.result.Headline;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.chart.TimeTicks;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.Estimate;
import org.riskset.stats.model.SemiCompeting;

/**
 * How an event and death go together, and survival free of the event were death removed.
 *
 * @param resamples how many bootstrap fits gave the errors
 */
record SemiCompetingResult(
    Association association, List<Row> table, @Unmasked("It counts no patients.") int resamples)
    implements Prediction {
  static final String OF_PAIRS = "It counts pairs, and no patients.";

  /** Clayton's θ, which is 1 if the two times are independent. */
  record Association(
      @Shown(headed = "association") double estimate,
      @Shown(as = Shown.Style.FILES_ONLY) double se,
      double lower,
      double upper,
      @Unmasked(OF_PAIRS) long concordant,
      @Unmasked(OF_PAIRS) long discordant) {
    static Association of(SemiCompeting fit, double level) {
      Estimate theta = fit.association(level);
      return new Association(
          theta.estimate(),
          theta.se(),
          theta.lower(),
          theta.upper(),
          fit.concordant(),
          fit.discordant());
    }
  }

  /**
   * The curve at a time.
   *
   * @param free how many are followed and have had neither outcome
   * @param kaplanMeier the curve that censors at death, as if the two times were independent
   */
  record Row(
      @Shown(as = Shown.Style.TIME) double time,
      @JsonProperty("atRisk") @Unmasked(Curves.STEPS_SHOW_THEM) int free,
      @JsonUnwrapped Estimate value,
      @Shown(as = Shown.Style.PERCENT) double kaplanMeier)
      implements CurveRow {
    @Override
    public double atRisk() {
      return free;
    }

    Estimate naive() {
      return new Estimate(kaplanMeier, Double.NaN, Double.NaN, Double.NaN);
    }
  }

  private CurveReading reading(Presentation in) {
    return new CurveReading(in, true, List.of(new CurveReading.Series(Map.of(), table, List.of())));
  }

  private Optional<Row> rowAt(double time) {
    return table.stream().takeWhile(row -> row.time() <= time).reduce((earlier, later) -> later);
  }

  @Override
  public Stream<Message> otherSentences(Presentation in) {
    Optional<Message> naive =
        reading(in)
            .time()
            .flatMap(this::rowAt)
            .map(
                row ->
                    Message.of(
                        "Kaplan-Meier, which takes the two outcomes to be unrelated, gives %s.",
                        in.rounded(row.naive()).estimate()));
    return Stream.concat(naive.stream(), inGroup(in));
  }

  @Override
  public Stream<Message> inGroup(Presentation in) {

    return Stream.of(
        Message.of(
            "Association: the hazard of %s after %s is %s times that of patients still free of it, where 1 means no association.",
            in.competing(),
            in.event(),
            in.withLimits(
                Rounded.ratio(
                    in.language(),
                    association.estimate(),
                    association.lower(),
                    association.upper()))));
  }

  @Override
  public Stream<Message> provisos(Presentation in) {
    return Stream.of(
        Message.of(
            "The model (Clayton's copula) assumes that the association is the same at all times, even after %s, where no data can check it.",
            in.competing()),
        Message.of(
            "Its curve is hypothetical, as if %s could not come first, and may rise by chance. For the share of patients who really have the event, use cumulative incidence.",
            in.competing()));
  }

  @Override
  public void headlines(Headlines out) {
    Prediction.super.headlines(out);
    out.add(Message.of("Association"), Headline.Kind.NUMBER, association, Association::estimate);
  }

  @Override
  public Table printed(Table whole, Presentation in) {
    if (!whole.name().equals(TABLE.name()) || !RoundTimes.shortens(table.size(), in)) {
      return whole;
    }
    return Table.of(
        whole.name(),
        whole.title(),
        Printed.class,
        TimeTicks.upTo(
                0, table.get(table.size() - 1).time(), Words.of(in.get(CommonParameters.UNIT)))
            .stream()
            .flatMap(
                time ->
                    rowAt(time)
                        .map(row -> new Printed(time, row.value(), row.kaplanMeier()))
                        .stream())
            .toList());
  }

  /** Both curves at a round time. */
  record Printed(
      @Shown(as = Shown.Style.TIME) double time,
      @JsonUnwrapped Estimate value,
      @Shown(as = Shown.Style.PERCENT) double kaplanMeier) {}

  @Override
  public Optional<Chart> chart(Presentation in) {
    if (table.isEmpty()) {
      return Optional.empty();
    }
    List<Curve> curves =
        List.of(
            Curve.of(
                in.language().say(Message.of("Allowing for the association")),
                CurveFindings.points(table)),
            Curve.of(
                in.language().word("kaplanMeier"),
                table.stream().map(row -> Curve.Point.at(row.time(), row.naive(), 0)).toList()));
    return Optional.of(
        new Chart.Curves(
            Chart.Curves.Shape.STEPS,
            Chart.Curves.Direction.FALLING,
            in.find(Curves.TIMES).isPresent(),
            curves));
  }
}
