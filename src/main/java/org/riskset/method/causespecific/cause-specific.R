# As riskRegression::CSC with product.limit = FALSE, and every competing outcome as one cause. R draws
# other resamples than the page did, and leaves out any with an infinite coefficient.
analyse_cox_incidence <- function(rows) each_model(rows, all.vars(ask$terms), function(rows) {
  x <- design_matrix(rows, ask$terms, rows$.stratum)
  rows$.x <- sweep(x, 2, profile_row(rows, ask$terms, colnames(x)))[, -1, drop = FALSE]
  stratum <- profile_stratum(rows)
  own <- as.integer(rows$.stratum) == stratum
  time <- if (is.null(ask$times)) sort(unique(rows$stop[own & rows$event == 1])) else ask$times
  estimate <- absolute_risk(rows, stratum, time)
  set.seed(ask$seed)
  patients <- split(seq_len(nrow(rows)), rows$patient)
  refit <- function(i) {
    drawn <- rows[unlist(sample(patients, replace = TRUE)), ]
    tryCatch(suppressWarnings(absolute_risk(drawn, stratum, time, resampled = TRUE)), error = function(e) NULL)
  }
  refits <- do.call(cbind, lapply(seq_len(ask$bootstrap), refit))
  se <- ifelse(estimate == 0, 0, if (is.null(refits) || 2 * ncol(refits) < ask$bootstrap) NA else ifelse(estimate == 1, NA, apply(refits, 1, sd)))
  table <- data.frame(time, log_log(estimate, se))
  table[is.na(se), c("lower", "upper")] <- list(NA)
  table[time > max(rows$stop[own]), -1] <- list(NA)
  list(table = table)
})

# The columns .x are centred on the profile, so that its hazards are the baselines.
absolute_risk <- function(rows, stratum, times, resampled = FALSE) {
  hazard <- function(status) {
    rows$event <- as.numeric(rows$status == status)
    if (!any(rows$event == 1)) return(list(time = numeric(), rise = numeric()))
    model <- column_cox(rows)
    if (resampled && anyNA(coef(model$fit))) stop("The resample cannot determine a coefficient.")
    hazard_steps(rows[as.integer(rows$.stratum) == stratum, ], model$beta)
  }
  event <- hazard(1)
  other <- hazard(2)
  before <- function(steps) sum_to(event$time, steps$time, steps$rise, earlier = TRUE)
  pmin(1, sum_to(times, event$time, exp(-before(event) - before(other)) * event$rise))
}

# Cox's model of the columns .x. One that is dropped gets a coefficient of 0.
column_cox <- function(rows, robust = FALSE) {
  if (ncol(rows$.x) == 0) return(list(beta = numeric(), variance = diag(0)))
  fit <- finite_cox(fit_cox(rows, ~ .x, robust))
  list(beta = ifelse(is.na(coef(fit)), 0, coef(fit)), variance = fit$var, fit = fit)
}

# For each event of one stratum, the rise of the baseline hazard and the mean of .x among those at risk.
hazard_steps <- function(rows, beta) {
  risk <- exp(c(rows$.x %*% beta))
  time <- sort(rows$stop[rows$event == 1])
  tied <- match(time, time)
  gone <- if (ask$ties == "efron") (seq_along(time) - tied) / tabulate(tied)[tied] else 0
  sums <- function(values) {
    failing <- function(...) sum_to(time, rows$stop, values * rows$event, ...)
    at_risk(rows, time, values) - gone * (failing() - failing(earlier = TRUE))
  }
  total <- sums(risk)
  means <- vapply(seq_along(beta), function(j) sums(rows$.x[, j] * risk) / total, total)
  list(time = time, rise = 1 / total, means = matrix(means, length(time), length(beta)))
}
