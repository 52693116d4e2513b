# Without influence = TRUE, survfit leaves out the error of the first shares.
state_shares <- function(stays) {
  all <- seq_along(ask$stateNames)
  first <- tabulate(stays$from[stays$start == min(stays$start)], length(all))
  initial <- first / sum(first)
  stays$move <- factor(ifelse(stays$to == stays$from, 0, stays$to), c(0, all))
  fit <- survfit(Surv(start, stop, move) ~ 1, stays, id = patient, istate = factor(from, all), influence = TRUE, timefix = FALSE)
  later <- fit$time > min(stays$start)
  columns <- function(values) values[later, match(all, fit$states), drop = FALSE]
  list(time = c(min(stays$start), fit$time[later]), p = rbind(initial, zapsmall(columns(fit$pstate), 14), deparse.level = 0),
       se = rbind(sqrt(initial * (1 - initial) / sum(first)), columns(fit$std.err)))
}
