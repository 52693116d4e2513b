log_rank <- function(rows) {
  rows <- join_rows(rows)
  rows$.stratum <- group_of(rows, ask$strata)
  fit <- survdiff(Surv(stop, event) ~ .group + strata(.stratum), rows)
  rho <- if (ask$weights == "peto") 1 else ask$rho
  weighted <- survdiff(Surv(stop, event) ~ .group + strata(.stratum), rows, rho = rho)
  total <- function(counts) rowSums(as.matrix(counts))
  list(observed = total(fit$obs), expected = total(fit$exp),
       test = chi_square(weighted$chisq, sum(total(fit$exp) > 0) - 1))
}
