package org.riskset.method.cox;

import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.terms.Clustering;
import org.riskset.method.terms.Varying;
import org.riskset.result.Warning;
import org.riskset.stats.model.Cox;
import org.riskset.stats.model.Frailty;
import org.riskset.stats.model.VaryingEffects;

/** Turns a fit of Cox's model into its result, with any changing effects, clusters or frailty. */
final class CoxExtensions {
  private CoxExtensions() {}

  /** Refuses what cannot be combined. */
  static void check(AnalysisContext context, boolean robust) {
    Arguments arguments = context.arguments();
    boolean varying = Varying.isAsked(context);
    if (arguments.has(Clustering.FRAILTY)
        && (varying || robust || arguments.has(Clustering.CLUSTER))) {
      throw Refusal.invalid(
          "frailty cannot be combined with varying, cluster or robust. Use cluster or robust in its place.");
    }
    if (robust && arguments.has(Clustering.CLUSTER)) {
      throw Refusal.invalid("cluster already gives a sandwich variance. Leave out robust.");
    }
  }

  static CoxResult result(AnalysisContext context, FittedHazardModel<Cox> plain) {
    if (context.arguments().has(Clustering.FRAILTY)) {
      return withFrailty(context, plain);
    }
    FittedHazardModel<Cox> fitted = plain;
    Integer clusters = null;
    if (context.arguments().has(Clustering.CLUSTER)) {
      int[] ofRows = Clustering.ofRows(context, plain);
      fitted = plain.with(plain.model().clustered(ofRows));
      clusters = Clustering.count(ofRows);
    }
    if (Varying.isAsked(context)) {
      return varying(context, fitted, clusters);
    }
    Cox cox = fitted.model();
    return new CoxResult(
        fitted.report(context),
        FitSummary.of(cox),
        new CoxResult.Tests(
            cox.likelihoodRatio(),
            Clustering.wald(cox, clusters),
            cox.score(),
            cox.gradient(),
            null),
        cox.concordance(),
        fitted.data().coding(),
        RatioCurves.of(fitted.splines(cox)),
        clusters,
        null);
  }

  private static CoxResult varying(
      AnalysisContext context, FittedHazardModel<Cox> fixed, @Nullable Integer clusters) {
    Varying varying = new Varying(context, fixed);
    VaryingEffects model = varying.model;
    return new CoxResult(
        fixed.report(context, model),
        FitSummary.of(model),
        new CoxResult.Tests(
            model.likelihoodRatio(),
            Clustering.wald(model, clusters),
            model.score(),
            model.gradient(),
            model.constancy()),
        Double.NaN,
        fixed.data().coding(),
        new RatioCurves(fixed.splines(model), varying.ratios()),
        clusters,
        null);
  }

  private static CoxResult withFrailty(AnalysisContext context, FittedHazardModel<Cox> plain) {
    if (!plain.model().isRegular()) {
      throw new NoAnswer(
          Message.of(
              "The model has an infinite coefficient or did not converge, so no frailty can be added. Fit it without one to see which term is at fault."));
    }
    Frailty model = plain.model().withFrailty(Clustering.ofRows(context, plain));
    warnOfUnit(context);
    return new CoxResult(
        plain.report(context, model),
        FitSummary.of(model),
        new CoxResult.Tests(null, model.wald(), null, null, null),
        Double.NaN,
        plain.data().coding(),
        RatioCurves.of(plain.splines(model)),
        null,
        new SharedFrailty(model.variance(), model.test()));
  }

  private static void warnOfUnit(AnalysisContext context) {
    boolean recurrent = context.selection().endpoint().recurrent();
    if (Clustering.isByPatient(context) && !recurrent) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "With at most one event for each patient, a patient's frailty cannot be told from effects that fade with time. Add recurrent=true, or use varying.");
    } else if (recurrent && !Clustering.isByPatient(context)) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Within a cluster, a patient's events are taken as independent, which tends to understate errors. frailty=patient allows for them.");
    }
  }
}
