package org.riskset.analysis.models;

import java.util.List;
import org.riskset.analysis.Study;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.HazardModel;

/** A proportional hazards model, with what it was fitted on. */
record Fitted<M extends HazardModel>(
    M model, ModelData data, List<Term> terms, Design design, SurvivalRows rows) {
  /** Fits a model for a request, on each patient's own rows if they are asked for. */
  @FunctionalInterface
  interface Fitter {
    Fitted<?> fit(Study study, boolean byPatient);
  }

  /** Remembers the estimates, and gives the warnings that they call for. */
  List<Models.Row> report(Study study) {
    study.remember("hazard", model.coefficients());
    Models.warnOfFit(study, model.converged(), model.degreesOfFreedom());
    return Models.rows(study, design, model.coefficients());
  }

  /** For what is worked out from the estimates, and so needs them all. */
  Fitted<M> regular(Study study) {
    var unused = report(study);
    Models.requireRegular(model.isRegular());
    return this;
  }
}
