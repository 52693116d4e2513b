# A patient with no time at risk has a row of no length. The flow of patients is not here,
# since those who were left out have no rows.
analyse_summary <- function(rows) {
  entry <- rows[!duplicated(rows$patient), ]
  last <- rows[!duplicated(rows$patient, fromLast = TRUE), ]
  lists <- function(column, name) grepl(paste0(" ", name, " "), paste("", column, ""), fixed = TRUE)
  # When each patient first had each outcome, or NA.
  times <- sapply(ask$outcomes, simplify = FALSE, function(name) {
    had <- rows[lists(rows$outcome.all, name), ]
    had$stop[match(entry$patient, had$patient)]
  })
  outcomes <- function(among) bind_tables(lapply(ask$outcomes, function(outcome) {
    own <- na.omit(times[[outcome]][among])
    spread <- if (length(own) > 0) c(min(own), median(own), mean(own), max(own)) else rep(NA, 4)
    data.frame(outcome, patients = length(own), share = share_limits(length(own), sum(among)),
               time = as.list(setNames(spread, c("min", "median", "mean", "max"))))
  }))
  group <- group_of(entry, c(ask$by, ask$strata))
  in_group <- function(level) data.frame(group = level, of = sum(group == level), outcomes(group == level))
  for (name in ask$covariates) entry[lists(entry$values.imputed, name), name] <- NA
  category <- function(covariate) {
    level <- droplevels(addNA(entry[[covariate]]))
    data.frame(covariate, level = levels(level), patients = tabulate(level), check.names = FALSE,
               setNames(lapply(times, function(time) tabulate(level[!is.na(time)], nlevels(level))),
                        paste0("outcomes.", ask$outcomes)))
  }
  number <- function(covariate) bind_tables(lapply(c(NA, ask$outcomes), function(outcome) {
    values <- na.omit(entry[[covariate]][if (is.na(outcome)) TRUE else !is.na(times[[outcome]])])
    data.frame(covariate, outcome, patients = length(values),
               as.list(setNames(quantile(values, c(2, 1, 3) / 4), c("median", "lowerQuartile", "upperQuartile"))))
  }))
  # The reverse Kaplan-Meier curve, in which unresolved follow-up is the event.
  ended <- Reduce(`|`, lapply(ask$terminal, lists, column = last$outcome.all), last$status != 0)
  reverse <- survfit(Surv(round(last$stop - entry$start, 9), !ended) ~ 1, timefix = FALSE)
  followed <- with(reverse, curve_quantile(time[n.event > 0], surv[n.event > 0], 0.5))
  list(outcomes = outcomes(rep(TRUE, nrow(entry))),
       byGroup = if (length(c(ask$by, ask$strata)) > 0) bind_tables(lapply(levels(group), in_group)),
       categories = bind_tables(lapply(setdiff(ask$covariates, ask$numbers), category)),
       numbers = bind_tables(lapply(intersect(ask$covariates, ask$numbers), number)),
       overall = key_figures(rows, followUp = list(median = followed, personTime = sum(rows$stop - rows$start))))
}

# Wilson's limits, or Wald's.
share_limits <- function(count, total) {
  p <- count / total
  se <- sqrt(p * (1 - p) / total)
  limits <- switch(ask$interval, plain = pmin(1, pmax(0, p + c(-1, 1) * z_value() * se)),
                   wilson = suppressWarnings(prop.test(count, total, conf.level = ask$level, correct = FALSE))$conf.int)
  list(estimate = p, se = se, lower = limits[1], upper = limits[2])
}
