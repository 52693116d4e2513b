# The rows are cut at the breaks or, as tt() does, at every event time.
analyse_cox <- function(rows) each_model(rows, c(all.vars(ask$terms), ask$cluster), function(rows) {
  design <- design_matrix(rows, ask$terms, rows$.stratum)
  varies <- is_varying(design)
  event_times <- unique(rows$stop[rows$event == 1])
  cuts <- survSplit(Surv(start, stop, event) ~ row, data.frame(rows[c("start", "stop", "event")], row = seq_len(nrow(rows))),
                    cut = if (is.null(ask$breaks)) event_times else ask$breaks)
  pieces <- rows[cuts$row, ]
  pieces[c("start", "stop", "event")] <- cuts[c("start", "stop", "event")]
  pieces$.x <- varying_columns(design[cuts$row, -1, drop = FALSE], varies, pieces$stop, event_times)
  fit <- fit_cox(pieces, ~ .x)
  names(fit$coefficients) <- colnames(pieces$.x)
  tables <- cox_tables(pieces, ~ .x, fit)
  gain <- cox_score(fit) - cox_score(fit_cox(rows, ask$terms))
  tables$overall$concordance <- NULL
  tables$overall <- data.frame(tables$overall, tests.constancy = chi_square(2 * gain[1], gain[2]), check.names = FALSE)
  with_ratios_over_time(tables, rows, colnames(design)[-1][varies], coef(fit), fit$var)
})
