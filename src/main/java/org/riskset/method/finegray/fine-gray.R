analyse_fine_gray <- function(rows) each_model(rows, fine_gray_variables(), function(rows) {
  fine_gray_tables(rows, fine_gray_estimates(rows))
})

fine_gray_tables <- function(rows, fit) {
  c(list(coefficients = coefficient_table(fit$beta, sqrt(diag(fit$variance))),
         overall = key_figures(rows, competing = sum(rows$status == 2), logLikelihood = fit[c("null", "fitted")],
                               aic = 2 * (length(fit$beta) - fit$fitted),
                               tests = list(wald = score_test(fit$beta, fit$variance)),
                               clusters = if (!is.null(ask$cluster)) length(unique(rows[[ask$cluster]])))),
    if (length(ask$splines) > 0) spline_tables(rows, fit$beta, fit$variance))
}

fine_gray_variables <- function() c(all.vars(ask$terms), ask$censoringBy, ask$cluster)

# As cmprsk::crr, which takes no strata, late entry or changing terms, and overflows on large cohorts.
fine_gray_estimates <- function(rows) fit_fine_gray(rows)

# The errors treat the weights as known.
analyse_fine_gray_prediction <- function(rows) each_model(rows, fine_gray_variables(), function(rows) {
  fit <- require_finite(fit_fine_gray(rows))
  profile <- profile_row(rows, ask$terms, names(fit$beta)) - fit$centre
  stratum <- profile_stratum(rows)
  own <- as.integer(fit$events$stratum) == stratum
  time <- fit$events$time[own]
  risk <- exp(sum(profile * fit$beta))
  survival <- exp(-risk * cumsum(fit$hazard[own]))
  g <- sum_to(time, time, -sweep(fit$means[own, , drop = FALSE], 2, profile) * fit$hazard[own])
  variance <- cumsum((fit$hazard^2 / fit$events$d)[own]) + rowSums(g %*% fit$variance * g)
  steps <- with(log_log(survival, survival * risk * sqrt(variance)),
                data.frame(time, estimate = 1 - estimate, se, lower = 1 - upper, upper = 1 - lower))
  if (!is.null(ask$times)) time <- ask$times
  list(table = data.frame(time, curve_at(steps, time, 0, max(rows$stop[as.integer(rows$.stratum) == stratum]))))
})

# The test of cox.zph, on the weighted risk sets.
analyse_fine_gray_proportionality <- function(rows) each_model(rows, fine_gray_variables(), function(rows) {
  fit <- require_finite(fit_fine_gray(rows))
  time <- fit$events$time
  pooled <- risk_table(rows)
  g <- switch(ask$transform, identity = time, log = log(time), rank = rank(rows$stop)[match(time, rows$stop)],
              km = 1 - c(1, cumprod(1 - pooled$events / pooled$atRisk))[match(time, pooled$time)])
  g <- g - weighted.mean(g, fit$events$d)
  information <- function(power) Reduce("+", Map("*", fit$informations, g^power))
  score <- colSums(g[fit$event_of] * fit$schoenfeld)
  variance <- information(2) - information(1) %*% fit$inverse %*% information(1)
  test <- function(own) score_test(score[own], variance[own, own, drop = FALSE])
  list(terms = bind_tables(lapply(unique(fit$term), function(term) data.frame(term, test(fit$term == term)))),
       overall = key_figures(rows, test = test(TRUE)),
       coefficients = data.frame(term = names(fit$beta),
                                 correlation = c(cor(g[fit$event_of], fit$schoenfeld %*% fit$inverse))))
})

analyse_fine_gray_residuals <- function(rows) each_model(rows, fine_gray_variables(), function(rows) {
  fit <- require_finite(fit_fine_gray(rows))
  scaled <- sweep(sum(rows$event) * fit$schoenfeld %*% fit$inverse, 2, fit$beta, "+")
  list(residuals = switch(ask$type, schoenfeld = term_residuals(rows, fit$schoenfeld, TRUE),
                          "scaled-schoenfeld" = term_residuals(rows, scaled, TRUE),
                          dfbeta = term_residuals(rows, fit$scores %*% fit$inverse, FALSE),
                          patient_residuals(rows, fit$expected)))
})

# Newton's method on the weighted partial likelihood, with Breslow's ties and the sandwich variance.
# columns(x, time) gives the columns that hold at an event's time.
fit_fine_gray <- function(rows, columns = function(x, time) x) {
  design <- design_matrix(rows, ask$terms, rows$.stratum)
  centre <- colMeans(design)[-1]
  fixed <- sweep(design[, -1, drop = FALSE], 2, centre)
  x <- columns(fixed, rows$stop)
  failed <- rows$event == 1
  events <- with(rows[failed, c("event", "stop", ".stratum")],
                 aggregate(list(d = event), list(time = stop, stratum = .stratum), sum))
  place <- function(time, stratum) complex(real = time, imaginary = as.integer(stratum))
  event_of <- match(place(rows$stop, rows$.stratum)[failed], place(events$time, events$stratum))
  cells <- lapply(split(seq_len(nrow(rows)), group_of(rows, c(ask$strata, ask$censoringBy))), censoring_cell, rows)
  # Each row's weight in the risk set of one event time.
  weights <- function(e) {
    weight <- numeric(nrow(rows))
    for (cell in cells) if (cell$stratum == events$stratum[e]) weight[cell$members] <- cell$weights(events$time[e])
    weight
  }
  evaluate <- function(beta) {
    risk <- exp(drop(x %*% beta))
    sets <- lapply(seq_len(nrow(events)), function(e) {
      x <- columns(fixed, events$time[e])
      r <- weights(e) * exp(drop(x %*% beta))
      mean <- drop(crossprod(x, r)) / sum(r)
      list(total = sum(r), mean = mean, information = events$d[e] * (crossprod(x, x * r) / sum(r) - tcrossprod(mean)))
    })
    total <- sapply(sets, "[[", "total")
    means <- do.call(rbind, lapply(sets, "[[", "mean"))
    informations <- lapply(sets, "[[", "information")
    list(beta = beta, risk = risk, fitted = sum(log(risk[failed] / total[event_of])), hazard = events$d / total,
         means = means, informations = informations,
         inverse = if (ncol(x) > 0) solve(Reduce("+", informations), tol = 0) else diag(0),
         schoenfeld = x[failed, , drop = FALSE] - means[event_of, , drop = FALSE])
  }
  fit <- null <- evaluate(0 * colMeans(x))
  for (round in 1:50) {
    step <- drop(fit$inverse %*% colSums(fit$schoenfeld))
    if (max(abs(x %*% step)) < 1e-9 || sum(step * colSums(fit$schoenfeld)) < 1e-12 * (round > 20)) break
    repeat {
      trial <- evaluate(fit$beta + step)
      if (isTRUE(trial$fitted >= fit$fitted - 1e-10 * abs(fit$fitted))) break
      step <- step / 2
    }
    fit <- trial
  }
  if (round > 20) warning("A coefficient may be infinite.")
  fit <- c(fit, list(regular = round <= 20, null = null$fitted, centre = centre, term = attr(design, "term")[-1],
                     events = events, event_of = event_of))
  fit <- c(fit, fine_gray_scores(rows, x, fit, cells, function(time) columns(fixed, time)))
  c(fit, list(variance = crossprod(rowsum(fit$scores, rows[[c(ask$cluster, "patient")[1]]]) %*% fit$inverse)))
}

# The rows that share a stratum and a censoring curve G. After a competing outcome at T, a row has
# at t the weight G(t-) H(t) / (G(T-) H(T)), where H is the product-limit curve of entry.
censoring_cell <- function(members, rows) {
  own <- rows[members, ]
  enters <- !carries_on(own)
  lost <- own$status == 0 & c(enters[-1], TRUE)
  times <- sort(unique(c(own$start, own$stop)))
  count <- function(some) tabulate(match(some, times), length(times))
  atRisk <- at_risk(own, times)
  present <- cumsum(count(own$start) - count(own$stop))
  censored <- count(own$stop[lost]) / pmax(atRisk, 1)
  entered <- count(own$start[enters]) / pmax(present, 1)
  # No weight is carried past a time when nobody is left.
  broken <- censored == 1 | entered == 1
  breaks <- c(0, cumsum(broken))
  carried <- c(0, cumsum(ifelse(broken, 0, log1p(-censored) - log1p(-entered))))
  exit <- match(own$stop, times)
  weights <- function(time) {
    now <- findInterval(time, times, left.open = TRUE) + 1
    weight <- as.numeric(own$start < time & time <= own$stop)
    kept <- own$status == 2 & own$stop < time & breaks[exit] == breaks[now]
    replace(weight, kept, exp(carried[now] - carried[exit[kept]]))
  }
  list(members = members, stratum = own$.stratum[1], weights = weights, times = times, enters = enters, lost = lost,
       atRisk = atRisk, present = present, censored = censored, entered = entered)
}

# Each row's expected events and its score, with its part in estimating G and H. As in crr, that
# part sums over a censoring group's own events only.
fine_gray_scores <- function(rows, x, fit, cells, columns_at) {
  expected <- numeric(nrow(rows))
  scores <- 0 * x
  scores[rows$event == 1, ] <- fit$schoenfeld
  for (cell in cells) {
    i <- cell$members
    own <- rows[i, ]
    share <- tabulate(fit$event_of[which(rows$event == 1) %in% i], nrow(fit$events)) / fit$events$d
    by_row <- 0 * x[i, , drop = FALSE]
    by_time <- 0 * fit$means
    for (e in which(fit$events$stratum == cell$stratum)) {
      now <- columns_at(fit$events$time[e])[i, , drop = FALSE]
      borne <- cell$weights(fit$events$time[e]) * exp(drop(now %*% fit$beta)) * fit$hazard[e]
      term <- borne * (now - rep(fit$means[e, ], each = length(i)))
      expected[i] <- expected[i] + borne
      scores[i, ] <- scores[i, ] - term
      term <- term * share[e] * (own$stop < fit$events$time[e])
      by_row <- by_row + term
      by_time[e, ] <- colSums(term)
    }
    q <- function(...) sum_to(cell$times, own$stop, by_row, ...) - sum_to(cell$times, fit$events$time, by_time, ...)
    censoring <- q(earlier = TRUE) / pmax(cell$atRisk, 1)
    entry <- -q() * ifelse(cell$entered < 1, 1 / (pmax(cell$present, 1) * (1 - cell$entered)), 0)
    owed <- function(at) {
      sum_to(at, cell$times, censoring * cell$censored) + sum_to(at, cell$times, entry * cell$entered, earlier = TRUE)
    }
    scores[i, ] <- scores[i, ] + cell$lost * censoring[match(own$stop, cell$times), ] +
      cell$enters * entry[match(own$start, cell$times), ] - (owed(own$stop) - owed(own$start))
  }
  list(expected = expected, scores = scores)
}
