package org.riskset.method.model.ratiocurve;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Optional;
import org.riskset.analysis.label.TimedColumn;
import org.riskset.base.Message;
import org.riskset.result.TableSource;

/** A model's ratios that are curves. Each list is absent from an answer that has none. */
public record RatioCurves(
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<SplineRatios> splines,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<RatiosOverTime> overTime) {
  public static final RatioCurves NONE = new RatioCurves(List.of(), List.of());

  public static final TableSource OVER_TIME =
      TableSource.of(Message.of("Ratios over time"), RatioCurves::overTime)
          .then(RatiosOverTime::table);

  private static final TableSource SPLINES =
      TableSource.of(Message.of("Ratios along the splines"), RatioCurves::splines);

  public static final List<TableSource> TABLES =
      List.of(
          OVER_TIME,
          new TableSource("nonlinearity", Message.of("Tests of the splines"), SPLINES.path()),
          SPLINES.then(SplineRatios::table));

  public static RatioCurves of(List<SplineRatios> splines) {
    return new RatioCurves(splines, List.of());
  }

  /** Whether a column of the design has an effect that changes with time. */
  public boolean varies(String column) {
    return overTime.stream().anyMatch(curve -> curve.term().equals(column));
  }

  /** Reads a coefficient's name as a period or a slope of such a column, if it is one. */
  public Optional<TimedColumn> timed(String coefficient) {
    return TimedColumn.of(coefficient).filter(timed -> varies(timed.column()));
  }
}
