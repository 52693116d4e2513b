package org.riskset.analysis.models;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.analysis.Table;
import org.riskset.analysis.Warning;
import org.riskset.cohort.Message;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.model.Proportionality;
import org.riskset.stats.model.Residuals;

/** The residuals and the test of proportionality, for Cox's model and for Fine and Gray's. */
final class HazardChecks {
  private static final Parameter<Proportionality.Transform> TRANSFORM =
      Parameter.choice(
          "transform",
          Proportionality.Transform.KM,
          Message.of("The function of time along which a coefficient may drift."));

  static final Table.Source TERMS = new Table.Source("terms", Message.of("Terms"));

  enum Type {
    MARTINGALE,
    DEVIANCE,
    COX_SNELL,
    SCHOENFELD,
    SCALED_SCHOENFELD,
    DFBETA
  }

  record TermTest(String term, @JsonUnwrapped ChiSquareTest test) {}

  record Drift(String term, double correlation) {}

  record Tests(List<TermTest> terms, @Nullable ChiSquareTest test, List<Drift> coefficients) {}

  private HazardChecks() {}

  static Analysis proportionality(
      String name, Message title, List<Parameter<?>> own, Fitted.Fitter fitter) {
    return Models.entry(
        name,
        title,
        Models.with(own, TRANSFORM),
        List.of(
            TERMS,
            new Table.Source("test", Message.of("All terms together")),
            new Table.Source("coefficients", Message.of("Correlation with time"))),
        study -> test(study, fitter));
  }

  private static Tests test(Study study, Fitted.Fitter fitter) {
    if (study.get(TRANSFORM) == Proportionality.Transform.RANK) {
      study.keepRowsApart();
    }
    Fitted<?> fitted = fitter.fit(study, false).regular(study);
    Proportionality test = fitted.model().proportionality(study.get(TRANSFORM));
    if (test.global() == null) {
      study.warn(
          Warning.Code.NO_TEST,
          "There is no test. It needs a coefficient, and events at two or more times.");
    }
    List<String> terms = fitted.design().terms();
    return new Tests(
        IntStream.range(0, terms.size())
            .mapToObj(
                i ->
                    new TermTest(
                        terms.get(i), requireNonNullElse(test.term(i), ChiSquareTest.NONE)))
            .toList(),
        test.global(),
        test.correlations().entrySet().stream()
            .map(drift -> new Drift(drift.getKey(), drift.getValue()))
            .toList());
  }

  static Analysis residuals(
      String name, Message title, List<Parameter<?>> own, Type usual, Fitted.Fitter fitter) {
    Parameter<Type> type = Parameter.choice("type", usual, Message.of("Which residuals."));
    return PatientResiduals.entry(
        name,
        title,
        Models.with(own, type),
        study -> residuals(study, study.get(type), fitter.fit(study, true).regular(study)));
  }

  private static List<?> residuals(Study study, Type type, Fitted<?> fitted) {
    Residuals residuals = fitted.model().residuals();
    PatientResiduals patients = new PatientResiduals(study, fitted.data().rows, fitted.rows());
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
