analyse_cox <- function(rows) each_model(rows, c(all.vars(ask$terms), ask$cluster), function(rows) {
  cox_tables(rows, ask$terms)
})

fit_cox <- function(rows, terms, robust = ask$robust || !is.null(ask$cluster), iterations = 100) {
  right <- c(term_labels(with_strata(terms)), if (nlevels(rows$.stratum) > 1) "strata(.stratum)")
  formula <- reformulate(c("1", right), quote(Surv(start, stop, event)))
  control <- coxph.control(eps = 1e-11, iter.max = iterations, timefix = FALSE)
  data <- code_terms(rows, terms)
  data$.unit <- rows[[c(ask$cluster, "patient")[1]]]
  if (robust) coxph(formula, data, ties = ask$ties, cluster = .unit, control = control, model = TRUE, x = TRUE)
  else coxph(formula, data, ties = ask$ties, control = control, model = TRUE, x = TRUE)
}

finite_cox <- function(fit) {
  variance <- if (is.null(fit$naive.var)) fit$var else fit$naive.var
  require_finite(fit, length(coef(fit)) == 0 || all(diag(variance) * apply(fit$x, 2, var) < 1e6))
}

cox_coefficients <- function(fit) {
  if (length(coef(fit)) > 0) coefficient_table(coef(fit), sqrt(diag(fit$var)))[!is.na(coef(fit)), ]
}

# The log-likelihood and the number of coefficients.
cox_score <- function(fit) c(tail(fit$loglik, 1), sum(!is.na(coef(fit))))

cox_tables <- function(rows, terms, fit = fit_cox(rows, terms)) {
  value <- cox_score(fit)[1]
  df <- cox_score(fit)[2]
  tests <- if (df > 0) {
    at_zero <- colSums(as.matrix(residuals(fit_cox(rows, terms, FALSE, iterations = 0), "score")))
    lapply(list(likelihoodRatio = 2 * diff(fit$loglik), wald = fit$wald.test, score = fit$score,
                gradient = sum(at_zero * coef(fit), na.rm = TRUE)), chi_square, df)
  }
  c(list(coefficients = cox_coefficients(fit),
         overall = key_figures(rows, logLikelihood = list(null = fit$loglik[1], fitted = value), aic = 2 * (df - value),
                               tests = tests, concordance = if (df > 0) fit$concordance[["concordance"]] else 0.5,
                               clusters = if (!is.null(ask$cluster)) length(unique(rows[[ask$cluster]])))),
    if (length(ask$splines) > 0) spline_tables(rows, coef(fit), fit$var))
}

# Each event's Schoenfeld residuals, in the order of the rows.
event_residuals <- function(rows, fit, type) {
  events <- rows[rows$event == 1, ]
  values <- matrix(residuals(fit, type), nrow(events), dimnames = list(NULL, names(coef(fit))))
  values[order(order(events$.stratum, events$stop)), !is.na(coef(fit)), drop = FALSE]
}

analyse_cox_proportionality <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  fit <- finite_cox(fit_cox(rows, ask$terms, robust = FALSE))
  if (all(is.na(coef(fit)))) stop("The model has no coefficient.")
  drift <- cox.zph(fit, ask$transform)
  tests <- with(as.data.frame(drift$table), bind_tables(Map(function(...) data.frame(chi_square(...)), chisq, df)))
  scaled <- event_residuals(rows, fit, "scaledsch")
  time <- drift$x[match(rows$stop[rows$event == 1], drift$time)]
  list(terms = data.frame(term = head(rownames(drift$table), -1), head(tests, -1)),
       overall = key_figures(rows, test = tail(tests, 1)),
       coefficients = data.frame(term = colnames(scaled), correlation = c(cor(time, scaled))))
})

analyse_cox_residuals <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  fit <- finite_cox(fit_cox(rows, ask$terms, robust = FALSE))
  list(residuals = switch(ask$type,
    schoenfeld = term_residuals(rows, event_residuals(rows, fit, "schoenfeld"), TRUE),
    "scaled-schoenfeld" = term_residuals(rows, event_residuals(rows, fit, "scaledsch"), TRUE),
    dfbeta = {
      values <- matrix(residuals(fit, "dfbeta"), nrow(rows), dimnames = list(NULL, names(coef(fit))))
      term_residuals(rows, values[, !is.na(coef(fit)), drop = FALSE], FALSE)
    },
    patient_residuals(rows, rows$event - residuals(fit, "martingale"))))
})

# The columns are centred on the profile, so that its curve is the one at 0.
analyse_cox_prediction <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  x <- design_matrix(rows, ask$terms, rows$.stratum)
  rows$.x <- sweep(x, 2, profile_row(rows, ask$terms, colnames(x)))[, -1, drop = FALSE]
  fit <- finite_cox(fit_cox(rows, if (ncol(x) > 1) ~ .x else ~ 1))
  curve <- function(stype) {
    zero <- list(.x = matrix(0, 1, ncol(x) - 1))
    all <- if (ncol(x) > 1) survfit(fit, zero, stype = stype) else survfit(fit, stype = stype)
    if (is.null(all$strata)) all else all[profile_stratum(rows)]
  }
  breslow <- curve(2)
  survival <- if (ask$baseline == "breslow") breslow$surv else with(curve(1), surv * cumprod(n.event < n.risk))
  steps <- data.frame(time = breslow$time, log_log(survival, ifelse(survival > 0, survival * breslow$std.err, NA)))
  steps <- steps[breslow$n.event > 0, ]
  time <- if (is.null(ask$times)) steps$time else ask$times
  list(table = data.frame(time, curve_at(steps, time, 1, if (any(survival == 0)) Inf else max(breslow$time))))
})

# An interaction is alone with the terms that it holds, and those cannot be dropped beside it.
analyse_cox_comparison <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  terms <- term_labels(ask$terms)
  terms <- terms[order(lengths(strsplit(terms, ":")))]
  holds <- term_holds(terms)
  refit <- function(chosen) fit_cox(rows, term_formula(terms[chosen]))
  full <- refit(TRUE)
  if (all(is.na(coef(full)))) stop("The model has no coefficient.")
  tests <- lapply(seq_along(terms), function(i) {
    gain <- if (any(holds[, i])) c(NA, 0) else cox_score(full) - cox_score(refit(-i))
    data.frame(term = terms[i], chi_square(2 * gain[1], gain[2]))
  })
  alone <- bind_tables(lapply(seq_along(terms), function(i) cox_coefficients(refit(replace(holds[i, ], i, TRUE)))))
  adjusted <- cox_coefficients(full)
  parts <- function(names) lapply(strsplit(names, ":", fixed = TRUE), sort)
  c(list(coefficients = data.frame(adjusted, alone = alone[match(parts(adjusted$term), parts(alone$term)), -1],
                                   row.names = NULL),
         terms = bind_tables(tests)),
    if (length(ask$splines) > 0) spline_tables(rows, coef(full), full$var))
})

analyse_cox_selection <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  terms <- term_labels(ask$terms)
  search <- step_terms(terms, rep("terms", length(terms)), sum(rows$event), function(chosen) {
    cox_score(fit_cox(rows, term_formula(terms[chosen]), robust = FALSE))
  })
  c(cox_tables(rows, term_formula(terms[search$chosen])), list(steps = search$steps))
})
