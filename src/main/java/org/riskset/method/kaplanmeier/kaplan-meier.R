analyse_kaplan_meier <- function(rows) each_group(rows, function(rows) {
  steps <- survival_steps(rows)
  steps <- steps[steps$d > 0 & cumsum(steps$estimate == 0 & steps$d > 0) <= 1, ]
  steps[steps$estimate == 0, c("se", "lower", "upper")] <- list(NA)
  end <- if (any(steps$estimate == 0)) Inf else max(rows$stop)
  quantile <- function(p) with(steps, data.frame(
    probability = p, estimate = curve_quantile(time, estimate, 1 - p, ask$quantileRule, min(rows$start)),
    lower = first_below(time, lower, 1 - p), upper = first_below(time, upper, 1 - p)))
  counts <- curve_counts(rows)
  curve <- curve_at(steps, counts$time, 1, end)
  mean <- if (!is.null(ask$horizon) && ask$horizon <= end) restricted_mean(rows, steps)
  list(table = cbind(counts, curve, cumulativeHazard = -log(curve$estimate)),
       overall = key_figures(rows, median = quantile(0.5), restrictedMean = mean),
       quantiles = bind_tables(lapply(ask$quantiles, quantile)))
})

survival_steps <- function(rows) {
  fit <- survfit(Surv(start, stop, event) ~ 1, rows, conf.type = ask$interval, conf.int = ask$level, timefix = FALSE)
  with(fit, data.frame(time, n = n.risk, d = n.event, estimate = surv, se = surv * std.err, lower, upper))
}

# The area under the curve from 0, or from the landmark, to the horizon.
restricted_mean <- function(rows, steps) with(steps[steps$time <= ask$horizon, ], {
  pieces <- c(1, estimate) * diff(c(c(ask$landmark, 0)[1], time, ask$horizon))
  later <- rev(cumsum(rev(pieces)))[-1]
  se <- sqrt(sum((later^2 * d / (n * (n - d)))[n > d]))
  list(estimate = sum(pieces), se = se, lower = sum(pieces) - z_value() * se, upper = sum(pieces) + z_value() * se)
})
