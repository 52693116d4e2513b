incidence_steps <- function(rows) {
  rows <- join_rows(rows)
  time <- sort(unique(rows$stop[rows$status == 1]))
  if (length(time) == 0) return(data.frame(time, log_log(time, time)))
  points <- cmprsk::timepoints(cmprsk::cuminc(rows$stop, rows$status)["1 1"], time)
  data.frame(time, log_log(c(points$est), sqrt(c(points$var))))
}

gray_test <- function(rows) {
  rows <- join_rows(rows)
  tests <- cmprsk::cuminc(rows$stop, rows$status, rows$.group, group_of(rows, ask$strata))$Tests
  chi_square(if (tests["1", "stat"] < 0) NA else tests["1", "stat"], tests["1", "df"])
}
