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
