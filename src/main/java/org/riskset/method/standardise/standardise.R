# The errors are by the delta method on the coefficients and the baseline, with the patients' values fixed.
standardised_curves <- function(rows) {
  x <- design_matrix(rows, ask$terms, rows$.stratum)
  centre <- colMeans(x)[-1]
  rows$.x <- sweep(x[, -1, drop = FALSE], 2, centre)
  fit <- column_cox(rows, ask$robust)
  time <- if (is.null(ask$times)) sort(unique(rows$stop[rows$event == 1])) else ask$times
  baselines <- lapply(split(rows, rows$.stratum), baseline_sums, fit$beta, time)
  observed <- split(rows, rows[[ask$standardise]], drop = TRUE)
  means <- lapply(observed, function(own) {
    first <- rows[!duplicated(rows$patient), ]
    first[[ask$standardise]][] <- own[[ask$standardise]][1]
    first$.x <- sweep(profile_rows(rows, ask$terms, names(centre), first), 2, centre)
    mean_survival(first, fit$beta, baselines)
  })
  covariance <- function(a, b) {
    rowSums(a$gradient %*% fit$variance * b$gradient) + rowSums(a$loading * b$loading)
  }
  curve <- function(own) with(own, log_log(survival, ifelse(survival > 0, sqrt(covariance(own, own)), NA)))
  list(table = bind_tables(lapply(seq_along(means), function(k) {
         table <- data.frame(group = names(means)[k], time, curve(means[[k]]))
         if (k == 1 || !isTRUE(ask$contrast)) return(table)
         data.frame(table, wald_contrast(curve(means[[k]]), curve(means[[1]]), covariance(means[[k]], means[[1]])))
       })),
       groups = data.frame(group = names(observed), bind_tables(lapply(observed, key_figures))))
}

# One stratum's cumulative hazard at some times, and the sums on which its errors rest.
baseline_sums <- function(rows, beta, times) {
  steps <- hazard_steps(rows, beta)
  running <- function(values) sum_to(times, steps$time, values)
  breslow <- hazard <- running(steps$rise)
  if (ask$baseline != "breslow") {
    rows$.predictor <- c(rows$.x %*% beta)
    fit <- coxph(Surv(start, stop, event) ~ .predictor, rows, init = 1, control = coxph.control(iter.max = 0, timefix = FALSE))
    curve <- survfit(fit, list(.predictor = 0), stype = 1)
    hazard <- with(curve, -log(c(1, surv * cumprod(n.event < n.risk)))[findInterval(times, time) + 1])
  }
  list(hazard = replace(hazard, times > max(rows$stop) & is.finite(hazard), NA), breslow = breslow, variance = running(steps$rise^2),
       means = matrix(vapply(seq_along(beta), function(j) running(steps$means[, j] * steps$rise), times), length(times)))
}

# The mean of some patients' curves, with its slopes in the coefficients and in each stratum's standardised baseline.
mean_survival <- function(patients, beta, baselines) {
  strata <- split(patients, group_of(patients, ask$strata))
  parts <- Map(strata, baselines[names(strata)], f = function(own, sums) {
    risk <- exp(c(own$.x %*% beta))
    survival <- exp(-outer(sums$hazard, risk)) / nrow(patients)
    slope <- c(survival %*% risk)
    list(survival = rowSums(survival), loading = slope * sqrt(sums$variance),
         gradient = sums$breslow * survival %*% (risk * own$.x) - slope * sums$means)
  })
  total <- function(name) Reduce("+", lapply(parts, "[[", name))
  loading <- matrix(0, length(total("survival")), length(baselines), dimnames = list(NULL, names(baselines)))
  for (name in names(parts)) loading[, name] <- parts[[name]]$loading
  list(survival = total("survival"), gradient = total("gradient"), loading = loading)
}
