# As crr(cov2, tf): a row that stays after a competing outcome also has its columns at each later event's time.
analyse_fine_gray <- function(rows) each_model(rows, fine_gray_variables(), function(rows) {
  design <- design_matrix(rows, ask$terms, rows$.stratum)
  varies <- is_varying(design)
  event_times <- unique(rows$stop[rows$event == 1])
  fit <- fit_fine_gray(rows, function(x, time) varying_columns(x, varies, time, event_times))
  with_ratios_over_time(fine_gray_tables(rows, fit), rows, colnames(design)[-1][varies], fit$beta, fit$variance)
})
