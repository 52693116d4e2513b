# A logistic incidence and a Cox latency with Breslow's ties, by EM, as smcure(model = "ph") run to
# convergence. Nobody is susceptible past the last event.
fit_cure <- function(rows, incidence, latency) {
  rows <- join_rows(rows, all.vars(latency))
  patients <- cure_patients(rows)
  owner <- match(rows$patient, patients$patient)
  first <- !duplicated(owner)
  z <- design_matrix(patients, incidence)
  x <- design_matrix(rows, latency)[, -1, drop = FALSE]
  centred <- sweep(x, 2, colMeans(x))
  times <- sort(unique(rows$stop[rows$event == 1]))
  own <- list(incidence = seq_len(ncol(z)), latency = ncol(z) + seq_len(ncol(x)))
  parameters <- seq_len(ncol(z) + ncol(x))
  fit_to <- function(weights, state, penalised = NULL) {
    d <- diff(c(0, sum_to(times, rows$stop, weights[owner] * rows$event)))
    last_event <- max(times[d > 0])
    # From the parameters and each patient's chance of being susceptible: the baseline, and new chances.
    expect <- function(state) {
      risk <- exp(c(centred %*% state[own$latency]))
      r <- (weights * state[-parameters])[owner] * risk
      jump <- ifelse(d > 0, d / at_risk(rows, times, r), 0)
      H <- function(time) risk * sum_to(time, times, jump)
      K <- unshown_cures(patients, weights, state[-parameters])
      predictor <- c(z %*% state[own$incidence])
      odds <- predictor - c(rowsum(H(rows$stop) - H(rows$start) * !first, owner)) - K$exit
      odds[patients$status == 2 | patients$stop > last_event] <- -Inf
      at_entry <- ifelse(patients$start < last_event, predictor - H(rows$start)[first] - K$entry, -Inf)
      hazard <- risk[!duplicated(owner, fromLast = TRUE)] * jump[match(patients$stop, times)]
      ending <- ifelse(patients$event == 1, odds + log(hazard), -plogis(-odds, log.p = TRUE))
      each <- ending + K$exit - K$entry + plogis(-at_entry, log.p = TRUE)
      list(r = r, jump = jump, prior = plogis(at_entry), susceptible = ifelse(patients$event == 1, 1, plogis(odds)),
           value = sum((weights * each)[weights > 0]) + K$value)
    }
    # One Newton step in each part, unless all that still moves is an infinite coefficient.
    infinite <- FALSE
    newton <- function(part, state, columns, information, score) {
      if (!is.null(penalised)) return(penalised(part, information, score, state[own[[part]]]))
      scale <- tcrossprod(sqrt(colMeans(columns^2)))
      inverse <- floored_inverse(information / scale, 1e-12) / scale
      step <- c(inverse %*% score)
      spent <- max(rowSums(columns %*% inverse * columns)) > 1e6 && sum(step * score) < 1e-13 * sum(weights)
      infinite <<- infinite || spent
      if (spent) 0 * step else step / max(1, abs(columns %*% step) / 2)
    }
    em_round <- function(state) with(expect(state), {
      step <- newton("incidence", state, z, crossprod(z, z * weights * prior * (1 - prior)),
                     crossprod(z, weights * (susceptible - prior)))
      if (ncol(x) > 0) {
        borne <- r * (sum_to(rows$stop, times, jump) - sum_to(rows$start, times, jump))
        sums <- at_risk(rows, times, centred * r)[d > 0, , drop = FALSE] * (jump / sqrt(d))[d > 0]
        step <- c(step, newton("latency", state, centred, crossprod(centred, centred * borne) - crossprod(sums),
                               crossprod(centred, weights[owner] * rows$event - borne)))
      }
      c(state[parameters] + step, susceptible)
    })
    state <- settle_steps(state, em_round, function(state) c(state[parameters], pmin(1, pmax(0, state[-parameters]))))
    with(expect(state), list(state = state, value = value, regular = !infinite, point = c(
      setNames(state[parameters], c(colnames(z), colnames(x))), 0, cumsum(jump), last_event)))
  }
  fit <- highest_fit(c(0.1, 0.5, 0.9), function(chance) {
    fit_to(rep(1, nrow(patients)), c(0 * parameters, ifelse(patients$status == 0, chance, patients$event)))
  })
  if (!fit$regular) warning("A coefficient may be infinite.")
  hazard <- function(point, profile, time) {
    baseline <- unname(point)[length(parameters) + 1 + findInterval(time, times)]
    ifelse(time > tail(point, 1), Inf, baseline * exp(sum((profile - colMeans(x)) * point[own$latency])))
  }
  c(own, list(point = fit$point, value = fit$value, regular = fit$regular, x = x, z = z, hazard = hazard,
              under = function(penalised) fit_to(rep(1, nrow(patients)), fit$state, penalised),
              refit = function(weights) if (fit$regular) with(fit_to(weights, fit$state), if (regular) point)))
}
