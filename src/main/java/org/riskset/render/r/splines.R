# Makes spline() in a formula a natural cubic spline, with the knots of these rows.
define_splines <- function(rows) {
  knots <- lapply(first_values(rows)[ask$splines], spline_knots)
  columns <- function(x) spline_columns(x, knots[[as.character(substitute(x))]])
  assign("spline", columns, environment(define_splines))
}

first_values <- function(rows) rows[!duplicated(rows$patient), ]

spline_knots <- function(values) {
  if (length(ask$knots) > 1) return(ask$knots)
  number <- if (is.null(ask$knots)) 4 else ask$knots
  edge <- if (number == 3) 0.1 else 0.05
  unique(unname(quantile(values, seq(edge, 1 - edge, length.out = number))))
}

# As rms::rcs.
spline_columns <- function(x, k) {
  m <- length(k)
  cube <- function(j) pmax(x - k[j], 0)^3
  bends <- lapply(seq_len(m - 2), function(j) {
    (cube(j) + (cube(m) * (k[m - 1] - k[j]) - cube(m - 1) * (k[m] - k[j])) / (k[m] - k[m - 1])) / (k[m] - k[1])^2
  })
  matrix(c(x, unlist(bends)), length(x), dimnames = list(NULL, seq_len(m - 1)))
}

# Wald's tests of each spline among some coefficients, and its ratios from the first knot to the last.
spline_tables <- function(rows, beta, variance, part = NULL) {
  variable <- sub("^spline[(]`?(.*?)`?[)][0-9]*$", "\\1", names(beta), perl = TRUE)
  each <- lapply(unique(variable[variable != names(beta)]), function(name) {
    own <- which(variable == name)
    values <- first_values(rows)[[name]]
    k <- spline_knots(values)
    reference <- if (is.null(ask$reference[[name]])) median(values) else ask$reference[[name]]
    at <- seq(k[1], k[length(k)], length.out = 21)
    wald <- function(j) score_test(beta[j], variance[j, j, drop = FALSE])
    heading <- as.list(c(part = part, term = sprintf("spline(%s)", name)))
    weights <- sweep(spline_columns(at, k), 2, spline_columns(reference, k))
    list(splines = data.frame(heading, reference, test = wald(own), nonlinearity = wald(own[-1])),
         table = data.frame(heading, at, ratio_limits(weights, beta[own], variance[own, own, drop = FALSE])))
  })
  list(splines = bind_tables(lapply(each, "[[", "splines")), table = bind_tables(lapply(each, "[[", "table")))
}

# The splines of a cure model's two parts. Their covariance may come from its resamples.
cure_splines <- function(rows, fit) {
  variance <- fit$variance
  if (is.null(variance)) variance <- if (length(fit$refits) > 1) cov(do.call(rbind, fit$refits)) else NA * outer(fit$point, fit$point)
  parts <- lapply(c("incidence", "latency"), function(part) {
    spline_tables(rows, fit$point[fit[[part]]], variance[fit[[part]], fit[[part]], drop = FALSE], part)
  })
  list(splines = bind_tables(lapply(parts, "[[", "splines")), table = bind_tables(lapply(parts, "[[", "table")))
}
