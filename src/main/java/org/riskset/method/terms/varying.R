# Which columns of a design, after its intercept, change their effect with time.
is_varying <- function(design) {
  parts <- function(terms) lapply(strsplit(gsub("`", "", terms), ":", fixed = TRUE), sort)
  parts(attr(design, "term")[-1]) %in% parts(ask$varying)
}

period_of <- function(time) findInterval(time, ask$breaks, left.open = TRUE) + 1

# Some rows' columns at one time, or at a time for each. A period with no event has no column.
varying_columns <- function(x, varies, time, event_times) {
  times <- function(j, factor, suffix) `colnames<-`(x[, j, drop = FALSE] * factor, paste0(colnames(x)[j], suffix))
  if (is.null(ask$breaks)) return(cbind(x, times(varies, log(pmax(time, min(event_times))), ":log(t)")))
  do.call(cbind, lapply(seq_len(ncol(x)), function(j) {
    if (!varies[j]) return(x[, j, drop = FALSE])
    periods <- sort(unique(period_of(event_times)))
    do.call(cbind, lapply(periods, function(period) times(j, period_of(time) == period, paste0(":period=", period))))
  }))
}

# Adds each changing column's ratio in each period, or at round times from the first event to the last.
with_ratios_over_time <- function(tables, rows, columns, beta, variance) {
  range <- range(rows$stop[rows$event == 1])
  ratios <- function(weights, names) {
    own <- match(names, names(beta))
    ratio_limits(weights, beta[own], variance[own, own, drop = FALSE])
  }
  each <- lapply(columns, function(term) {
    if (is.null(ask$breaks)) {
      grid <- round_times(range[1], range[2], 20)
      time <- Filter(function(t) t >= range[1] && t <= range[2], c(signif(diff(grid[1:2]) / c(100, 40, 20, 10, 4, 2), 12), grid))
      return(data.frame(term, time, ratios(cbind(1, log(time)), paste0(term, c("", ":log(t)")))))
    }
    start <- pmax(min(rows$start), c(-Inf, ask$breaks))
    time <- pmin(range[2], c(ask$breaks, Inf))
    periods <- bind_tables(lapply(seq_along(time), function(period) ratios(matrix(1), paste0(term, ":period=", period))))
    data.frame(term, start, time, periods)[start < time, ]
  })
  tables$overTime <- data.frame(term = columns)
  tables$table <- bind_tables(c(list(tables$table), each))
  tables
}
