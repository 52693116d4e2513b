# For each of `at`, the sum of the values (or of a matrix's rows) whose time is no later, or earlier.
sum_to <- function(at, time, values = rep(1, length(time)), earlier = FALSE) {
  values <- unname(values)
  sorted <- order(time)
  place <- findInterval(at, time[sorted], left.open = earlier) + 1
  running <- function(column) c(0, cumsum(column[sorted]))[place]
  if (is.matrix(values)) matrix(apply(values, 2, running), length(at)) else running(values)
}

# The rows with start < time <= stop: their number, or the sum of their weights.
at_risk <- function(rows, times, weights = rep(1, nrow(rows))) {
  sum_to(-times, -rows$stop, weights) - sum_to(-times, -rows$start, weights)
}

# Those at risk at each time, and those who have left since the time before.
risk_table <- function(rows, times = sort(unique(rows$stop))) {
  since <- function(stops) diff(c(0, sum_to(times, stops)))
  last <- !c(carries_on(rows)[-1], FALSE)
  data.frame(time = times, atRisk = at_risk(rows, times), events = since(rows$stop[rows$status == 1]),
             competing = since(rows$stop[rows$status == 2]), censored = since(rows$stop[rows$status == 0 & last]))
}

# The counts beside a curve. At time 0 and at `from`, those who start there are shown as at risk.
curve_counts <- function(rows, times = ask$times, competing = FALSE) {
  rows <- join_rows(rows)
  table <- risk_table(rows, if (is.null(times)) sort(unique(rows$stop)) else times)
  table$atRisk <- table$atRisk + vapply(table$time, function(time) (time %in% c(0, ask$from)) * sum(rows$start == time), 0)
  if (competing) table else transform(table, censored = censored + competing, competing = NULL)
}

# A step curve's values at some times. Past its end it is not known.
curve_at <- function(steps, times, first, end) {
  start <- data.frame(estimate = first, se = 0, lower = first, upper = first)
  values <- rbind(start, steps[names(start)])
  `rownames<-`(values[replace(findInterval(times, steps$time) + 1, times > end, NA), ], NULL)
}

z_value <- function() qnorm((1 + ask$level) / 2)

# A probability with limits on the scale of log(-log p).
log_log <- function(p, se) {
  shift <- ifelse(se == 0, 0, z_value() * se / (p * log(p)))
  data.frame(estimate = p, se, lower = p^exp(-shift), upper = p^exp(shift))
}

# A positive quantity with limits on the scale of its logarithm.
log_limits <- function(estimate, se) {
  factor <- exp(z_value() * se / estimate)
  data.frame(estimate, se, lower = estimate / factor, upper = estimate * factor)
}

chi_square <- function(statistic, df) {
  if (df < 1 || !is.finite(statistic)) return(list(statistic = NA, df = 0, p = NA))
  list(statistic = max(statistic, 0), df = unname(df), p = pchisq(c(unname(statistic)), df, lower.tail = FALSE))
}

# The test of a score, on as many degrees of freedom as its variance has rank.
score_test <- function(score, variance) {
  if (length(score) == 0 || anyNA(variance)) return(chi_square(NA, 0))
  scale <- sqrt(abs(diag(variance)))
  scale[scale <= 1e-9 * max(scale)] <- Inf
  parts <- eigen(variance / outer(scale, scale), symmetric = TRUE)
  if (any(parts$values < -1e-9)) return(chi_square(NA, 0))
  kept <- parts$values > 1e-9
  chi_square(sum(crossprod(parts$vectors, score / scale)[kept]^2 / parts$values[kept]), sum(kept))
}

# The multiples of a round width that cover a range, in at most so many parts.
round_times <- function(first, last, parts, width = NULL) {
  if (is.null(width)) {
    widths <- signif(c(1, 2, 5, 10) * 10^floor(log10((last - first) / parts)), 1)
    width <- widths[widths * parts >= last - first][1]
  }
  signif(width * floor(signif(first / width, 15)):(floor(signif(last / width, 15)) + 1), 15)
}

# The times that were asked for, or else about a hundred round ones.
smooth_times <- function(first, last) {
  if (!is.null(ask$times)) return(ask$times)
  Filter(function(time) time >= first && time <= last, round_times(first, last, 100))
}

# The first time at which a curve is at or below a level.
first_below <- function(time, curve, level) time[which(curve <= level + 1e-9)[1]]

# Where a survival curve that falls at `time` reaches a level. The rule decides if it sits on it.
curve_quantile <- function(time, curve, level, rule = "midpoint", origin = 0) {
  i <- first_below(seq_along(time), curve, level)
  if (is.na(i)) return(NA)
  if (curve[i] >= level - 1e-9) return(if (rule == "midpoint") mean(time[i + 0:1], na.rm = TRUE) else time[i])
  if (rule == "linear") approx(c(1, curve)[i + 0:1], c(origin, time)[i + 0:1], level)$y else time[i]
}
