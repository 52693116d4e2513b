package org.riskset.method.parametric;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.PatientResiduals;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Splines;
import org.riskset.method.model.Term;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.FitSummary;
import org.riskset.method.model.result.Ratios;
import org.riskset.method.model.result.ResidualsResult;
import org.riskset.method.parametric.ParametricResult.Comparison;
import org.riskset.method.parametric.ParametricResult.Rival;
import org.riskset.method.parametric.ParametricResult.Row;
import org.riskset.method.parametric.ParametricResult.Tests;
import org.riskset.method.truncation.Limits;
import org.riskset.result.TableSource;
import org.riskset.rows.select.Group;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Coefficient;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Distribution;
import org.riskset.stats.model.Parametric;
import org.riskset.stats.model.Residuals;

/** {@code parametric}, with its prediction, residuals and comparison. */
public final class ParametricAnalyses {
  private static final int MOST_STRATA = 50;
  private static final Parameter<List<Term>> TERMS = ModelData.TERMS.orElse("");
  private static final Parameter<Distribution> DISTRIBUTION =
      Parameter.choice(
          "distribution",
          Distribution.WEIBULL,
          Message.of("The distribution of the time to the event."));
  private static final Parameter<?>[] OWN = {
    TERMS, ModelData.REFERENCE, Splines.KNOTS, DISTRIBUTION
  };
  private static final RCode IN_R = new ParametricInR();

  enum Type {
    COX_SNELL,
    MARTINGALE,
    DEVIANCE
  }

  private static final Parameter<Type> TYPE = PatientResiduals.type(Type.COX_SNELL);

  private static final Analysis UNTRUNCATED =
      Models.analysis(
              "parametric",
              Message.of("Parametric regression"),
              ParametricResult.class,
              ParametricAnalyses::run,
              IN_R,
              Ratios.TABLE)
          .taking(OWN)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(ParametricAnalyses::methods);

  public static final Analysis MODEL =
      Limits.offeredBy(
          UNTRUNCATED,
          in ->
              Message.of(
                  "%s The times are right-truncated, so each patient's likelihood is divided by the chance of an event by their limit.",
                  methods(in)));

  public static final Analysis PREDICTION =
      Predictions.analysis(
              "parametric/prediction",
              Message.of("Parametric: predicted survival"),
              ParametricResult.Survival.class,
              ParametricAnalyses::predict,
              IN_R,
              OWN)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(ParametricAnalyses::methods);

  public static final Analysis RESIDUALS =
      PatientResiduals.analysis(
              "parametric/residuals",
              Message.of("Parametric: residuals"),
              ParametricAnalyses::residuals,
              IN_R)
          .taking(OWN)
          .taking(TYPE)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(ParametricAnalyses::methods);

  public static final Analysis COMPARISON =
      Models.analysis(
              "parametric/comparison",
              Message.of("Parametric: the distributions compared"),
              Comparison.class,
              ParametricAnalyses::compare,
              IN_R,
              TableSource.of(Message.of("Distributions"), Comparison::distributions))
          .taking(TERMS, ModelData.REFERENCE, Splines.KNOTS)
          .with(Analysis.Trait.USES_INTERVALS)
          .describedAs(
              in ->
                  Message.of("Parametric models are compared by Akaike's information criterion."));

  private final AnalysisContext context;
  private final List<Term> terms;
  private final List<String> strata;
  private final ModelData data;
  private final SurvivalRows rows;
  private final Design design;

  private ParametricAnalyses(AnalysisContext context, boolean byPatient) {
    this.context = context;
    terms = context.get(TERMS);
    strata = context.categories(CommonParameters.STRATA);
    ModelData distinct =
        byPatient
            ? ModelData.byPatient(context, terms, strata)
            : ModelData.of(context, terms, Limits.besides(context, strata));
    // An interval that reaches back into a patient's earlier rows ties those rows together.
    data =
        !byPatient
                && !Limits.areAsked(context)
                && distinct.rows.survival(strata).hasIntervalBeforeItsRow()
            ? ModelData.byPatient(context, terms, strata)
            : distinct;
    rows = data.rows.survival(strata);
    design = data.design(terms);
    Models.requireTimeZero(rows);
    Group.checkCount(rows.strata(), MOST_STRATA);
  }

  private Parametric fit(Distribution distribution) {
    Parametric model =
        Limits.areAsked(context)
            ? Parametric.fitTruncated(rows, Limits.of(context, data.rows), design, distribution)
            : Parametric.fit(rows, design, distribution, context.earlier(distribution.name()));

    context.remember(distribution.name(), model.coefficients());
    if (isCutShort(model)) {
      Limits.warnOfNoMaximum(context, model.converged());
    } else {
      Models.warnOfFit(context, model.converged(), design.columns());
    }
    return model;
  }

  private boolean isCutShort(Parametric model) {
    return Limits.areAsked(context) && !model.isRegular();
  }

  /** Where truncation leaves no maximum, one warning explains every missing estimate. */
  private List<CoefficientRow> rows(Parametric model) {
    List<Coefficient> all = model.coefficients().stream().map(this::named).toList();
    return isCutShort(model)
        ? all.stream().map(own -> CoefficientRow.of(own, context.level())).toList()
        : Models.rows(context, design, all);
  }

  private Parametric regular() {
    Parametric model = fit(context.get(DISTRIBUTION));
    var unused = Models.rows(context, design, model.coefficients());
    Models.requireRegular(model.isRegular());
    return model;
  }

  private static ParametricResult run(AnalysisContext context) {
    ParametricAnalyses setting = new ParametricAnalyses(context, false);
    Parametric model = setting.fit(context.get(DISTRIBUTION));
    Map<String, CoefficientRow> hazards = new HashMap<>();
    model
        .logHazardRatios()
        .forEach(ratio -> hazards.put(ratio.name(), CoefficientRow.of(ratio, context.level())));
    List<Row> rows = new ArrayList<>();
    for (CoefficientRow row : setting.rows(model)) {
      CoefficientRow hazard = hazards.get(row.term());
      rows.add(
          hazard == null
              ? new Row(row, Double.NaN, Double.NaN, Double.NaN)
              : new Row(row, hazard.ratio(), hazard.lower(), hazard.upper()));
    }
    return new ParametricResult(
        rows,
        FitSummary.of(
            model.nullLogLikelihood(), model.logLikelihood(), model.aic(), model.iterations()),
        new Tests(setting.isCutShort(model) ? null : model.likelihoodRatio()),
        setting.data.coding(),
        RatioCurves.of(setting.data.splines.ratios("", setting.terms, model::slopes)));
  }

  /** Names a stratum's scale by the stratum's levels, in place of its index. */
  private Coefficient named(Coefficient coefficient) {
    Matcher scale = Pattern.compile("(log\\(scale\\):)(\\d+)").matcher(coefficient.name());
    if (!scale.matches() || rows.strata() == 1) {
      return coefficient;
    }
    int row =
        IntStream.range(0, rows.size())
            .filter(i -> rows.stratum(i) == Integer.parseInt(scale.group(2)))
            .findFirst()
            .orElseThrow();
    String levels =
        strata.stream()
            .map(
                name ->
                    name
                        + "="
                        + requireNonNull(data.rows.variable(name).levels())
                            .name((int) data.rows.values(name)[row]))
            .collect(Collectors.joining(":"));
    return new Coefficient(
        scale.group(1) + levels, coefficient.estimate(), coefficient.se(), coefficient.state());
  }

  private static ParametricResult.Survival predict(AnalysisContext context) {
    ParametricAnalyses setting = new ParametricAnalyses(context, false);
    Parametric model = setting.regular();
    Profile profile = new Profile(context, setting.data.rows);
    double[] row = profile.row(setting.design, setting.terms);
    int stratum = profile.stratum(setting.strata);
    Curves.warnOfCompeting(context);
    double from = context.selection().from();
    double level = context.level();
    return new ParametricResult.Survival(
        from > 0 ? model.medianFrom(row, stratum, from, level) : model.median(row, stratum, level),
        Predictions.rows(
            Predictions.smoothTimes(context, setting.rows),
            time ->
                from > 0
                    ? model.survivalFrom(row, stratum, from, time, level)
                    : model.survival(row, stratum, time, level)));
  }

  private static List<ResidualsResult.Row> residuals(AnalysisContext context) {
    ParametricAnalyses setting = new ParametricAnalyses(context, true);
    return new PatientResiduals(context, setting.data.rows, setting.rows)
        .single(
            setting.regular()::expected,
            switch (context.get(TYPE)) {
              case COX_SNELL -> (events, expected) -> expected;
              case MARTINGALE -> (events, expected) -> events - expected;
              case DEVIANCE -> Residuals::deviance;
            });
  }

  private static Comparison compare(AnalysisContext context) {
    ParametricAnalyses setting = new ParametricAnalyses(context, false);
    List<Rival> rivals = new ArrayList<>();
    for (Distribution distribution : Distribution.values()) {
      Parametric model = setting.fit(distribution);
      var unused = setting.rows(model);
      rivals.add(
          new Rival(
              Words.of(distribution),
              model.logLikelihood(),
              model.degreesOfFreedom(),
              model.aic()));
    }
    rivals.sort(Comparator.comparingDouble(Rival::aic));
    return new Comparison(rivals);
  }

  private static Message methods(Presentation in) {
    return Splines.described(
        in,
        Message.of(
            "An accelerated failure time model (%s) is fitted by maximum likelihood.",
            in.word(DISTRIBUTION)));
  }
}
