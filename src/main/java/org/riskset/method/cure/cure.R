analyse_cure <- function(rows) each_model(rows, cure_variables(), function(rows) {
  cure_tables(rows, ask$incidence, ask$latency)
})

analyse_cure_prediction <- function(rows) each_model(rows, cure_variables(), function(rows) {
  fit <- with_refits(rows, require_finite(fit_cure(rows, ask$incidence, ask$latency)))
  z <- profile_row(rows, ask$incidence, colnames(fit$z))
  x <- profile_row(rows, ask$latency, colnames(fit$x))
  from <- max(0, ask$from)
  time <- smooth_times(from, max(rows$stop))
  # Among those who have reached `from`.
  chance <- function(point, H) {
    predictor <- sum(z * point[fit$incidence])
    exp(cure_survival(predictor, H) - cure_survival(predictor, fit$hazard(point, x, from)))
  }
  cured <- function(point) chance(point, Inf)
  survival <- function(point) chance(point, fit$hazard(point, x, time))
  p <- cured(fit$point)
  se <- standard_error(fit, cured)
  limits <- plogis(qlogis(p) + c(-1, 1) * z_value() * se / (p * (1 - p)))
  started <- fit$hazard(fit$point, x, time) > fit$hazard(fit$point, x, from)
  curve <- log_log(ifelse(started, survival(fit$point), 1), ifelse(started, standard_error(fit, survival), 0))
  list(table = data.frame(time, curve, latency = (curve$estimate - p) / (1 - p)),
       overall = key_figures(rows, cureFraction = list(estimate = p, se = se, lower = limits[1], upper = limits[2])))
})

analyse_cure_selection <- function(rows) each_model(rows, cure_variables(), function(rows) {
  both <- list(incidence = term_labels(ask$incidence), latency = term_labels(ask$latency))
  terms <- unlist(both, use.names = FALSE)
  part <- rep(names(both), lengths(both))
  formula <- function(chosen, name) term_formula(terms[chosen & part == name])
  search <- step_terms(terms, part, sum(rows$event), function(chosen) {
    fit <- fit_cure(rows, formula(chosen, "incidence"), formula(chosen, "latency"))
    c(fit$value, length(c(fit$incidence, fit$latency)))
  })
  c(cure_tables(rows, formula(search$chosen, "incidence"), formula(search$chosen, "latency")),
    list(steps = search$steps))
})

cure_variables <- function() c(all.vars(ask$incidence), all.vars(ask$latency))

cure_tables <- function(rows, incidence, latency) {
  fit <- with_refits(rows, fit_cure(rows, incidence, latency))
  table <- function(part) {
    if (length(fit[[part]]) == 0) return(NULL)
    own <- function(point) point[fit[[part]]]
    data.frame(part, coefficient_table(own(fit$point), standard_error(fit, own)))
  }
  c(list(coefficients = rbind(table("incidence"), table("latency")),
         overall = key_figures(rows, logLikelihood = list(null = fit_cure(rows, ~ 1, ~ 1)$value, fitted = fit$value),
                               aic = 2 * (length(c(fit$incidence, fit$latency)) - fit$value))),
    if (length(ask$splines) > 0) cure_splines(rows, fit))
}

# R draws other resamples than the page did, so errors from the bootstrap agree only roughly.
# A resample with an infinite coefficient is left out.
with_refits <- function(rows, fit) {
  if (!is.null(fit$variance)) return(fit)
  set.seed(ask$seed)
  n <- length(unique(rows$patient))
  refit <- function(i) tryCatch(fit$refit(tabulate(sample(n, n, TRUE), n)), error = function(e) NULL)
  c(fit, list(refits = Filter(length, lapply(seq_len(ask$bootstrap), refit))))
}

# The likelihood can have several maxima. A start from which the search fails is passed over.
highest_fit <- function(starts, fit_from) {
  fits <- Filter(length, lapply(starts, function(start) tryCatch(fit_from(start), error = function(e) NULL)))
  if (length(fits) == 0) stop("The fit did not converge.")
  Reduce(function(best, other) if (isTRUE(other$value > best$value + 1e-6)) other else best, fits)
}

# Each patient's last row, from their entry. Status 2 is kept only where it shows them to be cured.
cure_patients <- function(rows) {
  patients <- rows[!duplicated(rows$patient, fromLast = TRUE), ]
  patients$start <- rows$start[!duplicated(rows$patient)]
  if (is.null(ask$cured)) patients$status <- patients$event
  patients
}

# The log of the chance of no event, given the incidence predictor and the latency's cumulative hazard.
cure_survival <- function(predictor, H) {
  if (ask$model == "promotion-time") exp(predictor) * expm1(-H) else
    log(plogis(-predictor) + plogis(predictor) * exp(-H))
}

# The log of K, the chance that a cured patient has not yet been shown to be so, at each entry and
# exit: Nelson and Aalen's estimate, each patient counting by their chance of being cured.
unshown_cures <- function(patients, weights, susceptible) {
  shown <- patients$status == 2 & weights > 0
  if (!any(shown)) return(list(entry = 0, exit = 0, value = 0))
  time <- patients$stop[shown]
  jump <- weights[shown] / at_risk(patients, time, weights * (1 - susceptible))
  list(entry = -sum_to(patients$start, time, jump), exit = -sum_to(patients$stop, time, jump),
       value = sum(weights[shown] * log(ave(jump, match(time, time), FUN = sum))))
}

# A parametric latency, by the full likelihood. With known cures, K is estimated in turn.
fit_cure <- function(rows, incidence, latency) {
  patients <- cure_patients(rows)
  model <- time_model(rows, latency, if (ask$model == "promotion-time") "weibull" else ask$model)
  spells <- spell_hazards(rows, model)
  z <- design_matrix(patients, incidence)
  own <- length(model$names) + seq_len(ncol(z))
  # Each patient's log-likelihood, and their chance of being susceptible.
  contributions <- function(point, K) with(spells(point), {
    predictor <- c(z %*% point[own])
    H <- before + survived
    cured <- exp(cure_survival(predictor, Inf))
    alive <- function(H) exp(cure_survival(predictor, H))
    waiting <- function(H, unshown) alive(H) + cured * expm1(unshown)
    density <- log_hazard - H + if (ask$model == "promotion-time") predictor + log(alive(H)) else
      plogis(predictor, log.p = TRUE)
    ending <- ifelse(patients$status == 0, log(waiting(H, K$exit)), ifelse(patients$status == 2, log(cured) + K$exit,
                     ifelse(inexact, log(alive(H) - alive(H + within)), density)))
    list(value = ending - log(waiting(before, K$entry)),
         susceptible = ifelse(patients$status == 0, (alive(H) - cured) / waiting(H, K$exit), patients$event))
  })
  fit_to <- function(weights, point) {
    susceptible <- ifelse(patients$status == 0, 0.1, patients$event)
    for (round in 1:1000) {
      K <- unshown_cures(patients, weights, susceptible)
      fit <- maximise_likelihood(point, list(model$x, z),
                                 function(at) sum((weights * contributions(at, K)$value)[weights > 0]) + K$value)
      earlier <- susceptible
      point <- fit$point
      susceptible <- contributions(point, K)$susceptible
      if (is.null(ask$cured) || !fit$regular || max(abs(susceptible - earlier)) < 1e-8) return(fit)
    }
    stop("The fit did not converge.")
  }
  without_cure <- function(spells) function(point) with(spells(point), {
    sum(ifelse(patients$event == 1, ifelse(inexact, log(-expm1(-within)), log_hazard), 0) - survived)
  })
  plateau <- min(0.999, max(0.05, with(risk_table(rows), prod(1 - events / atRisk))))
  start <- setNames(numeric(max(own)), c(model$names, colnames(z)))
  start[1] <- log(mean(rows$stop[rows$event == 1]))
  early <- start
  early[setdiff(seq_along(model$names), seq_len(ncol(model$x)))] <- -0.5
  early[1] <- start[1] - 1
  late <- start
  uncured <- maximise_likelihood(start[-own], list(model$x), without_cure(spells))
  if (uncured$regular) late[-own] <- uncured$point
  fit <- highest_fit(Map(function(point, cured) {
    replace(point, own[1], log(if (ask$model == "promotion-time") -log(cured) else 1 / cured - 1))
  }, list(start, early, late), c(plateau, (1 + plateau) / 2, plateau / 5)), function(point) fit_to(rep(1, nrow(patients)), point))
  # In the limit where nobody is cured, the promotion-time model is a Weibull model of all the terms.
  if (ask$model == "promotion-time" && is.null(ask$cured)) {
    both <- time_model(rows, term_formula(union(term_labels(incidence), term_labels(latency))), "weibull")
    limit <- maximise_likelihood(replace(numeric(length(both$names)), 1, start[1]), list(both$x),
                                 without_cure(spell_hazards(rows, both)))
    if (fit$value <= limit$value + 1e-6) fit[c("value", "regular")] <- list(limit$value, FALSE)
  }
  if (!fit$regular) warning("A coefficient may be infinite.")
  hazard <- function(point, x, time) {
    cumulative_hazard(model$distribution, time, sum(x * point[seq_along(x)]), model$scale(point, 1))
  }
  list(point = fit$point, value = fit$value, variance = if (is.null(ask$cured)) fit$variance, regular = fit$regular,
       x = model$x, z = z, incidence = own, latency = seq_along(model$names),
       refit = function(weights) if (fit$regular) with(fit_to(weights, fit$point), if (regular) point),
       hazard = hazard)
}
