package org.riskset.method.nelsonaalen;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.curve.GroupHeading;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.Estimate;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.NelsonAalen;

/** {@code nelson-aalen}. */
public final class NelsonAalenEntry {
  private static final Parameter<NelsonAalen.Variance> VARIANCE =
      Parameter.choice(
          "variance", NelsonAalen.Variance.AALEN, Message.of("The formula of the variance."));

  public static final Analysis ENTRY =
      new Analysis(
          "nelson-aalen",
          Message.of("Nelson-Aalen cumulative hazard"),
          List.of(Curves.TIMES, VARIANCE),
          List.of(Curves.TABLE, Curves.GROUPS),
          Set.of(),
          context ->
              Curves.counted(context, Curves.armsWithTables(context), arm -> curve(context, arm)));

  record Row(
      @JsonUnwrapped Curves.Single counts,
      @JsonUnwrapped Estimate hazard,
      double survival,
      double survivalLower,
      double survivalUpper) {
    Row(Curves.Single counts, Estimate hazard) {
      this(
          counts,
          hazard,
          Math.exp(-hazard.estimate()),
          Math.exp(-hazard.upper()),
          Math.exp(-hazard.lower()));
    }
  }

  private NelsonAalenEntry() {}

  private static Curves.Curve<Row> curve(AnalysisContext context, RiskTally.Arm arm) {
    StepCurve curve = NelsonAalen.of(arm.table(), context.get(VARIANCE), context.level());
    return new Curves.Curve<>(
        GroupHeading.of(arm),
        Curves.rows(
            context, arm.table(), counts -> new Row(counts.single(), curve.at(counts.time()))));
  }
}
