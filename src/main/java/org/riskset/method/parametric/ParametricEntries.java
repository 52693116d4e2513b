package org.riskset.method.parametric;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.PatientResiduals;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Term;
import org.riskset.result.Table;
import org.riskset.rows.select.Group;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Estimate;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Coefficient;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Distribution;
import org.riskset.stats.model.Parametric;
import org.riskset.stats.model.Residuals;

/** {@code parametric}, and what is worked out from it. */
public final class ParametricEntries {
  private static final int MOST_STRATA = 50;
  private static final Parameter<List<Term>> TERMS = ModelData.TERMS.orElse("");
  private static final Parameter<Distribution> DISTRIBUTION =
      Parameter.choice(
          "distribution",
          Distribution.WEIBULL,
          Message.of("The distribution of the time to the event."));
  private static final List<Parameter<?>> OWN = List.of(TERMS, ModelData.REFERENCE, DISTRIBUTION);

  enum Type {
    COX_SNELL,
    MARTINGALE,
    DEVIANCE
  }

  private static final Parameter<Type> TYPE =
      Parameter.choice("type", Type.COX_SNELL, Message.of("Which residuals."));

  public static final List<Analysis> ALL =
      Stream.of(
              Models.entry(
                  "parametric",
                  Message.of("Parametric regression"),
                  OWN,
                  List.of(Models.COEFFICIENTS),
                  ParametricEntries::run),
              Predictions.entry(
                  "parametric/prediction",
                  Message.of("Parametric: predicted survival"),
                  OWN,
                  ParametricEntries::predict),
              PatientResiduals.entry(
                  "parametric/residuals",
                  Message.of("Parametric: residuals"),
                  Models.with(OWN, TYPE),
                  ParametricEntries::residuals),
              Models.entry(
                  "parametric/comparison",
                  Message.of("Parametric: the distributions compared"),
                  List.of(TERMS, ModelData.REFERENCE),
                  List.of(new Table.Source("distributions", Message.of("Distributions"))),
                  ParametricEntries::compare))
          .map(entry -> entry.with(Analysis.Trait.USES_INTERVALS))
          .toList();

  record Row(
      @JsonUnwrapped Models.Row time, double hazardRatio, double hazardLower, double hazardUpper) {}

  record Tests(@Nullable ChiSquareTest likelihoodRatio) {}

  record Result(
      List<Row> coefficients,
      Models.LogLikelihood logLikelihood,
      double aic,
      int iterations,
      Tests tests) {}

  record Prediction(Estimate median, List<Predictions.Row> table) {}

  record Rival(Distribution distribution, double logLikelihood, int df, double aic) {}

  /** The best comes first. */
  record Comparison(List<Rival> distributions) {}

  private final AnalysisContext context;
  private final List<Term> terms;
  private final List<String> strata;
  private final ModelData data;
  private final SurvivalRows rows;
  private final Design design;

  private ParametricEntries(AnalysisContext context, boolean byPatient) {
    this.context = context;
    terms = context.get(TERMS);
    strata = context.categories(CommonParameters.STRATA);
    ModelData distinct =
        byPatient
            ? ModelData.byPatient(context, terms, strata)
            : ModelData.of(context, terms, strata);
    // An interval that reaches back into a patient's earlier rows ties those rows together.
    data =
        !byPatient && distinct.rows.survival(strata).hasIntervalBeforeItsRow()
            ? ModelData.byPatient(context, terms, strata)
            : distinct;
    rows = data.rows.survival(strata);
    design = data.design(terms);
    Models.requireTimeZero(rows);
    Group.checkCount(rows.strata(), MOST_STRATA);
  }

  private Parametric fit(Distribution distribution) {
    Parametric model =
        Parametric.fit(rows, design, distribution, context.earlier(distribution.name()));
    context.remember(distribution.name(), model.coefficients());
    Models.warnOfFit(context, model.converged(), design.columns());
    return model;
  }

  private Parametric regular() {
    Parametric model = fit(context.get(DISTRIBUTION));
    var unused = Models.rows(context, design, model.coefficients());
    Models.requireRegular(model.isRegular());
    return model;
  }

  private static Result run(AnalysisContext context) {
    ParametricEntries setting = new ParametricEntries(context, false);
    Parametric model = setting.fit(context.get(DISTRIBUTION));
    Map<String, Models.Row> hazards = new HashMap<>();
    model
        .logHazardRatios()
        .forEach(ratio -> hazards.put(ratio.name(), Models.Row.of(ratio, context.level())));
    List<Row> rows = new ArrayList<>();
    for (Models.Row row :
        Models.rows(
            context, setting.design, model.coefficients().stream().map(setting::named).toList())) {
      Models.Row hazard = hazards.get(row.term());
      rows.add(
          hazard == null
              ? new Row(row, Double.NaN, Double.NaN, Double.NaN)
              : new Row(row, hazard.ratio(), hazard.lower(), hazard.upper()));
    }
    return new Result(
        rows,
        new Models.LogLikelihood(model.nullLogLikelihood(), model.logLikelihood()),
        model.aic(),
        model.iterations(),
        new Tests(model.likelihoodRatio()));
  }

  /** Gives a stratum's scale its levels in place of its number. */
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

  private static Prediction predict(AnalysisContext context) {
    ParametricEntries setting = new ParametricEntries(context, false);
    Parametric model = setting.regular();
    Profile profile = new Profile(context, setting.data.rows);
    double[] row = profile.row(setting.design, setting.terms);
    int stratum = profile.stratum(setting.strata);
    Curves.warnOfCompeting(context);
    double from = context.selection().from();
    double level = context.level();
    return new Prediction(
        from > 0 ? model.medianFrom(row, stratum, from, level) : model.median(row, stratum, level),
        Predictions.rows(
            Predictions.smoothTimes(context, setting.rows),
            time ->
                from > 0
                    ? model.survivalFrom(row, stratum, from, time, level)
                    : model.survival(row, stratum, time, level)));
  }

  private static List<?> residuals(AnalysisContext context) {
    ParametricEntries setting = new ParametricEntries(context, true);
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
    ParametricEntries setting = new ParametricEntries(context, false);
    List<Rival> rivals = new ArrayList<>();
    for (Distribution distribution : Distribution.values()) {
      Parametric model = setting.fit(distribution);
      var unused =
          Models.rows(
              context, setting.design, model.coefficients().stream().map(setting::named).toList());
      rivals.add(
          new Rival(distribution, model.logLikelihood(), model.degreesOfFreedom(), model.aic()));
    }
    rivals.sort(Comparator.comparingDouble(Rival::aic));
    return new Comparison(rivals);
  }
}
