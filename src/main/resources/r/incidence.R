analyse_cumulative_incidence <- function(rows) each_group(rows, function(rows) {
  of_cause <- function(own) {
    rows$status <- ifelse(own, 1, 2 * (rows$status > 0))
    counts <- curve_counts(rows, competing = TRUE)
    table <- incidence_table(rows)
    end <- if (any(table$survival == 0)) Inf else max(rows$stop)
    curve <- curve_at(incidence_steps(rows), counts$time, 0, end)
    curve[which(curve$estimate > 1 - 1e-12), c("lower", "upper")] <- list(NA)
    naive <- with(risk_table(rows), c(0, 1 - cumprod(1 - events / atRisk))[findInterval(counts$time, time) + 1])
    cbind(counts, curve, naive = replace(naive, is.na(curve$estimate), NA))
  }
  other <- function(outcome) data.frame(outcome, of_cause(rows$status == 2 & rows$outcome %in% outcome))
  list(table = of_cause(rows$status == 1), competing = bind_tables(lapply(ask$competing, other)))
})

# Aalen and Johansen's curve, with survival free of every cause and the terms of Aalen's variance.
incidence_table <- function(rows, times = sort(unique(rows$stop))) within(risk_table(rows, times), {
  survival <- cumprod(1 - (events + competing) / pmax(atRisk, 1))
  before <- head(c(1, survival), -1)
  incidence <- pmin(1, cumsum(before * events / pmax(atRisk, 1)))
  own <- (before / pmax(atRisk, 1))^2 * events * ifelse(events > 1, (atRisk - events) / (atRisk - 1), 1)
  other <- (before / pmax(atRisk, 1))^2 * competing * ifelse(competing > 1, (atRisk - competing) / (atRisk - 1), 1)
})

# As cmprsk::cuminc, which takes no late entry and no change of group.
incidence_steps <- function(rows) with(incidence_table(rows), {
  rises <- which(events > 0 & before > 0)
  variance <- vapply(rises, function(t) {
    rho <- ifelse(survival[1:t] > 0, (incidence[t] - incidence[1:t]) / survival[1:t], 0)
    sum(own[1:t] * (1 - rho)^2 + other[1:t] * rho^2)
  }, 0)
  data.frame(time = time[rises], log_log(incidence[rises], sqrt(variance)))
})
