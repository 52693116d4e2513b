# Analyses the rows with a column .weight: 1 over the probability of the patient's group, given their first values.
adjust_groups <- function(rows, analyse) {
  rows <- rows[rowSums(is.na(rows[all.vars(ask$adjust)])) == 0, ]
  if (length(ask$splines) > 0) define_splines(rows)
  first <- rows[!duplicated(rows$patient), ]
  group <- group_of(first, ask$by)
  if (length(ask$splines) > 0) define_splines(first)
  weight <- 1 / own_probability(design_matrix(first, ask$adjust), group)
  rows$.weight <- weight[match(rows$patient, first$patient)]
  tables <- analyse(rows)
  tables$groups$weights.max <- c(tapply(weight, group, max))
  tables$groups$weights.effective <- c(tapply(weight, group, function(w) sum(w)^2 / sum(w^2)))
  tables
}

# Multinomial logistic regression by Newton's method. nnet::multinom gives the same, to fewer digits.
own_probability <- function(x, group) {
  if (nlevels(group) < 2) return(rep(1, nrow(x)))
  x <- qr.Q(qr(x)) * sqrt(nrow(x))
  later <- 2:nlevels(group)
  own <- cbind(seq_along(group), as.integer(group))
  fitted <- function(beta) prop.table(exp(cbind(0, x %*% matrix(beta, ncol(x)))), 1)
  beta <- numeric(ncol(x) * length(later))
  for (round in 1:100) {
    p <- fitted(beta)
    score <- c(crossprod(x, outer(own[, 2], later, "==") - p[, later]))
    blocks <- function(k) do.call(cbind, lapply(later, function(l) crossprod(x, p[, k] * ((k == l) - p[, l]) * x)))
    step <- drop(floored_inverse(do.call(rbind, lapply(later, blocks)), 1e-10) %*% score)
    if (sum(step * score) < 1e-18) break
    while (!isTRUE(sum(log(fitted(beta + step)[own] / p[own])) > -1e-9)) step <- step / 2
    beta <- beta + step
  }
  fitted(beta)[own]
}

# At each time: S, the Kaplan-Meier curve of the rows marked `ending`; the sum of S(u-) d / n over those
# marked `counted`; and the area under S up to a horizon. Errors are the infinitesimal jackknife's, from
# each patient's weight times the derivative by it.
jackknife_steps <- function(rows, counted, ending, horizon = -Inf) {
  w <- if (is.null(rows[[".weight"]])) rep(1, nrow(rows)) else rows$.weight
  patient <- match(rows$patient, unique(rows$patient))
  time <- sort(unique(rows$stop[counted | ending]))
  span <- diff(c(pmin(c(min(rows$start), time), horizon), horizon))
  value <- c(survival = 1, estimate = 0, area = if (horizon > -Inf) span[1] else NA)
  influence <- matrix(0, max(patient), 3)
  steps <- matrix(0, length(time), 4, dimnames = list(NULL, c("survival", "survivalSe", "estimate", "se")))
  for (j in seq_along(time)) {
    risk <- which(rows$start < time[j] & rows$stop >= time[j])
    marks <- cbind(-ending[risk], counted[risk]) * (rows$stop[risk] == time[j])
    rate <- colSums(w[risk] * marks) / sum(w[risk])
    influence[, 1:2] <- influence[, 1:2] + outer(influence[, 1], rate)
    influence[patient[risk], 1:2] <- influence[patient[risk], 1:2] + value[1] * w[risk] * sweep(marks, 2, rate) / sum(w[risk])
    value[1:2] <- value[1:2] + value[1] * rate
    influence[, 3] <- influence[, 3] + influence[, 1] * span[j + 1]
    value[3] <- value[3] + value[1] * span[j + 1]
    steps[j, ] <- rbind(value, sqrt(colSums(influence^2)))[, 1:2]
  }
  structure(data.frame(time, steps), area = value[[3]], areaSe = sqrt(sum(influence[, 3]^2)))
}
