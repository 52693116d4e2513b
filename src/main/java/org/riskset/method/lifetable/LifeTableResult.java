package org.riskset.method.lifetable;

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
import org.riskset.result.chart.Curve;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.Estimate;
import org.riskset.stats.curve.LifeTable;

/** A life table for each group. */
record LifeTableResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  /** An interval, with the survival to its end. */
  record Row(
      @Shown(as = Shown.Style.TIME) double start,
      @Shown(as = Shown.Style.TIME) double end,
      @Unmasked(Curves.STEPS_SHOW_THEM) int entered,
      @Unmasked(Curves.STEPS_SHOW_THEM) int joined,
      @Unmasked(Curves.STEPS_SHOW_THEM) int events,
      @Unmasked(Curves.STEPS_SHOW_THEM) int withdrawn,
      double effective,
      @Shown(as = Shown.Style.PERCENT) double risk,
      double hazard,
      @JsonUnwrapped Estimate value)
      implements CurveRow {
    static Row of(LifeTable.Row row, double start, double end) {
      return new Row(
          start,
          end,
          row.entered(),
          row.joined(),
          row.events(),
          row.withdrawn(),
          row.effective(),
          row.risk(),
          row.hazard(),
          row.survival());
    }

    @Override
    public double time() {
      return end;
    }

    @Override
    public double atRisk() {
      return (double) entered + joined;
    }

    @Override
    public Curve.Point point() {
      return new Curve.Point(start, end, value, 0);
    }
  }

  record Group(@JsonUnwrapped GroupHeading heading, List<Row> table) implements CurveGroup {
    /** Its intervals may end before the last event. */
    @Override
    public boolean listsEachEvent() {
      return false;
    }
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    return CurveReading.of(in, /* steps= */ false, groups).sentences();
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return CurveFindings.chartOfGroups(
        in, Chart.Curves.Shape.INTERVALS, Chart.Curves.Direction.FALLING, groups);
  }
}
