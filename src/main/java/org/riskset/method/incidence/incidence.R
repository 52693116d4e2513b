analyse_cumulative_incidence <- function(rows) each_group(rows, function(rows) {
  of_cause <- function(own) {
    rows$status <- ifelse(own, 1, 2 * (rows$status > 0))
    counts <- curve_counts(rows, competing = TRUE)
    table <- incidence_table(rows)
    end <- if (any(table$survival == 0)) Inf else max(rows$stop)
    curve <- curve_at(incidence_steps(rows), counts$time, 0, end)
    curve[which(curve$estimate > 1 - 1e-12), c("lower", "upper")] <- list(NA)
    cbind(counts, curve, naive = replace(naive_incidence(rows, counts$time), is.na(curve$estimate), NA))
  }
  cause <- rows[[if (is.null(rows[["state.to"]])) "outcome" else "state.to"]]
  other <- function(outcome) data.frame(outcome, of_cause(rows$status == 2 & cause %in% outcome))
  list(table = of_cause(rows$status == 1), competing = bind_tables(lapply(ask$competing, other)))
})

# 1 minus the Kaplan-Meier curve, which censors the other causes.
naive_incidence <- function(rows, times) with(risk_table(rows), {
  c(0, 1 - cumprod(1 - events / atRisk))[findInterval(times, time) + 1]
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

analyse_gray <- function(rows) {
  rows$.group <- group_of(rows, ask$by)
  list(overall = key_figures(rows, test = gray_test(rows)), groups = group_counts(rows, rows$.group))
}

# As cmprsk::cuminc, which takes no late entry and overflows on very large cohorts.
gray_test <- function(rows) {
  sums <- sum_strata(rows, function(rows) {
    tables <- lapply(split(rows, rows$.group), incidence_table, sort(unique(rows$stop)))
    column <- function(name) do.call(cbind, lapply(tables, "[[", name))
    over <- function(a, b) ifelse(a == 0 | b == 0, 0, a / b)
    before <- column("before")
    n <- column("atRisk") * (before > 0)
    events <- column("events") * (before > 0)
    d <- rowSums(events)
    h <- over(n, before)
    total <- rowSums(h)
    adjusted <- h * (1 - rbind(0, column("incidence"))[seq_along(d), , drop = FALSE])
    pooled <- cumsum(over(d, total))
    variance <- Reduce("+", lapply(seq_along(tables), function(k) {
      a <- h * ((col(h) == k) - over(h[, k], total))
      q <- sum_to(-seq_along(d), -seq_along(d), a * over(d, total * (1 - head(c(0, pooled), -1))), earlier = TRUE)
      rho <- over(1 - pooled, tables[[k]]$survival)
      ties <- ifelse(d > 1 & n[, k] > 0, 1 - (d - 1) / (total * before[, k] - 1), 1)
      own <- a + (1 - rho) * q
      crossprod(own, ties * over(before[, k] * d, total * n[, k]) * own) + crossprod(q, tables[[k]]$other * rho^2 * q)
    }))
    list(score = colSums(events - adjusted * over(d, rowSums(adjusted))), variance = variance)
  })
  score_test(sums$score, sums$variance)
}

# The weighted area between two incidence curves. Strata are averaged with weights n1 n2 / (n1 + n2).
analyse_pepe_mori <- function(rows) {
  rows$.group <- group_of(rows, ask$by)
  sums <- sum_strata(rows, function(rows) {
    groups <- split(rows, rows$.group)
    n <- vapply(groups, function(own) length(unique(own$patient)), 0, USE.NAMES = FALSE)
    if (any(n == 0)) return(list(weight = 0, area = 0, variance = 0))
    times <- sort(unique(rows$stop))
    tables <- lapply(groups, incidence_table, times)
    end <- min(mapply(function(own, table) if (any(table$survival == 0)) Inf else max(own$stop), groups, tables))
    G <- lapply(tables, function(table) cumprod(1 - table$censored / pmax(table$atRisk, 1)))
    kernel <- ifelse(times < end, sum(n) / (n[1] / G[[2]] + n[2] / G[[1]]) * c(diff(times), 0), 0)
    onwards <- function(x) rev(cumsum(rev(x)))
    parts <- sapply(tables, function(table) with(table, {
      later <- ifelse(survival > 0, (onwards(kernel * incidence) - onwards(kernel) * incidence) / survival, 0)
      c(sum(kernel * incidence), sum(own * (onwards(kernel) - later)^2 + other * later^2))
    }))
    weight <- prod(n) / sum(n)
    list(weight = weight, area = weight * (parts[[1, 1]] - parts[[1, 2]]), variance = weight^2 * sum(parts[2, ]))
  })
  estimate <- sums$area / sums$weight
  se <- sqrt(sums$variance) / sums$weight
  difference <- list(estimate = estimate, se = se, lower = estimate - z_value() * se, upper = estimate + z_value() * se)
  list(overall = key_figures(rows, test = chi_square((estimate / se)^2, 1), difference = difference),
       groups = group_counts(rows, rows$.group))
}
