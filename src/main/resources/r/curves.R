analyse_kaplan_meier <- function(rows) each_group(rows, function(rows) {
  fit <- survfit(Surv(start, stop, event) ~ 1, rows, conf.type = ask$interval, conf.int = ask$level, timefix = FALSE)
  steps <- with(fit, data.frame(time, n = n.risk, d = n.event, estimate = surv, se = surv * std.err, lower, upper))
  steps <- steps[steps$d > 0 & cumsum(steps$estimate == 0 & steps$d > 0) <= 1, ]
  steps[steps$estimate == 0, c("se", "lower", "upper")] <- list(NA)
  end <- if (any(steps$estimate == 0)) Inf else max(rows$stop)
  quantile <- function(p) with(steps, data.frame(
    probability = p, estimate = curve_quantile(time, estimate, 1 - p, ask$quantileRule, min(rows$start)),
    lower = first_below(time, lower, 1 - p), upper = first_below(time, upper, 1 - p)))
  counts <- curve_counts(rows)
  curve <- curve_at(steps, counts$time, 1, end)
  mean <- if (!is.null(ask$horizon) && ask$horizon <= end) restricted_mean(steps[steps$time <= ask$horizon, ])
  list(table = cbind(counts, curve, cumulativeHazard = -log(curve$estimate)),
       overall = key_figures(rows, median = quantile(0.5), restrictedMean = mean),
       quantiles = bind_tables(lapply(ask$quantiles, quantile)))
})

# The area under the curve from 0 to the horizon.
restricted_mean <- function(steps) with(steps, {
  pieces <- c(1, estimate) * diff(c(0, time, ask$horizon))
  later <- rev(cumsum(rev(pieces)))[-1]
  se <- sqrt(sum((later^2 * d / (n * (n - d)))[n > d]))
  list(estimate = sum(pieces), se = se, lower = sum(pieces) - z_value() * se, upper = sum(pieces) + z_value() * se)
})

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

# Epanechnikov's kernel. Near either end of follow-up, a line restores its area and its centre.
analyse_hazard <- function(rows) each_group(rows, function(rows) {
  steps <- subset(risk_table(rows), events > 0)
  first <- min(rows$start)
  last <- max(rows$stop)
  gaps <- sort(diff(steps$time))
  usual <- max((last - first) / (4 * max(1, sum(rows$event))^0.2), 2 * gaps[length(gaps) %/% 2 + 1], na.rm = TRUE)
  bandwidth <- c(ask$bandwidth, usual)[1]
  smooth <- function(time, exposed) {
    if (!exposed && time != first) return(log_limits(NA, NA))
    ends <- c(max(-1, (time - last) / bandwidth), min(1, (time - first) / bandwidth))
    moments <- sapply(1:3, function(k) diff(0.75 * (ends^k / k - ends^(k + 2) / (k + 2))))
    x <- (time - steps$time) / bandwidth
    line <- (moments[3] - moments[2] * x) / (moments[1] * moments[3] - moments[2]^2)
    weight <- 0.75 * pmax(0, 1 - x^2) * line / (bandwidth * steps$atRisk)
    estimate <- sum(weight * steps$events)
    if (estimate > 0) log_limits(estimate, sqrt(sum(weight^2 * steps$events))) else log_limits(0, NA)
  }
  counts <- curve_counts(rows, smooth_times(first, last))
  list(table = cbind(counts, bind_tables(Map(smooth, counts$time, counts$atRisk > 0))),
       overall = key_figures(rows, bandwidth = bandwidth))
})

# On the calendar scale, a break in years or months stands for the calendar's own year or month.
months_in_unit <- function() if (ask$scale == "calendar") switch(ask$unit, years = 12, months = 1)

# The day on which a month begins, both counted from January 1970.
month_begins <- function(month) as.numeric(as.Date(ISOdate(1970 + month %/% 12, month %% 12 + 1, 1)))

# Where a break lies on the time scale, moved by some days if it is the calendar's.
break_time <- function(breaks, days = 0) {
  if (is.null(months_in_unit()) || any(is.infinite(breaks))) return(breaks)
  months <- breaks * months_in_unit()
  whole <- floor(months + 1e-9)
  within <- round((months - whole) * (month_begins(whole + 1) - month_begins(whole)), 6)
  (month_begins(whole) + within + days) / (30.4375 * months_in_unit())
}

# The break that lies at a time.
time_break <- function(time) {
  if (is.null(months_in_unit())) return(time)
  date <- as.POSIXlt(as.Date("1970-01-01") + floor(time * 30.4375 * months_in_unit() + 1e-6))
  month <- 12 * (date$year - 70) + date$mon
  (month + (date$mday - 1) / (month_begins(month + 1) - month_begins(month))) / months_in_unit()
}

# The same for every group: as asked, or else about a dozen intervals of a round width.
interval_breaks <- function(rows) {
  if (!is.null(ask$breaks)) return(ask$breaks)
  round_times(time_break(min(rows$start)), time_break(max(rows$stop)), 12, ask$width)
}

# On [start, end). Those who join or are withdrawn during an interval count for half of it.
analyse_life_table <- function(rows) {
  nominal <- interval_breaks(rows)
  # To 12 digits, so that a time that lies on a break equals it.
  breaks <- signif(break_time(nominal), 12)
  rows[c("start", "stop")] <- signif(rows[c("start", "stop")], 12)
  start <- head(breaks, -1)
  during <- function(times) diff(sum_to(breaks, times, earlier = TRUE))
  each_group(rows, function(rows) {
    rows <- join_rows(rows)
    entered <- sum_to(start, rows$start) - sum_to(start, rows$stop, earlier = TRUE)
    joined <- during(rows$start[!rows$start %in% breaks])
    events <- during(rows$stop[rows$event == 1])
    withdrawn <- during(rows$stop[rows$event == 0])
    effective <- entered + (joined - withdrawn) / 2
    exposed <- pmax(effective, events)
    survival <- cumprod(ifelse(events > 0, 1 - events / exposed, 1))
    greenwood <- cumsum(ifelse(events > 0, events / (exposed * (exposed - events)), 0))
    survival[exposed == 0 & survival > 0] <- NA
    list(table = data.frame(start = head(nominal, -1), end = nominal[-1], entered, joined, events, withdrawn, effective,
                            risk = events / exposed, log_log(survival, survival * sqrt(greenwood)),
                            hazard = events / (diff(breaks) * (exposed - events / 2))))
  })
}

analyse_rates <- function(rows) {
  first <- rows[as.integer(group_of(rows, c(ask$by, ask$strata))) == 1, ]
  breaks <- if (!is.null(c(ask$breaks, ask$width))) interval_breaks(rows)
  # A calendar year is (31 December, 31 December], and keeps an outcome at an entry on its last day.
  exposure <- function(rows, from, to) {
    c(sum(rows$event[rows$stop > break_time(from, -0.25) & rows$stop <= break_time(to, -0.25)]),
      sum(pmax(0, pmin(rows$stop, break_time(to, -1)) - pmax(rows$start, break_time(from, -1)))))
  }
  limits <- function(events, time, per = 1) {
    test <- poisson.test(events, time, conf.level = ask$level)
    as.list(setNames(per * c(test$estimate, test$conf.int), c("estimate", "lower", "upper")))
  }
  each_group(rows, function(rows) {
    rate <- function(from, to) {
      own <- exposure(rows, from, to)
      both <- rbind(own, exposure(first, from, to))
      comparable <- !identical(rownames(rows), rownames(first)) && all(both[, 2] > 0) && any(both[, 1] > 0)
      data.frame(as.list(unlist(c(events = own[1], personTime = own[2], if (own[2] > 0) limits(own[1], own[2], ask$per),
                                  ratio = if (comparable) limits(both[, 1], both[, 2])))))
    }
    part <- function(start, end) data.frame(start, end, rate(start, end))
    list(table = bind_tables(Map(part, head(breaks, -1), breaks[-1])), overall = key_figures(rows, rate(-Inf, Inf)[-1]))
  })
}
