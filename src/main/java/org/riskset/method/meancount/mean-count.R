# Ghosh and Lin's mean count. An event and a terminal outcome at one time both count.
analyse_mean_count <- function(rows) each_group(rows, function(rows) {
  fatal <- c(ask$competing, intersect(ask$event, ask$terminal))
  event <- rows$status == 1
  dies <- rows$status > 0 & vapply(strsplit(rows$outcome.all, " "), function(all) any(all %in% fatal), NA)
  steps <- jackknife_steps(rows, event, dies)
  end <- if (any(steps$survival == 0)) Inf else max(rows$stop)
  steps <- with(steps[steps$estimate > 0, ], data.frame(time, log_limits(estimate, se)))
  counts <- curve_counts(rows, competing = TRUE)
  counts$competing <- diff(c(0, sum_to(counts$time, rows$stop[dies])))
  list(table = cbind(counts, curve_at(steps, counts$time, 0, end)))
})
