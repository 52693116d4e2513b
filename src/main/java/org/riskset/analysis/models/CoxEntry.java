package org.riskset.analysis.models;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Common;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.cohort.Message;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.model.Cox;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Ties;

/** {@code cox}. */
public final class CoxEntry {
  static final Parameter<Ties> TIES =
      Parameter.choice("ties", Ties.EFRON, Message.of("How events that share a time are treated."));

  public static final Analysis ENTRY =
      Models.entry(
          "cox",
          Message.of("Cox regression"),
          List.of(ModelData.TERMS, ModelData.REFERENCE, TIES),
          List.of(Models.COEFFICIENTS),
          CoxEntry::run);

  record Tests(
      @Nullable ChiSquareTest likelihoodRatio,
      @Nullable ChiSquareTest wald,
      @Nullable ChiSquareTest score,
      @Nullable ChiSquareTest gradient) {}

  record Result(
      List<Models.Row> coefficients,
      Models.LogLikelihood logLikelihood,
      double aic,
      int iterations,
      Tests tests,
      double concordance) {}

  private CoxEntry() {}

  private static Result run(Study study) {
    List<Term> terms = study.get(ModelData.TERMS);
    List<String> strata = study.categories(Common.STRATA);
    ModelData data = ModelData.of(study, terms, strata);
    Design design = data.design(terms);
    Cox cox = Cox.fit(data.rows.survival(strata), design, study.get(TIES), study.earlier("cox"));
    study.remember("cox", cox.coefficients());
    Models.warnOfFit(study, cox.converged(), cox.degreesOfFreedom());
    return new Result(
        Models.rows(study, design, cox.coefficients()),
        new Models.LogLikelihood(cox.nullLogLikelihood(), cox.logLikelihood()),
        cox.aic(),
        cox.iterations(),
        new Tests(cox.likelihoodRatio(), cox.wald(), cox.score(), cox.gradient()),
        cox.concordance());
  }
}
