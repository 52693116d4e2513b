package org.riskset.method.cure;

import java.util.List;
import java.util.Optional;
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
