package org.riskset.method.cox;

import java.util.List;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.Term;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.ratiocurve.RatiosOverTime;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.penalty.Penalties;
import org.riskset.method.terms.Clustering;
import org.riskset.method.terms.Varying;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.PenalisedCox;
import org.riskset.stats.model.Ties;

/** {@code cox} with a lasso or ridge penalty. */
final class CoxUnderPenalty {
  private CoxUnderPenalty() {}

  static CoxResult result(AnalysisContext context, Ties ties) {
    List<Term> terms = context.get(ModelData.TERMS);
    Penalties.refuse(
        context,
        terms,
        CoxAnalyses.ROBUST,
        Varying.VARYING,
        RatiosOverTime.BREAKS,
        Clustering.CLUSTER,
        Clustering.FRAILTY);
    List<String> strata = context.categories(CommonParameters.STRATA);
    // A column's spread weights each patient alike, and so needs to know whose each row is.
    ModelData data = ModelData.clustered(context, terms, strata);
    SurvivalRows rows = data.rows.survival(strata);
    Design design = data.stratifiedDesign(terms);
    Penalties.Chosen<PenalisedCox> chosen =
        Penalties.choose(
            context,
            penalty -> PenalisedCox.fit(rows, design, ties, penalty),
            () -> PenalisedCox.path(rows, design, ties));
    PenalisedCox model = chosen.fit();
    Models.warnOfFit(context, model.converged(), 0);
    return new CoxResult(
        Models.rows(context, design, model.coefficients()),
        FitSummary.of(
            model.nullLogLikelihood(), model.logLikelihood(), chosen.aic(0), model.iterations()),
        new CoxResult.Tests(null, null, null, null, null),
        model.concordance(),
        data.coding(),
        RatioCurves.NONE,
        null,
        null,
        chosen.penalty());
  }
}
