# With weights, the errors are the infinitesimal jackknife's.
incidence_steps <- function(rows) with(jackknife_steps(rows, rows$status == 1, rows$status > 0), {
  data.frame(time, log_log(pmin(estimate, 1), se * (estimate < 1 - 1e-12)))
})

# 1 minus the weighted Kaplan-Meier curve, which censors the other causes.
naive_incidence <- function(rows, times) with(jackknife_steps(rows, rows$status == 1, rows$status == 1), {
  c(0, 1 - survival)[findInterval(times, time) + 1]
})
