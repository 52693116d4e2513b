package org.riskset.method.hazard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveGroup;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.curve.Curves;
import org.riskset.result.GroupHeading;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.stats.Estimate;

/** A smoothed hazard for each group. */
record HazardResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  record Row(@JsonUnwrapped Curves.Single counts, @JsonUnwrapped Estimate value)
      implements CurveRow.Counted {}

  record Group(@JsonUnwrapped GroupHeading heading, double bandwidth, List<Row> table)
      implements CurveGroup {}

  @Override
  public Stream<Message> sentences(Presentation in) {
    return CurveReading.of(in, /* steps= */ false, groups).sentences();
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return CurveFindings.chartOfGroups(
        in, Chart.Curves.Shape.SMOOTH, Chart.Curves.Direction.RISING, groups);
  }
}
