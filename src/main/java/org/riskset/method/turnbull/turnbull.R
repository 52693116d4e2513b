# survfit(Surv(left, right, type = "interval2") ~ 1) is the same curve, but it stops iterating
# earlier, draws each drop at its middle and takes no late entry.
analyse_turnbull <- function(rows) each_group(rows, function(rows) {
  rows <- join_rows(rows)
  failed <- rows$event == 1
  # Times are taken as ranks. An exact event lies in the half rank before its time.
  times <- sort(unique(c(rows$start, rows$stop, rows$outcome.after)))
  entry <- match(rows$start, times)
  right <- match(rows$stop, times)
  left <- ifelse(failed, ifelse(is.na(rows$outcome.after), right - 0.5, match(rows$outcome.after, times)), right)
  # The curve can fall only from the start of an interval to the very next end or entry.
  ends <- sort(unique(c(entry, right[failed])))
  cells <- ends[-1][diff(sum_to(ends, left, earlier = TRUE)) > 0]
  fit <- interval_hazards(at_risk(data.frame(start = entry, stop = left), cells),
                          findInterval(left[failed], cells) + 1, findInterval(right[failed], cells))
  survival <- exp(-cumsum(fit$hazard))
  falls <- fit$hazard > 0 & head(c(1, survival), -1) > 0
  after <- times[ceiling(sort(left)[sum_to(cells[falls], left, earlier = TRUE)])]
  drops <- data.frame(after, time = times[cells[falls]], mass = -diff(c(1, survival))[falls])
  steps <- data.frame(time = drops$time,
                      log_log(survival, ifelse(survival > 0, survival * sqrt(fit$variance), NA))[falls, ])
  counts <- curve_counts(rows)
  curve <- curve_at(steps, counts$time, 1, if (any(survival == 0)) Inf else max(rows$stop))
  curve[sum_to(counts$time, drops$after, earlier = TRUE) > sum_to(counts$time, drops$time), ] <- list(NA)
  list(table = cbind(counts, curve), overall = key_figures(rows, logLikelihood = fit$value), drops = drops)
})

# The hazard of each cell that maximises -sum(survivors * hazard) + sum(log(1 - exp(-A))), where A
# sums the hazards over each failure's cells, from..to. The variance is the cumulative hazard's.
interval_hazards <- function(survivors, from, to) {
  cells <- seq_along(survivors)
  hazard <- variance <- 0 * cells
  empty <- which(survivors == 0)[findInterval(from - 1, which(survivors == 0)) + 1]
  certain <- !is.na(empty) & empty <= to
  hazard[empty[certain]] <- Inf
  if (all(certain)) return(list(hazard = hazard, variance = variance, value = 0))
  runs <- aggregate(list(count = from[!certain]), list(from = from[!certain], to = to[!certain]), length)
  holds <- outer(runs$from, cells, "<=") & outer(runs$to, cells, ">=")
  free <- colSums(holds) > 0
  holds <- holds[, free, drop = FALSE]
  sums <- function(h) drop(holds %*% h)
  loss <- function(h) sum(survivors[free] * h) - sum(runs$count * log(-expm1(-sums(h))))
  slope <- function(h) survivors[free] - drop(crossprod(holds, runs$count / expm1(sums(h))))
  information <- function(h) crossprod(holds * sqrt(runs$count / (expm1(sums(h)) * -expm1(-sums(h)))))
  h <- colSums(holds * runs$count / rowSums(holds)) / survivors[free]
  h <- nlminb(h, loss, slope, information, lower = 0,
              control = list(iter.max = 2000, eval.max = 4000, rel.tol = 1e-14))$par
  # Newton's method finishes the work, on the cells that have mass or would gain by it.
  for (round in 1:100) {
    active <- h > 1e-10 | slope(h) < -1e-9 * survivors[free]
    inverse <- solve(information(h)[active, active, drop = FALSE])
    step <- replace(h, active, inverse %*% slope(h)[active])
    h <- pmax(0, h - step)
    if (max(abs(step)) < 1e-11) break
  }
  if (!(max(abs(step)) < 1e-11)) stop("The curve did not converge.")
  hazard[free] <- h * active
  variance[free][active] <- if (sum(active) > 600) NA else 2 * rowSums(inverse * lower.tri(inverse)) + diag(inverse)
  list(hazard = hazard, variance = cumsum(variance), value = -loss(h))
}
