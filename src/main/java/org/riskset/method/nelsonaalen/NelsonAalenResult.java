package org.riskset.method.nelsonaalen;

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
import org.riskset.method.curve.RoundTimes;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.Estimate;

/** A cumulative hazard for each group. */
record NelsonAalenResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  record Row(
      @JsonUnwrapped Curves.Single counts,
      @JsonUnwrapped Estimate value,
      @Shown(as = Shown.Style.PERCENT) double survival,
      double survivalLower,
      double survivalUpper)
      implements CurveRow.Counted {
    static Row of(Curves.Single counts, Estimate hazard) {
      return new Row(
          counts,
          hazard,
          Math.exp(-hazard.estimate()),
          Math.exp(-hazard.upper()),
          Math.exp(-hazard.lower()));
    }
  }

  record Group(
      @JsonUnwrapped GroupHeading heading,
      List<Row> table,
      List<Curves.Counts> numbersAtRisk,
      List<Curves.Counts> atTicks)
      implements CurveGroup {}

  @Override
  public Stream<Message> sentences(Presentation in) {
    return CurveReading.of(in, /* steps= */ true, groups).sentences();
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return CurveFindings.chartOfGroups(
        in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.RISING, groups);
  }

  @Override
  public Table printed(Table table, Presentation in) {
    return RoundTimes.printed(table, in, groups);
  }
}
