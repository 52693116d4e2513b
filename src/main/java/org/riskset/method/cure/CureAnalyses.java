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
import org.riskset.method.cure.CureResult.PartRow;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Stepwise;
import org.riskset.method.model.Term;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Ratios;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Bootstrap;
import org.riskset.stats.model.Coefficient;
import org.riskset.stats.model.CureModel;
import org.riskset.stats.model.Distribution;
import org.riskset.stats.model.ParametricCure;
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

  static final Parameter<Long> BOOTSTRAP =
      Parameter.whole(
              "bootstrap",
              0,
              10_000,
              Message.of("How many resamples to draw, where the method needs them."))
          .orElse("200")
          .seldomUsed();
  static final Parameter<Long> SEED =
      Parameter.whole(
              "seed", 0, Integer.MAX_VALUE, Message.of("The same seed gives the same resamples."))
          .orElse("1")
          .seldomUsed();

  private static final Message NO_CURE =
      Message.of(
          "The likelihood is highest where nobody is cured, so the promotion-time model has no estimates. Its limit is the Weibull model, which parametric fits.");

  static final Parameter<Model> MODEL =
      Parameter.choice("model", Model.SEMIPARAMETRIC, Message.of("The form of the latency."));
  static final Parameter<List<Term>> INCIDENCE =
      Term.parameter("incidence", Message.of("The terms for the chance of being susceptible."))
          .orElse("");
  private static final Parameter<List<Term>> LATENCY =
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
    MODEL, INCIDENCE, LATENCY, ModelData.REFERENCE, CURED, BOOTSTRAP, SEED
  };
  private static final RCode IN_R = new CureInR("cure.R");
  private static final TableSource INCIDENCE_TABLE =
      TableSource.of(Message.of("Incidence"), CureResult::incidence);
  private static final TableSource LATENCY_TABLE =
      TableSource.of(Message.of("Latency"), CureResult::latency);

  public static final Analysis FIT =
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

  static Bootstrap bootstrap(AnalysisContext context) {
    return new Bootstrap(context.get(BOOTSTRAP).intValue(), context.get(SEED));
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
    Bootstrap bootstrap = bootstrap(context);
    CureModel model = fit(incidence, latency, bootstrap);
    if (findsNoCure(model)) {
      context.warn(Warning.Code.INFINITE_COEFFICIENT, "%s", NO_CURE);
    }
    Models.warnOfFit(context, model.converged(), model.degreesOfFreedom());
    if ((knownCures || context.get(MODEL) == Model.SEMIPARAMETRIC)
        && model.isRegular()
        && model.refits() < bootstrap.resamples()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some resamples had an infinite coefficient or did not converge. The errors come from the other %s, and are understated.",
          model.refits());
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
        Stream.concat(
                first.stream().map(row -> new PartRow(INCIDENCE.name(), row)),
                second.stream().map(row -> new PartRow(LATENCY.name(), row)))
            .toList(),
        FitSummary.of(empty, model.logLikelihood(), model.aic(), model.iterations()),
        model.refits(),
        data.coding());
  }

  private static CureResult run(AnalysisContext context) {
    return new CureAnalyses(context).result(context.get(INCIDENCE), context.get(LATENCY));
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
    return Message.of("A cure model (%s) is fitted by maximum likelihood.", in.word(MODEL));
  }
}
