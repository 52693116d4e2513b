package org.riskset.method.cure;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.model.result.Prediction;
import org.riskset.result.Headline;
import org.riskset.result.chart.Chart;

/** Survival at one value of a covariate. Its last value is the probability of cure. */
record BeranResult(double bandwidth, double cureProbability, List<CureResult.SurvivalRow> table)
    implements Prediction {
  @Override
  public Stream<Message> otherSentences(Presentation in) {
    String covariate = in.get(CureChecks.COVARIATE);
    return Stream.of(
        Message.of(
            "%s: %s.", Message.of("Probability of cure"), in.language().percent(cureProbability)),
        Message.of(
            "The curve is for %s near %s.",
            in.labels().variable(covariate), in.labels().amount(covariate, in.get(CureChecks.AT))));
  }

  @Override
  public void headlines(Headlines out) {
    CurveFindings.addValues(out, table);
    out.add(
        Message.of("Probability of cure"), Headline.Kind.SHARE, this, BeranResult::cureProbability);
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return CurveFindings.chart(in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.FALLING, table);
  }
}
