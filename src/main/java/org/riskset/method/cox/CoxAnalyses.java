package org.riskset.method.cox;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.causespecific.CauseSpecific;
import org.riskset.method.cox.CoxResult.Beside;
import org.riskset.method.cox.CoxResult.Chosen;
import org.riskset.method.cox.CoxResult.Comparison;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.HazardChecks;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Splines;
import org.riskset.method.model.Stepwise;
import org.riskset.method.model.Term;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.ratiocurve.RatiosOverTime;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.model.result.TermTest;
import org.riskset.method.penalty.Penalties;
import org.riskset.method.standardise.Standardisation;
import org.riskset.method.terms.Clustering;
import org.riskset.method.terms.Varying;
import org.riskset.method.validation.Validation;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Baseline;
import org.riskset.stats.model.Coefficient;
import org.riskset.stats.model.Cox;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Ties;

/** {@code cox}, with its checks, prediction, comparison and selection. */
public final class CoxAnalyses {
  private static final Parameter<Ties> TIES =
      Parameter.choice("ties", Ties.EFRON, Message.of("How events that share a time are treated."))
          .seldomUsed();
  static final Parameter<Boolean> ROBUST =
      Parameter.flag("robust", Message.of("Use the sandwich variance, by patient.")).seldomUsed();
  private static final Parameter<Baseline> BASELINE =
      Parameter.choice(
              "baseline", Baseline.BRESLOW, Message.of("The estimate of the baseline curve."))
          .seldomUsed();
  private static final Parameter<?>[] OWN = {
    ModelData.TERMS, ModelData.REFERENCE, Splines.KNOTS, TIES, ROBUST
  };
  private static final RCode IN_R = new CoxInR();

  private static final Analysis UNPENALISED =
      Models.analysis(
              "cox",
              Message.of("Cox regression"),
              CoxResult.class,
              CoxAnalyses::run,
              IN_R,
              Ratios.TABLE,
              TableSource.of(Message.of("Frailty"), CoxResult::frailty))
          .taking(OWN)
          .taking(Varying.VARYING, RatiosOverTime.BREAKS, Clustering.CLUSTER, Clustering.FRAILTY)
          .describedAs(CoxAnalyses::methods);

  public static final Analysis MODEL = Penalties.offeredBy(UNPENALISED);

  public static final Analysis PROPORTIONALITY =
      HazardChecks.proportionality(
          "cox/proportionality",
          Message.of("Cox: test of proportional hazards"),
          IN_R,
          OWN,
          CoxAnalyses::fit);

  public static final Analysis RESIDUALS =
      HazardChecks.residuals(
              "cox/residuals",
              Message.of("Cox: residuals"),
              IN_R,
              OWN,
              HazardChecks.Type.MARTINGALE,
              CoxAnalyses::fit)
          .describedAs(CoxAnalyses::methods);

  private static final Analysis OF_PROFILE =
      Predictions.analysis(
              "cox/prediction",
              Message.of("Cox: predicted survival"),
              CoxResult.Survival.class,
              CoxAnalyses::predict,
              IN_R,
              ModelData.TERMS,
              ModelData.REFERENCE,
              Splines.KNOTS,
              TIES,
              ROBUST,
              BASELINE)
          .describedAs(CoxAnalyses::methods);

  public static final Analysis PREDICTION =
      Standardisation.addedTo(
          OF_PROFILE, context -> fit(context, false), BASELINE, CoxResult.Survival::new);
  public static final Analysis COMPARISON =
      Models.analysis(
              "cox/comparison",
              Message.of("Cox: each term alone and adjusted"),
              Comparison.class,
              CoxAnalyses::compare,
              IN_R,
              Ratios.TABLE,
              TableSource.of(Message.of("Terms"), Comparison::terms))
          .taking(OWN)
          .describedAs(CoxAnalyses::methods);

  public static final Analysis SELECTION =
      Models.analysis(
              "cox/selection",
              Message.of("Cox: stepwise selection"),
              Chosen.class,
              CoxAnalyses::select,
              IN_R,
              Ratios.TABLE,
              TableSource.of(Message.of("Steps"), Chosen::steps))
          .taking(OWN)
          .taking(Stepwise.CRITERION, Stepwise.ALPHA)
          .describedAs(CoxAnalyses::methods);

  public static final Analysis VALIDATION =
      Validation.analysis(
              "cox/validation",
              Message.of("Cox: accuracy of the predictions"),
              Validation.Competing.CENSORED,
              CoxAnalyses::fit,
              List.of())
          .taking(TIES);
  public static final Analysis INCIDENCE = CauseSpecific.analysis(TIES);

  private CoxAnalyses() {}

  private static Message methods(Presentation in) {
    Message model =
        Message.of(
            "Hazard ratios are from Cox's model, with ties after %s; any competing outcome is censored.",
            in.word(TIES));
    return Clustering.described(in, Varying.described(in, Splines.described(in, model)));
  }

  private static CoxResult run(AnalysisContext context) {
    if (Penalties.isAsked(context)) {
      return CoxUnderPenalty.result(context, context.get(TIES));
    }
    CoxExtensions.check(context, context.get(ROBUST));
    return CoxExtensions.result(context, fit(context, Clustering.isByPatient(context)));
  }

  private static FittedHazardModel<Cox> fit(AnalysisContext context, boolean byPatient) {
    List<Term> terms = context.get(ModelData.TERMS);
    List<String> strata = context.categories(CommonParameters.STRATA);
    List<String> others = Clustering.with(context, strata);
    ModelData data;
    if (byPatient) {
      data = ModelData.byPatient(context, terms, others);
    } else {
      data =
          context.get(ROBUST)
              ? ModelData.clustered(context, terms, others)
              : ModelData.of(context, terms, others);
    }
    if (context.selection().endpoint().recurrent()
        && !context.get(ROBUST)
        && !Clustering.isAsked(context)) {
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

  /** Fits other terms on the same rows. */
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

  private static CoxResult.Survival predict(AnalysisContext context) {
    FittedHazardModel<Cox> fitted = fit(context, false).regular(context);
    Profile profile = new Profile(context, fitted.data().rows);
    Curves.warnOfCompeting(context);
    double[] row = profile.row(fitted.design(), fitted.terms());
    return new CoxResult.Survival(
        Predictions.of(
            context,
            fitted
                .model()
                .survival(
                    row,
                    profile.stratum(context.get(CommonParameters.STRATA)),
                    context.get(BASELINE),
                    context.level())));
  }

  /**
   * Fits each term alone, and tests dropping it. An interaction is fitted with its lower-order
   * terms, and those get no test while it is in the model.
   */
  private static Comparison compare(AnalysisContext context) {
    FittedHazardModel<Cox> full = fit(context, false);
    Map<String, CoefficientRow> alone = new HashMap<>();
    List<TermTest> tests = new ArrayList<>();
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
          new TermTest(
              term.toString(),
              held
                  ? ChiSquareTest.NONE
                  : score(full).against(score(refit(context, full, others)))));
    }
    return new Comparison(
        full.report(context).stream().map(row -> new Beside(row, alone.get(row.term()))).toList(),
        tests,
        full.data().coding(),
        RatioCurves.of(full.splines(full.model())));
  }

  private static Chosen select(AnalysisContext context) {
    FittedHazardModel<Cox> full = fit(context, false);
    String part = ModelData.TERMS.name();
    Stepwise search =
        new Stepwise(
            context,
            Stepwise.candidates(part, full.terms()),
            model -> score(refit(context, full, Stepwise.terms(part, model))));
    CoxResult result = CoxExtensions.result(context, refit(context, full, search.chosen(part)));
    context.remember("hazard", full.model().coefficients());
    return new Chosen(search.chosenNames(part), result, search.steps());
  }
}
