package org.riskset.method.model;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.method.model.result.ProportionalityResult;
import org.riskset.method.model.result.ResidualsResult;
import org.riskset.method.model.result.TermTest;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.model.Proportionality;
import org.riskset.stats.model.Residuals;

/** The residuals and the test of proportionality, for Cox's model and for Fine and Gray's. */
public final class HazardChecks {
  private static final Parameter<Proportionality.Transform> TRANSFORM =
      Parameter.choice(
              "transform",
              Proportionality.Transform.KM,
              Message.of("The transformation of time against which each coefficient is tested."))
          .seldomUsed();

  public enum Type {
    MARTINGALE,
    DEVIANCE,
    COX_SNELL,
    SCHOENFELD,
    SCALED_SCHOENFELD,
    DFBETA
  }

  private HazardChecks() {}

  public static Analysis proportionality(
      String name, Message title, RCode r, Parameter<?>[] own, FittedHazardModel.Fitter fitter) {
    return Models.analysis(
            name,
            title,
            ProportionalityResult.class,
            context -> test(context, fitter),
            r,
            TableSource.of(Message.of("Terms"), ProportionalityResult::terms),
            TableSource.of(Message.of("All terms together"), ProportionalityResult::test),
            TableSource.of(
                Message.of("Correlation with time"), ProportionalityResult::coefficients))
        .taking(own)
        .taking(TRANSFORM)
        .describedAs(
            in ->
                Message.of(
                    "Proportionality is checked by a score test for a change of the effects over time."));
  }

  private static ProportionalityResult test(
      AnalysisContext context, FittedHazardModel.Fitter fitter) {
    if (context.get(TRANSFORM) == Proportionality.Transform.RANK) {
      context.keepRowsApart();
    }
    FittedHazardModel<?> fitted = fitter.fit(context, false).regular(context);
    Proportionality test = fitted.model().proportionality(context.get(TRANSFORM));
    if (test.global() == null) {
      context.warn(
          Warning.Code.NO_TEST,
          "There is no test. It needs a coefficient, and events at two or more times.");
    }
    List<String> terms = fitted.design().terms();
    return new ProportionalityResult(
        IntStream.range(0, terms.size())
            .mapToObj(
                i ->
                    new TermTest(
                        terms.get(i), requireNonNullElse(test.term(i), ChiSquareTest.NONE)))
            .toList(),
        test.global(),
        test.correlations().entrySet().stream()
            .map(drift -> new ProportionalityResult.Drift(drift.getKey(), drift.getValue()))
            .toList());
  }

  public static Analysis residuals(
      String name,
      Message title,
      RCode r,
      Parameter<?>[] own,
      Type usual,
      FittedHazardModel.Fitter fitter) {
    Parameter<Type> type = PatientResiduals.type(usual);
    return PatientResiduals.analysis(
            name,
            title,
            context ->
                residuals(context, context.get(type), fitter.fit(context, true).regular(context)),
            r)
        .taking(own)
        .taking(type);
  }

  private static List<ResidualsResult.Row> residuals(
      AnalysisContext context, Type type, FittedHazardModel<?> fitted) {
    Residuals residuals = fitted.model().residuals();
    PatientResiduals patients = new PatientResiduals(context, fitted.data().rows, fitted.rows());
    return switch (type) {
      case MARTINGALE ->
          patients.single(residuals::expected, (events, expected) -> events - expected);
      case DEVIANCE -> patients.single(residuals::expected, Residuals::deviance);
      case COX_SNELL -> patients.single(residuals::expected, (events, expected) -> expected);
      case SCHOENFELD -> patients.ofEvents(residuals.columns(), residuals::schoenfeld);
      case SCALED_SCHOENFELD -> patients.ofEvents(residuals.columns(), residuals::scaledSchoenfeld);
      case DFBETA -> patients.summed(residuals.columns(), residuals.dfbeta());
    };
  }
}
