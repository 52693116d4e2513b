# R draws other resamples than the page did, so errors from the bootstrap agree only roughly.
analyse_semi_competing <- function(rows) each_model(rows, NULL, function(rows) {
  patients <- paired_times(rows)
  end <- max(patients$x)
  time <- ask$times
  if (is.null(time)) time <- with(patients, sort(unique(c(x[event == 1], y[death & y <= end], end))))
  point <- clayton_fit(patients, time, end)
  if (!is.finite(point[1])) stop("No pair is discordant.")
  set.seed(ask$seed)
  refit <- function(i) clayton_fit(patients[sample(nrow(patients), replace = TRUE), ], time, end)
  refits <- vapply(seq_len(ask$bootstrap), refit, point)
  refits <- refits[, is.finite(refits[1, ]), drop = FALSE]
  se <- vapply(seq_along(point), function(i) {
    if (!is.na(point[i]) && sum(!is.na(refits[i, ])) >= max(2, ncol(refits) / 2)) sd(refits[i, ], na.rm = TRUE) else NA
  }, 0)
  curve <- log_log(point[-1], se[-1])
  curve[curve$estimate %in% 0 | (curve$estimate %in% 1 & !curve$se %in% 0), c("lower", "upper")] <- list(NA)
  naive <- survival_at(patients$x, patients$event, time)
  list(table = data.frame(time, atRisk = sum_to(-time, -patients$x), curve,
                          kaplanMeier = replace(naive, time > end & naive > 0, NA)),
       overall = key_figures(patients, association = c(log_limits(point[1], se[1]), count_pairs(patients))))
})

# Follow-up ends at y, and x is the time of the first event, or else y.
paired_times <- function(rows) {
  last <- rows[!duplicated(rows$patient, fromLast = TRUE), ]
  events <- rows[rows$event == 1, ]
  x <- events$stop[match(last$patient, events$patient)]
  death <- vapply(strsplit(last$outcome.all, " "), function(all) any(all %in% ask$competing), NA)
  data.frame(patient = last$patient, x = ifelse(is.na(x), last$stop, x), event = as.numeric(!is.na(x)),
             y = last$stop, death)
}

# Pair by pair, as they are defined. This takes long with many thousands of events.
count_pairs <- function(patients) with(patients, {
  each <- vapply(which(event == 1), function(i) {
    c(death[i] * sum(x > x[i] & y > y[i]), sum(x > x[i] & y < y[i] & death))
  }, c(0, 0))
  list(concordant = sum(each[1, ]), discordant = sum(each[2, ]))
})

survival_at <- function(stop, status, time) {
  fit <- survfit(Surv(stop, status) ~ 1, timefix = FALSE, se.fit = FALSE)
  c(1, fit$surv)[findInterval(time, fit$time) + 1]
}

# The association, and then the curve. That has no value where the formula gives no probability.
clayton_fit <- function(patients, time, end) with(patients, {
  theta <- with(count_pairs(patients), concordant / discordant)
  a <- survival_at(x, event == 1 | death, time)
  b <- survival_at(y, death, time)
  curve <- if (isTRUE(theta == 1)) a / b else (a^(1 - theta) - b^(1 - theta) + 1)^(1 / (1 - theta))
  curve[a > 0 & abs(a - b) < 1e-14] <- 1
  curve[a == 0 & b > 0] <- 0
  c(theta, replace(curve, which(is.nan(curve) | curve < 0 | a > b + 1e-14 | (time > end & a > 0)), NA))
})
