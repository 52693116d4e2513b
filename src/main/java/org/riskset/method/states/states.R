analyse_states <- function(rows) each_group(rows, function(rows) {
  stays <- join_rows(rows, "state.from")
  stays$from <- match(stays$state.from, ask$stateNames)
  stays$to <- ifelse(is.na(stays$state.to), stays$from, match(stays$state.to, ask$stateNames))
  fit <- state_shares(stays)
  living <- !ask$stateNames %in% ask$terminal
  end <- if (all(fit$p[nrow(fit$p), living] == 0)) Inf else max(stays$stop)
  times <- if (is.null(ask$times)) sort(unique(stays$stop)) else ask$times
  curve <- function(k) data.frame(state = ask$stateNames[k], state_counts(stays[stays$from == k, ], times),
                                  state_curve(fit, stays, k, replace(times, times > end, NA)))
  states <- data.frame(state = ask$stateNames, initial = fit$p[1, ])
  if (!is.null(ask$horizon)) {
    known <- if (ask$horizon <= end) 1 else NA
    mean <- with(fit, data.frame(estimate = area, se = areaSe, lower = area - z_value() * areaSe, upper = area + z_value() * areaSe))
    states <- data.frame(states, restrictedMean = known * mean)
  }
  list(table = bind_tables(lapply(seq_along(living), curve)), states = states, transitions = state_moves(stays),
       overall = key_figures(rows, start = min(stays$start)))
})

# Aalen and Johansen's shares at the first start and after each move, and the areas under them up to any
# horizon. Errors are the infinitesimal jackknife's, as in survfit(id =, istate =, influence = TRUE),
# which takes no gaps and keeps a number for every patient, time and state.
state_shares <- function(stays) {
  w <- if (is.null(stays[[".weight"]])) rep(1, nrow(stays)) else stays$.weight
  patient <- match(stays$patient, unique(stays$patient))
  unit <- diag(length(ask$stateNames))
  time <- c(min(stays$start), sort(unique(stays$stop[stays$to != stays$from])))
  horizon <- c(ask$horizon, time[1])[1]
  span <- diff(pmin(c(time, Inf), horizon))
  first <- which(stays$start == time[1])
  now <- colSums(w[first] * unit[stays$from[first], , drop = FALSE]) / sum(w[first])
  influence <- onArea <- matrix(0, max(patient), nrow(unit))
  influence[patient[first], ] <- w[first] * sweep(unit[stays$from[first], , drop = FALSE], 2, now) / sum(w[first])
  p <- se <- matrix(0, length(time), nrow(unit))
  for (j in seq_along(time)) {
    risk <- which(stays$start < time[j] & stays$stop >= time[j])
    from <- stays$from[risk]
    ends <- unit[ifelse(stays$stop[risk] == time[j], stays$to[risk], from), , drop = FALSE]
    flows <- crossprod(unit[from, , drop = FALSE], w[risk] * ends)
    mass <- rowSums(flows)
    step <- flows / ifelse(mass > 0, mass, 1) + unit * (mass == 0)
    influence <- influence %*% step
    influence[patient[risk], ] <- influence[patient[risk], ] + w[risk] * now[from] / mass[from] * (ends - step[from, , drop = FALSE])
    p[j, ] <- now <- drop(now %*% step)
    se[j, ] <- sqrt(colSums(influence^2))
    onArea <- onArea + span[j] * influence
  }
  list(time = time, p = p, se = se, area = colSums(span * p), areaSe = sqrt(colSums(onArea^2)))
}

# A state's share at some times. One that has fallen to 0 or risen to 1 has no limits.
state_curve <- function(fit, stays, k, times) {
  step <- pmax(1, findInterval(times, fit$time))
  certain <- fit$p[step, k] == 0 | rowSums(fit$p[step, -k, drop = FALSE]) == 0
  curve <- log_log(fit$p[step, k], ifelse(certain, 0, fit$se[step, k]))
  moves <- stays$stop[stays$to != stays$from & (stays$from == k | stays$to == k)]
  curve[which(certain & times >= min(moves, Inf)), c("lower", "upper")] <- list(NA)
  curve
}

# Those at risk in one state, with those who start at time 0 or at `from`, and those who have left it since the time before.
state_counts <- function(stays, times) {
  since <- function(stops) diff(c(0, sum_to(times, stops)))
  starting <- vapply(times, function(time) (time %in% c(0, ask$from)) * sum(stays$start == time), 0)
  data.frame(time = times, atRisk = at_risk(stays, times) + starting,
             events = since(stays$stop[stays$status == 1]), censored = since(stays$stop[stays$status == 0]))
}

state_moves <- function(stays) {
  moves <- as.data.frame(table(to = factor(stays$state.to, ask$stateNames), from = factor(stays$state.from, ask$stateNames)),
                         responseName = "count", stringsAsFactors = FALSE)
  moves[moves$count > 0, c("from", "to", "count")]
}
