# With weights, the errors are the infinitesimal jackknife's.
survival_steps <- function(rows) {
  fit <- survfit(Surv(start, stop, event) ~ 1, rows, weights = .weight, id = patient, robust = TRUE,
                 conf.type = ask$interval, conf.int = ask$level, timefix = FALSE)
  with(fit, data.frame(time, d = n.event, estimate = surv, se = std.err * (if (logse) surv else 1), lower, upper))
}

# The area under the curve from 0, or from the landmark, to the horizon.
restricted_mean <- function(rows, steps) {
  steps <- jackknife_steps(rows, rows$event == 1, rows$event == 1, ask$horizon)
  area <- min(rows$start, ask$horizon) - c(ask$landmark, 0)[1] + attr(steps, "area")
  se <- attr(steps, "areaSe")
  list(estimate = area, se = se, lower = area - z_value() * se, upper = area + z_value() * se)
}
