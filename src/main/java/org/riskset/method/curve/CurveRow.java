package org.riskset.method.curve;

import org.riskset.result.chart.Curve;
import org.riskset.stats.Estimate;

/** A row of a curve's table. */
public interface CurveRow {
  double time();

  Estimate value();

  /** How many are at risk, or NaN if the row does not count them. */
  default double atRisk() {
    return Double.NaN;
  }

  /**
   * How many left with no outcome since the row before, or NaN if the row is not of an incidence.
   */
  default double unresolved() {
    return Double.NaN;
  }

  default Curve.Point point() {
    return Curve.Point.at(time(), value(), 0);
  }

  /** Those at risk at a time, and those censored since the row before. */
  interface RiskCounts {
    double time();

    int atRisk();

    int censored();
  }

  /** A row that also counts the patients. */
  interface Counted extends CurveRow {
    RiskCounts counts();

    @Override
    default double time() {
      return counts().time();
    }

    @Override
    default double atRisk() {
      return counts().atRisk();
    }

    @Override
    default Curve.Point point() {
      return Curve.Point.at(time(), value(), counts().censored());
    }
  }
}
