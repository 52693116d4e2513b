package org.riskset.method.model;

import java.util.List;
import org.riskset.analysis.AnalysisContext;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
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
    context.remember("hazard", model.coefficients());
    Models.warnOfFit(context, model.converged(), model.degreesOfFreedom());
    return Models.rows(context, design, model.coefficients());
  }

  /** Refuses a fit that did not converge or has an infinite coefficient. */
  public FittedHazardModel<M> regular(AnalysisContext context) {
    var unused = report(context);
    Models.requireRegular(model.isRegular());
    return this;
  }
}
