# Each patient's last row, from time 0. The file has only those who had the event.
truncated_rows <- function(rows) {
  rows <- rows[!duplicated(rows$patient, fromLast = TRUE) & !is.na(rows$truncation.limit), ]
  rows$start <- 0
  rows$.limit <- pmax(as.numeric(rows$truncation.limit), rows$stop)
  rows
}

# Kaplan-Meier in reversed time, where a patient enters at their limit. They are at risk at the limit
# itself, so the times are replaced by their ranks and each entry is put half a rank earlier.
analyse_kaplan_meier <- function(rows) each_group(truncated_rows(rows), function(rows) {
  all <- sort(unique(c(rows$stop, rows$.limit)))
  fit <- survfit(Surv(-match(.limit, all) - 0.5, -match(stop, all), event) ~ 1, rows)
  fit <- with(fit, data.frame(time = all[-time], surv, se = surv * std.err))[fit$n.event > 0, ]
  failed <- rev(c(1, head(fit$surv, -1)))
  se <- ifelse(failed == 0, 0, rev(c(0, head(fit$se, -1))))
  steps <- data.frame(time = rev(fit$time), survival_limits(1 - failed, se))
  quantile <- function(p) with(steps, data.frame(
    probability = p, estimate = curve_quantile(time, estimate, 1 - p, ask$quantileRule),
    lower = first_below(time, lower, 1 - p), upper = first_below(time, upper, 1 - p)))
  counts <- curve_counts(rows)
  counts$atRisk <- sum_to(counts$time, rows$stop) - sum_to(counts$time, rows$.limit, earlier = TRUE)
  curve <- curve_at(steps, counts$time, 1, Inf)
  list(table = cbind(counts, curve, cumulativeHazard = -log(curve$estimate)),
       overall = key_figures(rows, median = quantile(0.5), longestLimit = max(rows$.limit)),
       quantiles = bind_tables(lapply(ask$quantiles, quantile)))
})

survival_limits <- function(p, se) {
  limit <- function(shift) {
    value <- switch(ask$interval, "log-log" = p^exp(shift / (p * log(p))), log = p * exp(shift / p), plain = p + shift,
                    logit = plogis(qlogis(p) + shift / (p * (1 - p))),
                    arcsin = sin(pmax(0, pmin(pi / 2, asin(sqrt(p)) + shift / (2 * sqrt(p * (1 - p))))))^2)
    ifelse(p == 0, NA, ifelse(se == 0, p, pmax(0, pmin(1, value))))
  }
  data.frame(estimate = p, se, lower = limit(-z_value() * se), upper = limit(z_value() * se))
}

analyse_parametric <- function(rows) each_model(truncated_rows(rows), all.vars(ask$terms), parametric_tables)

# Each patient's usual part of the likelihood is divided by the chance of an event by their limit.
fit_parametric <- function(rows, terms, distribution) {
  model <- time_model(rows, terms, distribution)
  spells <- spell_hazards(rows, model)
  until_limit <- spell_hazards(replace(rows, c("stop", "outcome.after"), list(rows$.limit, 0)), model)
  start <- setNames(c(log(mean(rows$stop)), numeric(length(model$names) - 1)), model$names)
  fit <- maximise_likelihood(start, list(model$x), function(point) with(spells(point), {
    sum(log_hazard - survived) + sum(log(-expm1(-within[inexact]))) - sum(log(-expm1(-until_limit(point)$within)))
  }))
  if (!fit$regular) warning("The likelihood may have no maximum.")
  c(model, fit)
}
