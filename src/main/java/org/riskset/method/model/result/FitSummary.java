package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.model.HazardFit;

/** How well a model fits, and how long its search took. */
public record FitSummary(
    LogLikelihood logLikelihood, double aic, @Unmasked("It counts no patients.") int iterations) {
  /** Without the terms, and with them. */
  public record LogLikelihood(@JsonProperty("null") double empty, double fitted) {}

  public static FitSummary of(double empty, double fitted, double aic, int iterations) {
    return new FitSummary(new LogLikelihood(empty, fitted), aic, iterations);
  }

  public static FitSummary of(HazardFit fit) {
    return of(fit.nullLogLikelihood(), fit.logLikelihood(), fit.aic(), fit.iterations());
  }
}
