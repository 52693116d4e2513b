fine_gray_estimates <- function(rows) {
  rows <- join_rows(rows)
  x <- design_matrix(rows, ask$terms)[, -1, drop = FALSE]
  fit <- cmprsk::crr(rows$stop, rows$status, x, cengroup = group_of(rows, ask$censoringBy), gtol = 1e-12, maxiter = 100)
  list(beta = fit$coef, variance = fit$var, null = fit$loglik.null, fitted = fit$loglik)
}
