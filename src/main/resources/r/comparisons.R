# The groups' own counts, with any other columns.
group_counts <- function(rows, group, ...) {
  data.frame(group = levels(group), bind_tables(lapply(split(rows, group), key_figures)), ...)
}

# Adds up over the strata each of the parts that a function gives for one.
sum_strata <- function(rows, parts) {
  Reduce(function(a, b) Map("+", a, b), lapply(split(rows, group_of(rows, ask$strata)), parts))
}

analyse_log_rank <- function(rows) {
  rows$.group <- group_of(rows, ask$by)
  all <- log_rank(rows)
  pair <- function(two) {
    test <- log_rank(droplevels(rows[rows$.group %in% two, ]))$test
    data.frame(first = two[1], second = two[2], test[c("statistic", "p")])
  }
  pairs <- if (!is.null(ask$pairwise) && nlevels(rows$.group) > 1) {
    transform(bind_tables(combn(levels(rows$.group), 2, pair, FALSE)), adjustedP = p.adjust(p, ask$pairwise))
  }
  list(groups = group_counts(rows, rows$.group, all[c("observed", "expected")]),
       overall = key_figures(rows, test = all$test), pairs = pairs)
}

# As survdiff, which takes no late entry, no change of group, and only some of these weights.
log_rank <- function(rows) {
  sums <- sum_strata(rows, function(rows) {
    times <- sort(unique(rows$stop))
    tables <- lapply(split(rows, rows$.group), risk_table, times)
    column <- function(name) do.call(cbind, lapply(tables, "[[", name))
    n <- rowSums(column("atRisk"))
    d <- rowSums(column("events"))
    share <- column("atRisk") / n
    before <- head(c(1, cumprod(1 - d / n)), -1)
    weight <- switch(ask$weights, "log-rank" = 1, gehan = n, "tarone-ware" = sqrt(n), peto = before,
                     "fleming-harrington" = before^ask$rho * (1 - before)^ask$gamma)
    spread <- weight^2 * d * (n - d) / pmax(n - 1, 1)
    variance <- -crossprod(share, spread * share)
    diag(variance) <- colSums(spread * share * (1 - share))
    list(observed = colSums(column("events")), expected = colSums(d * share),
         score = colSums(weight * (column("events") - d * share)), variance = variance)
  })
  c(lapply(sums[c("observed", "expected")], unname), list(test = score_test(sums$score, sums$variance)))
}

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
