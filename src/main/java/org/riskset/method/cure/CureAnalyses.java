package org.riskset.method.cure;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.method.cure.CureResult.Chosen;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Splines;
import org.riskset.method.model.Stepwise;
import org.riskset.method.model.Term;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.penalty.Penalties;
import org.riskset.method.resampling.Resampling;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Bootstrap;
import org.riskset.stats.model.Coefficient;
import org.riskset.stats.model.CureModel;
import org.riskset.stats.model.Distribution;
import org.riskset.stats.model.ParametricCure;
import org.riskset.stats.model.PenalisedCure;
import org.riskset.stats.model.SemiparametricCure;

/** {@code cure}, with its prediction and its selection. */
public final class CureAnalyses {
  enum Model {
    SEMIPARAMETRIC,
    WEIBULL,
    EXPONENTIAL,
    LOGNORMAL,
    LOGLOGISTIC,
    PROMOTION_TIME
  }

  private static final Message NO_CURE =
      Message.of(
          "The likelihood is highest where nobody is cured, so the promotion-time model has no estimates. Its limit is the Weibull model, which parametric fits.");

  static final Parameter<Model> MODEL =
      Parameter.choice("model", Model.SEMIPARAMETRIC, Message.of("The form of the latency."));
  static final Parameter<List<Term>> INCIDENCE =
      Term.parameter("incidence", Message.of("The terms for the chance of being susceptible."))
          .orElse("");
  static final Parameter<List<Term>> LATENCY =
      Term.parameter(
              "latency", Message.of("The terms for the time to the event among the susceptible."))
          .orElse("");
  static final Parameter<String> CURED =
      Parameter.of(
              "cured",
              Parameter.Form.OUTCOMES,
              text -> text,
              Message.of("An outcome that shows a patient to be cured."))
          .seldomUsed();
  private static final Parameter<?>[] OWN = {
    MODEL,
    INCIDENCE,
    LATENCY,
    ModelData.REFERENCE,
    Splines.KNOTS,
    CURED,
    Resampling.BOOTSTRAP,
    Resampling.SEED
  };
  private static final RCode IN_R = new CureInR("cure.R");
  private static final TableSource INCIDENCE_TABLE =
      TableSource.of(Message.of("Incidence"), CureResult::incidence);
  private static final TableSource LATENCY_TABLE =
      TableSource.of(Message.of("Latency"), CureResult::latency);

  private static final Analysis UNPENALISED =
      Models.analysis(
              "cure",
              Message.of("Cure model"),
              CureResult.class,
              CureAnalyses::run,
              IN_R,
              Ratios.TABLE,
              INCIDENCE_TABLE,
              LATENCY_TABLE)
          .taking(OWN)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(CureAnalyses::methods);

  public static final Analysis FIT = Penalties.offeredBy(UNPENALISED);

  public static final Analysis PREDICTION =
      Predictions.analysis(
              "cure/prediction",
              Message.of("Cure model: prediction"),
              CureResult.Survival.class,
              CureAnalyses::predict,
              IN_R,
              OWN)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(CureAnalyses::methods);

  public static final Analysis SELECTION =
      Models.analysis(
              "cure/selection",
              Message.of("Cure model: stepwise selection"),
              Chosen.class,
              CureAnalyses::select,
              IN_R,
              Ratios.TABLE,
              INCIDENCE_TABLE,
              LATENCY_TABLE,
              TableSource.of(Message.of("Steps"), Chosen::steps))
          .taking(OWN)
          .taking(Stepwise.CRITERION, Stepwise.ALPHA)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(CureAnalyses::methods);

  private final AnalysisContext context;
  private final ModelData data;
  private final SurvivalRows rows;
  private final boolean knownCures;

  private CureAnalyses(AnalysisContext context) {
    this.context = context;
    knownCures = context.arguments().has(CURED);
    if (knownCures) {
      if (context.arguments().has(CommonParameters.COMPETING)) {
        throw Refusal.invalid(
            "With cured, every other terminal outcome censors. Leave out competing.");
      }
      List<String> events =
          Endpoint.names(context.definition(), context.selection().endpoint().events());
      context.redefine(
          Endpoint.of(
              context.definition(),
              events,
              Parameter.split(context.get(CURED)),
              context.selection().endpoint().recurrent()));
    }
    data =
        ModelData.ofWholePatients(
            context,
            Stream.concat(context.get(INCIDENCE).stream(), context.get(LATENCY).stream()).toList());
    rows = data.rows.survival(List.of());
    ModelData.requireFixed(context, Term.variables(context.get(INCIDENCE)));
    Models.requireTimeZero(rows);
    if (context.get(MODEL) == Model.SEMIPARAMETRIC && context.totals().inexact() > 0) {
      context.warnOfInexactTimes();
    }
  }

  /**
   * Fits from fixed starting values. The likelihood can have several maxima, so starting from
   * earlier estimates would make the answer depend on earlier requests.
   */
  private CureModel fit(List<Term> incidence, List<Term> latency, Bootstrap bootstrap) {
    CureModel.Start start = CureModel.Start.COLD;
    CureModel.Data on =
        new CureModel.Data(rows, data.design(incidence), data.design(latency), knownCures);
    return switch (context.get(MODEL)) {
      case SEMIPARAMETRIC -> SemiparametricCure.fit(on, bootstrap, start);
      case PROMOTION_TIME -> ParametricCure.promotionTime(on, bootstrap, start);
      default ->
          ParametricCure.mixture(
              on, Distribution.valueOf(context.get(MODEL).name()), bootstrap, start);
    };
  }

  private CureModel fitWithErrors(List<Term> incidence, List<Term> latency) {
    Bootstrap bootstrap = Resampling.of(context);
    CureModel model = fit(incidence, latency, bootstrap);
    if (findsNoCure(model)) {
      context.warn(Warning.Code.INFINITE_COEFFICIENT, "%s", NO_CURE);
    }
    Models.warnOfFit(context, model.converged(), model.degreesOfFreedom());
    if ((knownCures || context.get(MODEL) == Model.SEMIPARAMETRIC) && model.isRegular()) {
      Resampling.warnOfLost(context, model.refits(), bootstrap);
    }
    return model;
  }

  private static boolean findsNoCure(CureModel model) {
    return model instanceof ParametricCure parametric && parametric.findsNoCure();
  }

  /** Where no cure is found, one warning explains every missing estimate. */
  private List<CoefficientRow> rows(
      CureModel model, List<Term> terms, List<Coefficient> coefficients) {
    return findsNoCure(model)
        ? coefficients.stream().map(c -> CoefficientRow.of(c, context.level())).toList()
        : Models.rows(context, data.design(terms), coefficients);
  }

  private CureResult result(List<Term> incidence, List<Term> latency) {
    CureModel model = fitWithErrors(incidence, latency);
    List<CoefficientRow> first = rows(model, incidence, model.incidence());
    List<CoefficientRow> second = rows(model, latency, model.latency());
    double empty = fit(List.of(), List.of(), Bootstrap.NONE).logLikelihood();
    return new CureResult(
        first,
        second,
        CureResult.together(first, second),
        FitSummary.of(empty, model.logLikelihood(), model.aic(), model.iterations()),
        model.refits(),
        data.coding(),
        RatioCurves.of(
            Stream.concat(
                    data
                        .splines
                        .ratios(INCIDENCE.name(), incidence, model::incidenceSlopes)
                        .stream(),
                    data.splines.ratios(LATENCY.name(), latency, model::latencySlopes).stream())
                .toList()),
        null);
  }

  private static CureResult run(AnalysisContext context) {
    List<Term> incidence = context.get(INCIDENCE);
    List<Term> latency = context.get(LATENCY);
    if (!Penalties.isAsked(context)) {
      return new CureAnalyses(context).result(incidence, latency);
    }
    if (context.get(MODEL) != Model.SEMIPARAMETRIC) {
      throw Refusal.invalid(
          "Only the semiparametric cure model takes a penalty. Leave out model, or penalty.");
    }
    Penalties.refuse(
        context,
        Stream.concat(incidence.stream(), latency.stream()).toList(),
        Resampling.BOOTSTRAP,
        Resampling.SEED);
    return new CureAnalyses(context).penalised(incidence, latency);
  }

  private CureResult penalised(List<Term> incidence, List<Term> latency) {
    CureModel.Data on =
        new CureModel.Data(rows, data.design(incidence), data.design(latency), knownCures);
    Penalties.Chosen<PenalisedCure> chosen =
        Penalties.choose(
            context, penalty -> PenalisedCure.fit(on, penalty), () -> PenalisedCure.path(on));
    PenalisedCure model = chosen.fit();
    Models.warnOfFit(context, model.converged(), 0);
    List<CoefficientRow> first = Models.rows(context, on.incidence(), model.incidence());
    List<CoefficientRow> second = Models.rows(context, on.latency(), model.latency());
    double empty = fit(List.of(), List.of(), Bootstrap.NONE).logLikelihood();
    return new CureResult(
        first,
        second,
        CureResult.together(first, second),
        FitSummary.of(empty, model.logLikelihood(), chosen.aic(1), model.iterations()),
        0,
        data.coding(),
        RatioCurves.NONE,
        chosen.penalty());
  }

  private static CureResult.Survival predict(AnalysisContext context) {
    CureAnalyses setting = new CureAnalyses(context);
    Profile profile = new Profile(context, setting.data.rows);
    double[] incidence =
        profile.row(setting.data.design(context.get(INCIDENCE)), context.get(INCIDENCE));
    double[] latency = profile.row(setting.data.design(context.get(LATENCY)), context.get(LATENCY));
    CureModel model = setting.fitWithErrors(context.get(INCIDENCE), context.get(LATENCY));
    if (findsNoCure(model)) {
      throw new NoAnswer(NO_CURE);
    }
    Models.requireRegular(model.isRegular());
    double from = Math.max(0, context.selection().from());
    return new CureResult.Survival(
        model.cureFractionFrom(incidence, latency, from, context.level()),
        Predictions.smoothTimes(context, setting.rows).stream()
            .map(
                time ->
                    new CureResult.SurvivalRow(
                        time,
                        model.survivalFrom(incidence, latency, from, time, context.level()),
                        model.latencySurvivalFrom(incidence, latency, from, time)))
            .toList());
  }

  private static Chosen select(AnalysisContext context) {
    CureAnalyses setting = new CureAnalyses(context);
    List<Stepwise.Candidate> all =
        Stream.of(INCIDENCE, LATENCY)
            .flatMap(part -> Stepwise.candidates(part.name(), context.get(part)).stream())
            .toList();
    Stepwise search =
        new Stepwise(
            context,
            all,
            terms -> {
              CureModel model =
                  setting.fit(
                      Stepwise.terms(INCIDENCE.name(), terms),
                      Stepwise.terms(LATENCY.name(), terms),
                      Bootstrap.NONE);
              return new Stepwise.Score(model.logLikelihood(), model.degreesOfFreedom());
            });
    List<Term> incidence = search.chosen(INCIDENCE.name());
    List<Term> latency = search.chosen(LATENCY.name());
    return new Chosen(
        new TreeMap<>(
            Map.of(
                INCIDENCE.name(),
                search.chosenNames(INCIDENCE.name()),
                LATENCY.name(),
                search.chosenNames(LATENCY.name()))),
        setting.result(incidence, latency),
        search.steps());
  }

  private static Message methods(Presentation in) {
    return Splines.described(
        in, Message.of("A cure model (%s) is fitted by maximum likelihood.", in.word(MODEL)));
  }
}
