# The estimates are shrunk, and have no errors. With ties = "breslow" and one row for each patient,
# glmnet(x, y, family = "cox", lambda, alpha = 1 for the lasso or 0 for ridge) gives the same.
analyse_cox <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  terms <- with_strata(ask$terms)
  x <- model.matrix(terms, code_terms(rows, terms))[, -1, drop = FALSE]
  # coxph.detail fails on one event time. An event that is alone in its stratum makes another, and changes no figure.
  padded <- rows[c(seq_len(nrow(rows)), which(rows$event > 0)[1]), ]
  padded$.stratum <- c(as.integer(factor(rows$.stratum)), 0)
  fit_at <- function(beta) {
    x <- rbind(x, x[1, ])
    coxph(Surv(start, stop, event) ~ x + strata(.stratum), padded, ties = ask$ties, init = beta, x = TRUE,
          control = coxph.control(iter.max = 0, timefix = FALSE))
  }
  evaluate <- function(beta) {
    fit <- fit_at(beta)
    detail <- coxph.detail(fit)
    list(value = fit$loglik[1], score = colSums(matrix(detail$score, ncol = ncol(x))),
         information = matrix(rowSums(matrix(detail$imat, ncol(x)^2)), ncol(x)))
  }
  x <- x[, column_spreads(rows, x) > 1e-12, drop = FALSE]
  x <- x[, penalised_columns(evaluate(numeric(ncol(x)))$information, apply(x, 2, var) * sum(rows$event)), drop = FALSE]
  n <- length(unique(rows$patient))
  s <- column_spreads(rows, x)
  beta <- setNames(numeric(ncol(x)), colnames(x))
  null <- evaluate(beta)
  # Each fit starts from the one before.
  fit <- choose_penalty(rows, max(abs(null$score) / s) / n, function(lambda) {
    for (round in 1:200) {
      at <- evaluate(beta)
      step <- penalised_step(at$information, at$score, beta, n * lambda, s)
      beta <<- beta + step / max(1, abs(step * s))
      if (max(abs(step * s)) < 1e-9) return(list(point = beta, size = sum(beta != 0), value = at$value))
    }
    stop("The fit did not converge.")
  })
  list(coefficients = coefficient_table(fit$point, NA), path = fit$path,
       overall = key_figures(rows, logLikelihood = list(null = null$value, fitted = fit$value),
                             aic = if (ask$penalty == "lasso") 2 * (fit$size - fit$value),
                             concordance = fit_at(fit$point)$concordance[["concordance"]],
                             penalty = list(lambda = fit$lambda)))
})

# Those that vary within the risk sets and, for the lasso, do not repeat an earlier one there.
penalised_columns <- function(information, scale) {
  varies <- diag(information) > 1e-10 * scale
  same <- information^2 > (1 - 1e-10) * tcrossprod(diag(information)) & upper.tri(information) & varies
  varies & (ask$penalty == "ridge" | colSums(same) == 0)
}

# EM starts from the fit without a penalty, and each M step is penalised.
analyse_cure <- function(rows) each_model(rows, cure_variables(), function(rows) {
  plain <- fit_cure(rows, ask$incidence, ask$latency)
  n <- length(unique(rows$patient))
  joined <- join_rows(rows, all.vars(ask$latency))
  s <- list(incidence = column_spreads(cure_patients(rows), plain$z), latency = column_spreads(joined, plain$x))
  s$incidence[1] <- 0
  largest <- c(incidence = 0, latency = 0)
  fit_at <- function(lambda) {
    fit <- plain$under(function(part, information, score, beta) {
      largest[[part]] <<- max(0, (abs(score) / s[[part]] / n)[s[[part]] > 0])
      step <- penalised_step(information, score, beta, n * lambda, s[[part]])
      step / max(1, abs(step * s[[part]]))
    })
    point <- fit$point[c(plain$incidence, plain$latency)]
    if (ask$penalty == "lasso") point[abs(point * unlist(s)) < 1e-7 & unlist(s) > 0] <- 0
    list(point = point, size = sum(point[-1] != 0), value = fit$value)
  }
  if (is.null(ask$lambda)) fit_at(1e50)
  fit <- choose_penalty(rows, max(largest), fit_at)
  list(coefficients = data.frame(part = rep(names(s), lengths(s)), coefficient_table(fit$point, NA)), path = fit$path,
       overall = key_figures(rows, logLikelihood = list(null = fit_cure(rows, ~ 1, ~ 1)$value, fitted = fit$value),
                             aic = if (ask$penalty == "lasso") 2 * (1 + fit$size - fit$value),
                             penalty = list(lambda = fit$lambda)))
})

# Standard deviations with divisor n. A patient's rows share a weight of 1, by their length.
column_spreads <- function(rows, x) {
  span <- rows$stop - rows$start
  share <- span / ave(span, rows$patient, FUN = sum) / length(unique(rows$patient))
  sqrt(colSums(sweep(x, 2, colSums(x * share))^2 * share))
}

# To the maximum of the likelihood's quadratic, less the penalty: for the lasso, by coordinate descent.
penalised_step <- function(information, score, beta, size, s) {
  if (ask$penalty == "ridge") return(c(solve(information + diag(size * s^2, length(s)), score - size * s^2 * beta)))
  target <- beta
  for (round in 1:1e5) {
    before <- target
    for (j in seq_along(beta)) {
      pull <- score[j] - sum(information[j, ] * (target - beta)) + information[j, j] * target[j]
      excess <- abs(pull) - size * s[j]
      target[j] <- if (excess > 1e-9 * size * s[j]) sign(pull) * excess / information[j, j] else 0
    }
    if (max(abs(target - before) * pmax(s, s == 0)) < 1e-12) break
  }
  target - beta
}

# The fit at the lambda that was given, or else the best of 50, from the least that zeroes every coefficient.
choose_penalty <- function(rows, largest, fit_at) {
  if (!is.null(ask$lambda)) return(c(fit_at(ask$lambda), lambda = ask$lambda))
  lambda <- largest * 100^-(0:49 / 49)
  fits <- lapply(lambda, fit_at)
  nonZero <- vapply(fits, `[[`, 0, "size")
  charge <- if (identical(ask$criterion, "bic")) log(sum(rows$event)) else 2
  criterion <- nonZero * charge - 2 * vapply(fits, `[[`, 0, "value")
  best <- which(criterion <= min(criterion) + 1e-7)[1]
  c(fits[[best]], list(lambda = lambda[best], path = data.frame(lambda, nonZero, criterion)))
}
