analyse_cox <- function(rows) each_model(rows, c(all.vars(ask$terms), ask$frailty), function(rows) {
  rows$.x <- design_matrix(rows, ask$terms, rows$.stratum)[, -1, drop = FALSE]
  rows$.cluster <- factor(rows[[ask$frailty]])
  plain <- fit_cox(rows, ~ .x)
  fit <- best_frailty(rows, list(theta = 0, value = plain$loglik[2], beta = coef(plain), variance = plain$var))
  beta <- setNames(fit$beta, colnames(rows$.x))
  test <- chi_square(2 * (fit$value - plain$loglik[2]), 1)
  test$p <- test$p / 2
  c(list(coefficients = coefficient_table(beta, sqrt(diag(fit$variance))),
         overall = key_figures(rows, logLikelihood = list(null = plain$loglik[1], fitted = fit$value),
                               aic = 2 * (length(beta) + 1 - fit$value), tests = list(wald = score_test(beta, fit$variance)),
                               frailty = list(variance = fit$theta, test = test))),
    if (length(ask$splines) > 0) spline_tables(rows, beta, fit$variance))
})

# The highest maximum in the variance. coxph's own search stops sooner, at about three digits.
best_frailty <- function(rows, best) {
  scanned <- log(c(1e-6, 1e-3, 0.03, 0.25, 1, 4, 16, 100))
  at <- function(logarithm) fit_frailty(rows, exp(logarithm))
  below <- at(scanned[1])
  for (i in seq_along(scanned)[-1]) {
    above <- at(scanned[i])
    if (below$slope > 0 && above$slope <= 0) {
      peak <- at(uniroot(function(logarithm) at(logarithm)$slope, scanned[i - 1:0], tol = 1e-8)$root)
      if (peak$value > best$value) best <- peak
    }
    if (above$slope < 0 && above$value < best$value - 5) break
    below <- above
  }
  best
}

# The fit at one variance, with the log-likelihood in which the frailties are integrated out.
fit_frailty <- function(rows, theta) {
  fit <- coxph(Surv(start, stop, event) ~ .x + strata(.stratum) + frailty(.cluster, theta = theta, sparse = FALSE), rows,
               ties = ask$ties, control = coxph.control(eps = 1e-12, toler.chol = 1e-14, iter.max = 100, timefix = FALSE))
  own <- seq_len(ncol(rows$.x))
  omega <- coef(fit)[-own]
  omega <- omega - log(mean(exp(omega)))
  d <- c(tapply(rows$event, rows$.cluster, sum))
  k <- sequence(d) - 1
  nu <- 1 / theta
  penalty <- sum(omega - expm1(omega))
  list(theta = theta, beta = coef(fit)[own], variance = fit$var[own, own, drop = FALSE],
       value = fit$loglik[2] + nu * penalty + sum(d - (nu + d) * log1p(d * theta)) + sum(log1p(k * theta)),
       slope = -nu^2 * (penalty - sum(log1p(d * theta)) + sum(1 / (nu + k))))
}
