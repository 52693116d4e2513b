package org.riskset.method.cox;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.HazardChecks;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Stepwise;
import org.riskset.method.model.Term;
import org.riskset.result.Warning;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Baseline;
import org.riskset.stats.model.Coefficient;
import org.riskset.stats.model.Cox;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Ties;

/** {@code cox}, and what is worked out from it. */
public final class CoxEntries {
  private static final Parameter<Ties> TIES =
      Parameter.choice("ties", Ties.EFRON, Message.of("How events that share a time are treated."));
  private static final Parameter<Boolean> ROBUST =
      Parameter.flag("robust", Message.of("Use the sandwich variance, by patient."));
  private static final Parameter<Baseline> BASELINE =
      Parameter.choice(
          "baseline", Baseline.BRESLOW, Message.of("The estimate of the baseline curve."));
  private static final List<Parameter<?>> OWN =
      List.of(ModelData.TERMS, ModelData.REFERENCE, TIES, ROBUST);

  public static final List<Analysis> ALL =
      List.of(
          Models.entry(
              "cox",
              Message.of("Cox regression"),
              OWN,
              List.of(Models.COEFFICIENTS),
              context -> result(context, fit(context, false))),
          HazardChecks.proportionality(
              "cox/proportionality",
              Message.of("Cox: test of proportional hazards"),
              OWN,
              CoxEntries::fit),
          HazardChecks.residuals(
              "cox/residuals",
              Message.of("Cox: residuals"),
              OWN,
              HazardChecks.Type.MARTINGALE,
              CoxEntries::fit),
          Predictions.entry(
              "cox/prediction",
              Message.of("Cox: predicted survival"),
              Models.with(OWN, BASELINE),
              CoxEntries::predict),
          Models.entry(
              "cox/comparison",
              Message.of("Cox: each term alone and adjusted"),
              OWN,
              List.of(Models.COEFFICIENTS, HazardChecks.TERMS),
              CoxEntries::compare),
          Models.entry(
              "cox/selection",
              Message.of("Cox: stepwise selection"),
              Models.with(OWN, Stepwise.CRITERION, Stepwise.ALPHA),
              List.of(Models.COEFFICIENTS, Stepwise.STEPS),
              CoxEntries::select));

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

  record Beside(@JsonUnwrapped Models.Row adjusted, Models.@Nullable Row alone) {}

  record Comparison(List<Beside> coefficients, List<HazardChecks.TermTest> terms) {}

  record Chosen(List<Term> chosen, @JsonUnwrapped Result model, List<Stepwise.Step> steps) {}

  private CoxEntries() {}

  private static FittedHazardModel<Cox> fit(AnalysisContext context, boolean byPatient) {
    List<Term> terms = context.get(ModelData.TERMS);
    List<String> strata = context.categories(CommonParameters.STRATA);
    ModelData data;
    if (byPatient) {
      data = ModelData.byPatient(context, terms, strata);
    } else {
      data =
          context.get(ROBUST)
              ? ModelData.clustered(context, terms, strata)
              : ModelData.of(context, terms, strata);
    }
    if (context.selection().endpoint().recurrent() && !context.get(ROBUST)) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "A patient's events are taken as independent, which tends to understate errors. Add robust=true.");
    }
    return fit(context, data, data.rows.survival(strata), terms, context.earlier("hazard"));
  }

  private static FittedHazardModel<Cox> fit(
      AnalysisContext context,
      ModelData data,
      SurvivalRows rows,
      List<Term> terms,
      Map<String, Double> start) {
    Design design = data.stratifiedDesign(terms);
    Cox cox = Cox.fit(rows, design, context.get(TIES), start);
    return new FittedHazardModel<>(
        context.get(ROBUST) ? cox.robust() : cox, data, terms, design, rows);
  }

  /** Other terms, on the same rows. */
  private static FittedHazardModel<Cox> refit(
      AnalysisContext context, FittedHazardModel<Cox> full, List<Term> terms) {
    return fit(
        context,
        full.data(),
        full.rows(),
        terms,
        Coefficient.estimates(full.model().coefficients()));
  }

  private static Stepwise.Score score(FittedHazardModel<Cox> fitted) {
    return new Stepwise.Score(fitted.model().logLikelihood(), fitted.model().degreesOfFreedom());
  }

  private static Result result(AnalysisContext context, FittedHazardModel<Cox> fitted) {
    Cox cox = fitted.model();
    return new Result(
        fitted.report(context),
        new Models.LogLikelihood(cox.nullLogLikelihood(), cox.logLikelihood()),
        cox.aic(),
        cox.iterations(),
        new Tests(cox.likelihoodRatio(), cox.wald(), cox.score(), cox.gradient()),
        cox.concordance());
  }

  private static Predictions.Result predict(AnalysisContext context) {
    FittedHazardModel<Cox> fitted = fit(context, false).regular(context);
    Profile profile = new Profile(context, fitted.data().rows);
    Curves.warnOfCompeting(context);
    double[] row = profile.row(fitted.design(), fitted.terms());
    return Predictions.of(
        context,
        fitted
            .model()
            .survival(
                row,
                profile.stratum(context.get(CommonParameters.STRATA)),
                context.get(BASELINE),
                context.level()));
  }

  /**
   * An interaction is alone with the terms that it holds, and those cannot be dropped beside it.
   */
  private static Comparison compare(AnalysisContext context) {
    FittedHazardModel<Cox> full = fit(context, false);
    Map<String, Models.Row> alone = new HashMap<>();
    List<HazardChecks.TermTest> tests = new ArrayList<>();
    for (Term term :
        full.terms().stream()
            .sorted(Comparator.comparingInt(term -> term.parts().size()))
            .toList()) {
      FittedHazardModel<Cox> single =
          refit(context, full, full.terms().stream().filter(term::holds).toList());
      Models.warnOfFit(context, single.model().converged(), 0);
      Models.rows(context, single.design(), single.model().coefficients())
          .forEach(row -> alone.putIfAbsent(row.term(), row));
      List<Term> others = full.terms().stream().filter(other -> !other.equals(term)).toList();
      boolean held = others.stream().anyMatch(other -> other.holds(term));
      tests.add(
          new HazardChecks.TermTest(
              term.toString(),
              held
                  ? ChiSquareTest.NONE
                  : score(full).against(score(refit(context, full, others)))));
    }
    return new Comparison(
        full.report(context).stream().map(row -> new Beside(row, alone.get(row.term()))).toList(),
        tests);
  }

  private static Chosen select(AnalysisContext context) {
    FittedHazardModel<Cox> full = fit(context, false);
    String part = ModelData.TERMS.name();
    Stepwise search =
        new Stepwise(
            context,
            Stepwise.candidates(part, full.terms()),
            model -> score(refit(context, full, Stepwise.terms(part, model))));
    Result result = result(context, refit(context, full, search.chosen(part)));
    context.remember("hazard", full.model().coefficients());
    return new Chosen(search.chosen(part), result, search.steps);
  }
}
