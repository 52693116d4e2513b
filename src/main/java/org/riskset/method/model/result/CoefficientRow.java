package org.riskset.method.model.result;

import org.riskset.result.TermRow;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.Normal;
import org.riskset.stats.model.Coefficient;

/** A coefficient, with exp(estimate) and that ratio's limits. */
public record CoefficientRow(
    @KeptWhenWithheld @Shown(as = Shown.Style.TERM) String term,
    double estimate,
    double se,
    double z,
    double p,
    double ratio,
    double lower,
    double upper)
    implements TermRow, Ratios.Row {

  public static CoefficientRow of(Coefficient c, double level) {
    double margin = Normal.critical(level) * c.se();
    return new CoefficientRow(
        c.name(),
        c.estimate(),
        c.se(),
        c.z(),
        c.p(),
        Math.exp(c.estimate()),
        Math.exp(c.estimate() - margin),
        Math.exp(c.estimate() + margin));
  }

  @Override
  public CoefficientRow coefficient() {
    return this;
  }

  /** Whether it is an effect of a term, and not an intercept or a scale. */
  boolean comparesPatients() {
    return !term.equals("(intercept)") && !term.startsWith("log(scale)");
  }
}
