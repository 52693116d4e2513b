analyse_parametric <- function(rows) each_model(rows, all.vars(ask$terms), parametric_tables)

parametric_tables <- function(rows) {
  fit <- fit_parametric(rows, ask$terms, ask$distribution)
  null <- fit_parametric(rows, ~ 1, ask$distribution)$value
  table <- coefficient_table(fit$point, sqrt(diag(fit$variance)))
  slopes <- seq_len(ncol(fit$x))[-1]
  if (ask$distribution %in% c("weibull", "exponential") && length(fit$point) <= ncol(fit$x) + 1 && length(slopes) > 0) {
    log_ratio <- function(point) -point[slopes] / fit$scale(point, 1)
    ratios <- coefficient_table(log_ratio(fit$point), standard_error(fit, log_ratio))
    table[slopes, c("hazardRatio", "hazardLower", "hazardUpper")] <- ratios[c("ratio", "lower", "upper")]
  }
  c(list(coefficients = table,
         overall = key_figures(rows, logLikelihood = list(null = null, fitted = fit$value),
                               aic = 2 * (length(fit$point) - fit$value),
                               tests = list(likelihoodRatio = chi_square(2 * (fit$value - null), length(slopes))))),
    if (length(ask$splines) > 0) spline_tables(rows, fit$point, fit$variance))
}

analyse_parametric_comparison <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  table <- bind_tables(lapply(c("weibull", "exponential", "lognormal", "loglogistic"), function(distribution) {
    fit <- fit_parametric(rows, ask$terms, distribution)
    data.frame(distribution, logLikelihood = fit$value, df = length(fit$point),
               aic = 2 * (length(fit$point) - fit$value))
  }))
  list(distributions = table[order(table$aic), ])
})

analyse_parametric_prediction <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  fit <- require_finite(fit_parametric(rows, ask$terms, ask$distribution))
  profile <- profile_row(rows, ask$terms, colnames(fit$x))
  stratum <- profile_stratum(rows)
  location <- function(point) sum(profile * point[seq_along(profile)])
  from <- max(0, ask$from)
  time <- smooth_times(from, max(rows$stop))
  H <- function(point, time) cumulative_hazard(ask$distribution, time, location(point), fit$scale(point, stratum))
  survival <- function(point) exp(H(point, from) - H(point, pmax(from, time)))
  median <- function(point) {
    target <- H(point, from) + log(2)
    z <- switch(ask$distribution, lognormal = -qnorm(-target, log.p = TRUE),
                loglogistic = -qlogis(-target, log.p = TRUE), log(target))
    exp(location(point) + z * fit$scale(point, stratum))
  }
  list(table = data.frame(time, log_log(survival(fit$point), standard_error(fit, survival))),
       overall = key_figures(rows, median = log_limits(median(fit$point), standard_error(fit, median))))
})

# An inexact outcome has the mean of the cumulative hazard over its interval.
analyse_parametric_residuals <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  rows <- join_rows(rows, c(all.vars(ask$terms), ask$strata))
  fit <- require_finite(fit_parametric(rows, ask$terms, ask$distribution))
  location <- drop(fit$x %*% fit$point[seq_len(ncol(fit$x))])
  H <- function(time) cumulative_hazard(ask$distribution, time, location, fit$scale(fit$point, rows$.stratum))
  survived <- ifelse(rows$event == 1 & !is.na(rows$outcome.after), pmax(rows$outcome.after, rows$start), rows$stop)
  within <- H(rows$stop) - H(survived)
  expected <- H(survived) - H(rows$start) + ifelse(within > 0, 1 - within / expm1(within), 0)
  list(residuals = patient_residuals(rows, expected))
})

# The model log T = x b + scale W. Its parameters are b, then the log of each stratum's scale.
time_model <- function(rows, terms, distribution) {
  x <- design_matrix(rows, terms)
  scales <- if (distribution == "exponential") NULL else if (nlevels(rows$.stratum) == 1) "log(scale)" else {
    first <- rows[match(levels(rows$.stratum), rows$.stratum), ask$strata, drop = FALSE]
    do.call(paste, c("log(scale)", unname(Map(paste, ask$strata, first, sep = "=")), sep = ":"))
  }
  scale <- function(point, stratum) if (is.null(scales)) 1 else exp(unname(point)[ncol(x) + as.integer(stratum)])
  list(x = x, names = c(colnames(x), scales), scale = scale, distribution = distribution)
}

# As survreg, which takes no late entry and no changing terms.
fit_parametric <- function(rows, terms, distribution) {
  model <- time_model(rows, terms, distribution)
  spells <- spell_hazards(rows, model)
  start <- setNames(c(log(sum(rows$stop - rows$start) / sum(rows$event)), numeric(length(model$names) - 1)),
                    model$names)
  fit <- maximise_likelihood(start, list(model$x), function(point) with(spells(point), {
    sum(log_hazard - survived) + sum(log(-expm1(-within[inexact])))
  }))
  if (!fit$regular) warning("A coefficient may be infinite.")
  c(model, fit)
}

cumulative_hazard <- function(distribution, time, location, scale) {
  z <- (log(pmax(time, 0)) - location) / scale
  switch(distribution, lognormal = -pnorm(-z, log.p = TRUE), loglogistic = -plogis(-z, log.p = TRUE), exp(z))
}

# A spell is a patient's rows up to an outcome, a new start of their clock or the end. This gives, as a function of the
# parameters, each spell's cumulative hazard before its entry, over the time that it is known to have
# survived and within an inexact event's interval, and the log of the hazard at an exact event.
spell_hazards <- function(rows, model) {
  last <- rows$status != 0 | !duplicated(rows$patient, fromLast = TRUE) | c(rows$start[-1], Inf) < rows$stop
  first <- c(TRUE, head(last, -1))
  spell <- cumsum(first)
  inexact <- (rows$event == 1 & !is.na(rows$outcome.after))[last]
  exact <- rows$event[last] == 1 & !inexact
  known <- pmax(rows$start, pmin(rows$stop, ifelse(inexact, rows$outcome.after[last], Inf)[spell]))
  total <- function(values) if (all(last)) values else c(rowsum(values, spell))
  function(point) {
    location <- c(model$x %*% point[seq_len(ncol(model$x))])
    scale <- model$scale(point, rows$.stratum)
    H <- lapply(list(start = rows$start, known = known, stop = rows$stop), cumulative_hazard,
                distribution = model$distribution, location = location, scale = scale)
    z <- (log(rows$stop) - location) / scale
    log_hazard <- switch(model$distribution, lognormal = dnorm(z, log = TRUE) + H$stop,
                         loglogistic = plogis(z, log.p = TRUE), z) - log(scale * rows$stop)
    list(before = H$start[first], survived = total(H$known - H$start), within = total(H$stop - H$known),
         log_hazard = replace(log_hazard[last], !exact, 0), inexact = inexact)
  }
}
