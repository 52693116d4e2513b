# Each patient has one row here, from time 0. An inexact event lies between outcome.after and stop.
fit_parametric <- function(rows, terms, distribution) {
  model <- time_model(rows, terms, distribution)
  rows$.x <- model$x
  rows <- join_rows(rows)
  left <- ifelse(rows$event == 1 & !is.na(rows$outcome.after), rows$outcome.after, rows$stop)
  rows$.y <- Surv(replace(left, left == 0, NA), ifelse(rows$event == 1, rows$stop, NA_real_), type = "interval2")
  formula <- if (length(model$names) > ncol(model$x) + 1) .y ~ .x - 1 + strata(.stratum) else .y ~ .x - 1
  fit <- survreg(formula, rows, dist = distribution, control = survreg.control(maxiter = 200, rel.tolerance = 1e-12))
  point <- setNames(c(coef(fit), log(fit$scale))[seq_along(model$names)], model$names)
  c(model, list(point = point, variance = fit$var, value = fit$loglik[2],
                regular = !anyNA(point) && all(diag(fit$var)[seq_len(ncol(model$x))] * colMeans(model$x^2) < 1e6)))
}
