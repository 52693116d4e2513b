package org.riskset.method.finegray;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.Curves;
import org.riskset.method.finegray.FineGrayResult.Tests;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.HazardChecks;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Splines;
import org.riskset.method.model.Term;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.ratiocurve.RatiosOverTime;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.terms.Clustering;
import org.riskset.method.terms.Varying;
import org.riskset.method.validation.Validation;
import org.riskset.result.Warning;
import org.riskset.result.shape.Count;
import org.riskset.rows.select.Group;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.FineGray;
import org.riskset.stats.model.HazardFit;

/** {@code fine-gray}, with its prediction and its checks. */
public final class FineGrayAnalyses {
  private static final int MOST_CENSORING_GROUPS = 100;
  private static final Parameter<List<String>> CENSORING_BY =
      Parameter.names(
              "censoringBy",
              Parameter.Form.CATEGORIES,
              Message.of("The categories within which the censoring curve is estimated."))
          .orElse("")
          .seldomUsed();
  private static final Parameter<?>[] OWN = {
    ModelData.TERMS, ModelData.REFERENCE, Splines.KNOTS, CENSORING_BY
  };
  private static final RCode IN_R = new FineGrayInR();
  private static final Message METHODS =
      Message.of(
          "Subdistribution hazard ratios are from Fine and Gray's model, with its sandwich variance.");

  public static final Analysis MODEL =
      Models.analysis(
              "fine-gray",
              Message.of("Fine-Gray regression"),
              FineGrayResult.class,
              FineGrayAnalyses::run,
              IN_R,
              Ratios.TABLE)
          .taking(OWN)
          .taking(Varying.VARYING, RatiosOverTime.BREAKS, Clustering.CLUSTER)
          .describedAs(FineGrayAnalyses::methods);

  public static final Analysis PREDICTION =
      Predictions.analysis(
              "fine-gray/prediction",
              Message.of("Fine-Gray: predicted incidence"),
              FineGrayResult.Incidence.class,
              FineGrayAnalyses::predict,
              IN_R,
              OWN)
          .describedAs(FineGrayAnalyses::methods);

  public static final Analysis PROPORTIONALITY =
      HazardChecks.proportionality(
          "fine-gray/proportionality",
          Message.of("Fine-Gray: test of proportionality"),
          IN_R,
          OWN,
          FineGrayAnalyses::fit);

  public static final Analysis RESIDUALS =
      HazardChecks.residuals(
              "fine-gray/residuals",
              Message.of("Fine-Gray: residuals"),
              IN_R,
              OWN,
              HazardChecks.Type.SCHOENFELD,
              FineGrayAnalyses::fit)
          .describedAs(FineGrayAnalyses::methods);

  public static final Analysis VALIDATION =
      Validation.analysis(
              "fine-gray/validation",
              Message.of("Fine-Gray: accuracy of the predictions"),
              Validation.Competing.CONTROLS,
              FineGrayAnalyses::fit,
              List.of(CENSORING_BY))
          .taking(CENSORING_BY);

  private FineGrayAnalyses() {}

  private static Message methods(Presentation in) {
    return Clustering.described(in, Varying.described(in, Splines.described(in, METHODS)));
  }

  private static FittedHazardModel<FineGray> fit(AnalysisContext context, boolean byPatient) {
    Curves.refuseRecurrent(context);
    List<Term> terms = context.get(ModelData.TERMS);
    List<String> strata = context.categories(CommonParameters.STRATA);
    List<String> censoring = context.categories(CENSORING_BY);
    List<String> fixed = Stream.concat(strata.stream(), censoring.stream()).toList();
    List<String> others = Clustering.with(context, fixed);
    ModelData data =
        byPatient
            ? ModelData.byPatient(context, terms, others)
            : ModelData.clustered(context, terms, others);
    checkVarying(context, fixed);
    int[] groups = data.rows.combinations(censoring);
    Group.checkCount(Arrays.stream(groups).max().orElse(0) + 1, MOST_CENSORING_GROUPS);
    Design design = data.stratifiedDesign(terms);
    SurvivalRows rows = data.rows.survival(strata);
    FineGray model = FineGray.fit(rows, design, groups, context.earlier("hazard"));
    if (model.hasEmptyRiskSet()) {
      context.warn(
          Warning.Code.EMPTY_RISK_SET,
          "Some patients entered when nobody else was at risk, so earlier competing outcomes have no weight after that. Start later, with from=.");
    }
    return new FittedHazardModel<>(model, data, terms, design, rows);
  }

  private static void checkVarying(AnalysisContext context, List<String> fixed) {
    if (context.totals().returning() > 0) {
      throw Refusal.invalid(
          "Some patients return to the state, and Fine and Gray's model is about a first event. Use cox, with robust=true.");
    }
    for (String name : context.totals().varying()) {
      if (fixed.contains(name)) {
        throw Refusal.invalid(
            "%s changes over time, so it cannot be in strata or censoringBy here. Use a baseline covariate of it.",
            name);
      }
      if (!context.arguments().all(Clustering.CLUSTER).contains(name)) {
        context.warn(
            Warning.Code.INTERPRETATION,
            "%s changes over time, and keeps its last value after a competing outcome. The ratios are then no longer statements about incidence; cox gives cause-specific hazards.",
            name);
      }
    }
  }

  private static FineGrayResult run(AnalysisContext context) {
    boolean changing = Varying.isAsked(context);
    FittedHazardModel<FineGray> fitted = fit(context, false);
    Integer clusters = null;
    if (Clustering.isAsked(context)) {
      int[] ofRows = Clustering.ofRows(context, fitted);
      fitted = fitted.with(fitted.model().clustered(ofRows));
      clusters = Clustering.count(ofRows);
    }
    Varying varying = changing ? new Varying(context, fitted) : null;
    HazardFit model = varying == null ? fitted.model() : varying.model;
    return new FineGrayResult(
        Count.of(context.totals().competing()),
        fitted.report(context, model),
        FitSummary.of(model),
        new Tests(Clustering.wald(model, clusters)),
        fitted.data().coding(),
        new RatioCurves(fitted.splines(model), varying == null ? List.of() : varying.ratios()),
        clusters);
  }

  private static FineGrayResult.Incidence predict(AnalysisContext context) {
    FittedHazardModel<FineGray> fitted = fit(context, false).regular(context);
    Profile profile = new Profile(context, fitted.data().rows);
    return new FineGrayResult.Incidence(
        Predictions.of(
            context,
            fitted
                .model()
                .incidence(
                    profile.row(fitted.design(), fitted.terms()),
                    profile.stratum(context.get(CommonParameters.STRATA)),
                    context.level())));
  }
}
