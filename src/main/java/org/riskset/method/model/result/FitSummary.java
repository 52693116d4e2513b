package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.riskset.result.shape.Unmasked;

/** How well a model fits, and how long its search took. */
public record FitSummary(
    LogLikelihood logLikelihood, double aic, @Unmasked("It counts no patients.") int iterations) {
  /** Without the terms, and with them. */
  public record LogLikelihood(@JsonProperty("null") double empty, double fitted) {}

  public static FitSummary of(double empty, double fitted, double aic, int iterations) {
    return new FitSummary(new LogLikelihood(empty, fitted), aic, iterations);
  }
}
