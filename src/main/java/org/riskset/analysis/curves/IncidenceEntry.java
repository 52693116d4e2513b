package org.riskset.analysis.curves;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Study;
import org.riskset.analysis.Table;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Endpoint;
import org.riskset.cohort.Message;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.CumulativeIncidence;
import org.riskset.stats.curve.KaplanMeier;

/** {@code cumulative-incidence}. */
public final class IncidenceEntry {
  public static final Analysis ENTRY =
      new Analysis(
          "cumulative-incidence",
          Message.of("Cumulative incidence"),
          List.of(Curves.TIMES),
          List.of(
              Curves.TABLE,
              Curves.GROUPS,
              new Table.Source("groups/competing/table", Message.of("Competing outcomes"))),
          Set.of(),
          IncidenceEntry::run);

  record Row(
      @JsonUnwrapped Curves.Counts counts, @JsonUnwrapped Estimate incidence, double naive) {}

  record Cause(String outcome, List<Row> table) {}

  record Curve(@JsonUnwrapped Heading heading, List<Row> table, List<Cause> competing) {}

  private IncidenceEntry() {}

  private static Object run(Study study) {
    Curves.refuseRecurrent(study);
    return Curves.counted(study, Curves.armsWithTables(study), arm -> curve(study, arm));
  }

  private static Curve curve(Study study, RiskTally.Arm arm) {
    if (arm.table().isExhaustedEarly()) {
      Curves.warnOfEmptyRiskSet(study, arm);
    }
    List<String> outcomes =
        Endpoint.names(study.definition(), study.selection().endpoint().competing());
    return new Curve(
        Heading.of(arm),
        rows(study, arm.table()),
        IntStream.range(0, outcomes.size())
            .mapToObj(i -> new Cause(outcomes.get(i), rows(study, arm.table().ofCause(i + 1))))
            .toList());
  }

  private static List<Row> rows(Study study, RiskTable table) {
    StepCurve incidence = CumulativeIncidence.of(table, 0, study.level());
    StepCurve survival = KaplanMeier.of(table).curve();
    return Curves.rows(
        study,
        table,
        counts -> {
          Estimate estimate = incidence.at(counts.time());
          double naive = 1 - survival.before(Math.nextUp(counts.time())).estimate();
          return new Row(counts, estimate, Double.isNaN(estimate.estimate()) ? Double.NaN : naive);
        });
  }
}
