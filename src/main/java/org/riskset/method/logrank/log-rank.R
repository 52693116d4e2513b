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
