package org.riskset.analysis.models;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Common;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.analysis.Warning;
import org.riskset.analysis.curves.Curves;
import org.riskset.analysis.rows.Group;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.FineGray;

/** {@code fine-gray}, with its prediction and its checks. */
public final class FineGrayEntries {
  private static final int MOST_CENSORING_GROUPS = 100;
  private static final Parameter<List<String>> CENSORING_BY =
      Parameter.names(
              "censoringBy",
              Parameter.Form.CATEGORIES,
              Message.of("The categories within which the censoring curve is estimated."))
          .orElse("");
  private static final List<Parameter<?>> OWN =
      List.of(ModelData.TERMS, ModelData.REFERENCE, CENSORING_BY);

  public static final List<Analysis> ALL =
      List.of(
          Models.entry(
              "fine-gray",
              Message.of("Fine-Gray regression"),
              OWN,
              List.of(Models.COEFFICIENTS),
              FineGrayEntries::run),
          Predictions.entry(
              "fine-gray/prediction",
              Message.of("Fine-Gray: predicted incidence"),
              OWN,
              FineGrayEntries::predict),
          HazardChecks.proportionality(
              "fine-gray/proportionality",
              Message.of("Fine-Gray: test of proportionality"),
              OWN,
              FineGrayEntries::fit),
          HazardChecks.residuals(
              "fine-gray/residuals",
              Message.of("Fine-Gray: residuals"),
              OWN,
              HazardChecks.Type.SCHOENFELD,
              FineGrayEntries::fit));

  record Tests(@Nullable ChiSquareTest wald) {}

  record Result(
      int competing,
      List<Models.Row> coefficients,
      Models.LogLikelihood logLikelihood,
      double aic,
      int iterations,
      Tests tests) {}

  private FineGrayEntries() {}

  private static Fitted<FineGray> fit(Study study, boolean byPatient) {
    Curves.refuseRecurrent(study);
    List<Term> terms = study.get(ModelData.TERMS);
    List<String> strata = study.categories(Common.STRATA);
    List<String> censoring = study.categories(CENSORING_BY);
    List<String> fixed = Stream.concat(strata.stream(), censoring.stream()).toList();
    ModelData data =
        byPatient
            ? ModelData.byPatient(study, terms, fixed)
            : ModelData.clustered(study, terms, fixed);
    checkVarying(study, fixed);
    int[] groups = data.rows.combinations(censoring);
    Group.checkCount(Arrays.stream(groups).max().orElse(0) + 1, MOST_CENSORING_GROUPS);
    Design design = data.stratifiedDesign(terms);
    SurvivalRows rows = data.rows.survival(strata);
    FineGray model = FineGray.fit(rows, design, groups, study.earlier("hazard"));
    if (model.hasEmptyRiskSet()) {
      study.warn(
          Warning.Code.EMPTY_RISK_SET,
          "Some patients entered when nobody else was at risk, so earlier competing outcomes have no weight after that. Start later, with from=.");
    }
    return new Fitted<>(model, data, terms, design, rows);
  }

  private static void checkVarying(Study study, List<String> fixed) {
    for (String name : study.totals().varying()) {
      if (fixed.contains(name)) {
        throw Refusal.invalid(
            "%s changes over time, so it cannot be in strata or censoringBy here. Use a baseline covariate of it.",
            name);
      }
      study.warn(
          Warning.Code.INTERPRETATION,
          "%s changes over time, and keeps its last value after a competing outcome. The ratios are then no longer statements about incidence; cox gives cause-specific hazards.",
          name);
    }
  }

  private static Result run(Study study) {
    Fitted<FineGray> fitted = fit(study, false);
    FineGray model = fitted.model();
    return new Result(
        study.totals().competing(),
        fitted.report(study),
        new Models.LogLikelihood(model.nullLogLikelihood(), model.logLikelihood()),
        model.aic(),
        model.iterations(),
        new Tests(model.wald()));
  }

  private static Predictions.Result predict(Study study) {
    Fitted<FineGray> fitted = fit(study, false).regular(study);
    Profile profile = new Profile(study, fitted.data().rows);
    return Predictions.of(
        study,
        fitted
            .model()
            .incidence(
                profile.row(fitted.design(), fitted.terms()),
                profile.stratum(study.get(Common.STRATA)),
                study.level()));
  }
}
