# Maller and Zhou's tests, and with a covariate Müller and Van Keilegom's.
analyse_cure_tests <- function(rows) each_model(rows, ask$covariate, function(rows) {
  rows <- join_rows(rows)
  times <- rows$stop[rows$event == 1]
  N <- sum(max(times) - times < (max(rows$stop) - max(times)) * (1 - 1e-12))
  follow_up <- list(statistic = N, alpha = (1 - N / nrow(rows))^nrow(rows), p = min(1, 0.75^(N - 1)))
  rows$outcome.after <- NA
  cured <- suppressWarnings(fit_cure(rows, ~ 1, ~ 1))$value
  immunes <- chi_square(2 * (cured - fit_parametric(rows, ~ 1, "weibull")$value), 1)
  immunes$p <- immunes$p / 2
  logistic <- if (!is.null(ask$covariate)) logistic_test(rows, rows[[ask$covariate]])
  list(overall = key_figures(rows, sufficientFollowUp = follow_up, immunes = immunes, logisticIncidence = logistic))
})

# A number's values in at most sixty bins of about equal counts, each standing at its mean.
value_bins <- function(values) {
  label <- if (length(unique(values)) <= 60) values else
    floor((rank(values, ties.method = "min") - 1) * 60 / length(values))
  of <- match(label, sort(unique(label)))
  list(of = of, centres = c(rowsum(values, of)) / tabulate(of), counts = tabulate(of))
}

kernel_weights <- function(distance, bandwidth) pmax(1 - (distance / bandwidth)^2, 0)

# The distance of Beran's chance of being susceptible from the nearest logistic curve. R simulates
# other cohorts under that curve than the page did, so the p-value agrees only roughly.
logistic_test <- function(rows, values) {
  bandwidth <- c(ask$bandwidth, diff(range(values)) * nrow(rows)^-0.3)[1]
  bins <- value_bins(values)
  times <- sort(unique(rows$stop))
  last <- length(times)
  # Beran's distribution function of the event, or of censoring, by time and bin.
  distribution <- function(time, event, bandwidth, of_event = TRUE) {
    weights <- kernel_weights(outer(bins$centres, bins$centres, "-"), bandwidth)
    count <- function(chosen) matrix(tabulate((time + last * (bins$of - 1))[chosen], last * nrow(weights)),
                                     last) %*% weights
    leaving <- count(event == of_event)
    exposed <- sum_to(-(1:last), -(1:last), count(TRUE), earlier = TRUE) + if (of_event) count(TRUE) else leaving
    matrix(1 - apply(ifelse(exposed > 0, 1 - leaving / exposed, 1), 2, cumprod), last)
  }
  misfit <- function(time, event) {
    smoothed <- distribution(time, event, bandwidth)[last, ]
    fitted <- suppressWarnings(glm.fit(cbind(1, bins$centres), smoothed, bins$counts, family = quasibinomial(),
                                       control = list(epsilon = 1e-13, maxit = 100)))$fitted.values
    list(fitted = fitted, value = sqrt(bandwidth) * sum(bins$counts * (smoothed - fitted)^2))
  }
  time <- match(rows$stop, times)
  observed <- misfit(time, rows$event)
  events <- distribution(time, rows$event, 2 * bandwidth)
  censoring <- distribution(time, rows$event, 2 * bandwidth, of_event = FALSE)
  draw <- function(curves, top) unsplit(lapply(seq_along(bins$counts), function(bin) {
    findInterval(runif(bins$counts[bin]) * top[bin], curves[, bin]) + 1
  }), bins$of)
  set.seed(ask$seed)
  simulated <- vapply(seq_len(ask$bootstrap), function(i) {
    failure <- ifelse(runif(nrow(rows)) < observed$fitted[bins$of], draw(events, events[last, ]), Inf)
    loss <- pmin(last, draw(censoring, rep(1, length(bins$counts))))
    misfit(pmin(failure, loss), failure <= loss)$value
  }, 0)
  list(statistic = observed$value, p = if (ask$bootstrap > 0) mean(c(TRUE, simulated >= observed$value)) else NA,
       bandwidth = bandwidth)
}

# The Kaplan-Meier curve with Epanechnikov weights. Greenwood's variance has the squared weights.
analyse_beran <- function(rows) each_model(rows, ask$covariate, function(rows) {
  rows <- join_rows(rows)
  values <- rows[[ask$covariate]]
  bandwidth <- if (is.null(ask$bandwidth)) best_bandwidth(rows, values) else ask$bandwidth
  rows$.weight <- kernel_weights(values - ask$at, bandwidth)
  near <- rows[rows$.weight > 0, ]
  fit <- survfit(Surv(start, stop, event) ~ 1, near, weights = .weight, robust = FALSE, timefix = FALSE)
  squares <- diff(c(0, sum_to(fit$time, near$stop, near$event * near$.weight^2)))
  steps <- with(fit, {
    survival <- ifelse(surv > 1e-12, surv, 0)
    variance <- cumsum(squares / (n.risk * (n.risk - n.event)))
    data.frame(time, log_log(survival, sqrt(ifelse(survival > 0, survival^2 * variance, NA))))[n.event > 0, ]
  })
  steps <- steps[cumsum(steps$estimate == 0) <= 1, ]
  cured <- min(1, steps$estimate)
  time <- if (is.null(ask$times)) steps$time else ask$times
  curve <- curve_at(steps, time, 1, if (cured == 0) Inf else max(near$stop))
  list(table = data.frame(time, curve, latency = (curve$estimate - cured) / (1 - cured)),
       overall = key_figures(rows, bandwidth = bandwidth, cureProbability = cured))
})

# The bandwidth that best predicts, leaving each patient out in turn, who fails in each of eight periods.
best_bandwidth <- function(rows, values) {
  bins <- value_bins(values)
  times <- sort(unique(rows$stop[rows$event == 1]))
  first <- findInterval(rows$start, times)
  last <- findInterval(rows$stop, times) - 1
  period <- function(index) (index * 8) %/% length(times)
  count <- function(chosen) sapply(0:7, function(k) tabulate(bins$of[first <= last & chosen(k)], length(bins$counts)))
  present <- count(function(k) period(first) <= k & k <= period(last))
  failed <- count(function(k) rows$event == 1 & period(last) == k)
  candidates <- (if (length(bins$counts) > 1) diff(range(values)) else 1) * 20^(-(0:24) / 24)
  candidates[which.min(sapply(candidates, function(bandwidth) {
    weights <- kernel_weights(outer(bins$centres, bins$centres, "-"), bandwidth)
    others <- weights %*% present - 1
    events <- weights %*% failed
    sum(ifelse(others > 1e-9, failed * (1 - (events - 1) / others)^2 + (present - failed) * (events / others)^2,
               present))
  }))]
}
