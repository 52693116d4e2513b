analyse_nelson_aalen <- function(rows) each_group(rows, function(rows) {
  fit <- survfit(Surv(start, stop, event) ~ 1, rows, ctype = 1, timefix = FALSE)
  some <- fit$n.event > 0
  d <- fit$n.event[some]
  n <- fit$n.risk[some]
  variance <- switch(ask$variance, aalen = d / n^2, klein = d * (n - d) / n^3,
                     greenwood = ifelse(n > d, d / (n * (n - d)), NA))
  steps <- data.frame(time = fit$time[some], log_limits(fit$cumhaz[some], sqrt(cumsum(variance))))
  counts <- curve_counts(rows)
  curve <- curve_at(steps, counts$time, 0, if (tail(fit$n.event == fit$n.risk, 1)) Inf else max(rows$stop))
  list(table = cbind(counts, curve, survival = exp(-curve$estimate),
                     survivalLower = exp(-curve$upper), survivalUpper = exp(-curve$lower)))
})
