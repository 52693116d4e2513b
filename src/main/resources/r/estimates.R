# Maximises a log-likelihood, and gives the inverse of its information. The search is on orthonormal
# columns, so that the units do not matter: the first design's parameters come first, any other's last.
maximise_likelihood <- function(start, designs, likelihood) {
  n <- length(start)
  axes <- diag(n)
  for (k in seq_along(designs)) {
    own <- seq_len(ncol(designs[[k]])) + (k > 1) * (n - ncol(designs[[k]]))
    axes[own, own] <- solve(qr.R(qr(designs[[k]])) / sqrt(nrow(designs[[k]])))
  }
  point <- function(u) start + drop(axes %*% u)
  loss <- function(u) {
    value <- -likelihood(point(u))
    if (is.finite(value)) value else Inf
  }
  slope <- function(u) apply(diag(1e-5, n), 2, function(h) loss(u + h) - loss(u - h)) / 2e-5
  u <- nlminb(numeric(n), loss, slope, control = list(iter.max = 500, eval.max = 1000))$par
  covariance <- function(u) floored_inverse(optimHess(u, loss, control = list(ndeps = rep(3e-4, n))), 1e-6)
  inverse <- covariance(u)
  regular <- all(diag(inverse) < 3e4)
  if (regular) {
    for (round in 1:2) u <- u - drop(inverse %*% slope(u))
    inverse <- covariance(u)
  }
  list(point = point(u), value = -loss(u), variance = axes %*% inverse %*% t(axes), regular = regular)
}

# Of an information matrix. Along an infinite coefficient it is flat, and the variance is then large.
floored_inverse <- function(information, floor) with(eigen(information, symmetric = TRUE), {
  vectors %*% (t(vectors) / pmax(values, floor))
})

# Of a function of the parameters: by the delta method, or from the spread of bootstrap refits.
standard_error <- function(fit, f) {
  size <- length(f(fit$point))
  if (is.null(fit$variance)) return(apply(matrix(vapply(fit$refits, f, numeric(size)), size), 1, sd))
  change <- function(h) (f(fit$point + 1e-4 * h) - f(fit$point - 1e-4 * h)) / 2e-4
  sqrt(rowSums(matrix(apply(chol(fit$variance), 1, change), size)^2))
}

# Repeats a step until it settles, leaping ahead by SQUAREM, which does not change where it ends.
settle_steps <- function(state, step, bound = identity) {
  for (round in 1:1000) {
    once <- step(state)
    twice <- step(once)
    if (anyNA(twice)) break
    if (max(abs(twice - once)) < 1e-9) return(twice)
    bend <- twice - 2 * once + state
    size <- min(round + 1, max(1, sqrt(sum((once - state)^2) / sum(bend^2))))
    leap <- bound(state + 2 * size * (once - state) + size^2 * bend)
    landed <- tryCatch(step(leap), error = function(e) NA)
    state <- if (isTRUE(sum((landed - leap)^2) < 100 * size^2 * sum((twice - once)^2))) landed else twice
  }
  stop("The fit did not converge.")
}
