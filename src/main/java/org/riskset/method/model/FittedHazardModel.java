package org.riskset.method.model;

import java.util.List;
import org.riskset.analysis.AnalysisContext;
import org.riskset.method.model.ratiocurve.SplineRatios;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.HazardFit;
import org.riskset.stats.model.HazardModel;

/** A proportional hazards model, with what it was fitted on. */
public record FittedHazardModel<M extends HazardModel>(
    M model, ModelData data, List<Term> terms, Design design, SurvivalRows rows) {
  /** Fits a model for a request, on each patient's own rows if they are asked for. */
  @FunctionalInterface
  public interface Fitter {
    FittedHazardModel<?> fit(AnalysisContext context, boolean byPatient);
  }

  /** Lists the coefficients, warns of any problem with them, and keeps them as starting values. */
  public List<CoefficientRow> report(AnalysisContext context) {
    return report(context, model);
  }

  /** Does so for a fit that extends this model, whose own estimates stay the starting values. */
  public List<CoefficientRow> report(AnalysisContext context, HazardFit fit) {
    context.remember("hazard", model.coefficients());
    Models.warnOfFit(context, fit.converged(), fit.degreesOfFreedom());
    return Models.rows(context, design, fit.coefficients());
  }

  /** The ratios of its splines, in this model or in a fit that extends it. */
  public List<SplineRatios> splines(HazardFit fit) {
    return data.splines.ratios("", terms, fit::slopes);
  }

  /** The same data with another fit. */
  public FittedHazardModel<M> with(M other) {
    return new FittedHazardModel<>(other, data, terms, design, rows);
  }

  /** Refuses a fit that did not converge or has an infinite coefficient. */
  public FittedHazardModel<M> regular(AnalysisContext context) {
    var unused = report(context);
    Models.requireRegular(model.isRegular());
    return this;
  }
}
