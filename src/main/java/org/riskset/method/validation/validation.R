analyse_cox_validation <- function(rows) each_validation(rows, all.vars(ask$terms), function(rows, scored) {
  x <- design_matrix(rows, ask$terms, rows$.stratum)
  centre <- colMeans(x)[-1]
  rows$.x <- sweep(x[, -1, drop = FALSE], 2, centre)
  beta <- column_cox(rows)$beta
  steps <- lapply(split(rows, rows$.stratum), hazard_steps, beta)
  list(beta = beta, centre = centre, steps = steps, status = scored$event)
})

analyse_fine_gray_validation <- function(rows) each_validation(rows, fine_gray_variables(), function(rows, scored) {
  fit <- require_finite(fit_fine_gray(rows))
  steps <- split(data.frame(time = fit$events$time, rise = fit$hazard), fit$events$stratum)
  list(beta = fit$beta, centre = fit$centre, steps = steps, status = scored$status)
})

# Fits a model to the patients who are not held out, and scores its predictions for those who are.
each_validation <- function(rows, variables, fit) each_model(rows, c(variables, ask$holdout[1]), function(rows) {
  rows <- join_rows(rows)
  split <- !is.null(ask$holdout)
  held <- if (split) is_held(rows[[ask$holdout[1]]], ask$holdout[2], ask$holdout[-(1:2)]) else TRUE
  scored <- rows[held & !duplicated(rows$patient), ]
  fitted <- if (split) rows[!held, ] else rows
  fitted$.stratum <- droplevels(fitted$.stratum)
  if (length(ask$splines) > 0) define_splines(fitted)
  model <- fit(fitted, scored)
  scored$status <- model$status
  x <- profile_rows(fitted, ask$terms, names(model$centre), scored)
  score <- exp(rowSums(sweep(sweep(x, 2, model$centre), 2, model$beta, "*")))
  stratum <- as.character(scored$.stratum)
  ends <- c(tapply(fitted$stop, fitted$.stratum, max))
  each <- lapply(ask$times, function(time) {
    hazard <- vapply(model$steps, function(steps) sum(steps$rise[steps$time <= time]), 0)
    risk_scores(scored, unname(-expm1(-replace(hazard, time > ends, NA)[stratum] * score)), time)
  })
  parts <- if (split) list(training = key_figures(fitted), holdout = key_figures(rows[held, ]))
  list(table = bind_tables(lapply(each, "[[", "scores")), calibration = bind_tables(lapply(each, "[[", "bins")),
       overall = do.call(key_figures, c(list(rows), parts)))
})

is_held <- function(values, operator, operands) {
  if (!is.numeric(values)) return((values %in% operands) == (operator == "="))
  match.fun(sub("^=", "==", operator))(values, as.numeric(operands))
}

# As riskRegression::Score with cens.model = "km". Those who fail at a time are not at risk of censoring then.
risk_scores <- function(rows, risk, time) {
  table <- risk_table(rows)
  G <- with(table, c(1, cumprod(1 - censored / pmax(atRisk - events - competing, 1))))
  uncensored <- G[findInterval(time, table$time) + 1]
  if (anyNA(risk) || uncensored == 0) return(list(scores = data.frame(time)))
  weight <- ifelse(rows$stop > time, 1 / uncensored, (rows$status > 0) / G[match(rows$stop, table$time)])
  case <- rows$status == 1 & rows$stop <= time
  below <- function(...) sum_to(risk, risk, weight * !case, ...)
  pairs <- sum(weight * case * (below() + below(earlier = TRUE)) / 2)
  observed <- observed_risk(rows, time)$observed
  bin <- ceiling(ask$bins * rank(risk, ties.method = "min") / nrow(rows))
  list(scores = data.frame(time, auc = pairs / sum(weight * case) / sum(weight * !case), brier = mean(weight * (case - risk)^2),
                           nullBrier = mean(weight * (case - observed)^2), predicted = mean(risk), observed),
       bins = bind_tables(lapply(sort(unique(bin)), function(k) {
         data.frame(time, bin = k, patients = sum(bin == k), predicted = mean(risk[bin == k]), observed_risk(rows[bin == k, ], time))
       })))
}

# The cumulative incidence; or where competing outcomes are censored, 1 minus Kaplan-Meier with its own limits.
observed_risk <- function(rows, by) with(incidence_table(rows), {
  steps <- if (ask$censored) {
    free <- log_log(survival, survival * sqrt(cumsum(events / atRisk / (atRisk - events))))
    data.frame(time, estimate = 1 - survival, se = free$se, lower = 1 - free$upper, upper = 1 - free$lower)
  } else incidence_steps(rows)
  value <- curve_at(steps, by, 0, if (any(survival == 0)) Inf else max(rows$stop))
  limits <- isTRUE(value$se > 0 && value$estimate < 1 - 1e-12)
  data.frame(observed = value$estimate, observedLower = if (limits) value$lower else NA, observedUpper = if (limits) value$upper else NA)
})

# Other patients' values, as rows of the columns that the fitted rows give.
profile_rows <- function(rows, terms, columns, values) {
  model.matrix(terms, code_terms(rows, terms, values))[, columns, drop = FALSE]
}
