# A patient with no time at risk has a row of no length. An imputed value counts as missing.
analyse_baseline_table <- function(rows) {
  entry <- rows[!duplicated(rows$patient), ]
  grouping <- c(ask$by, ask$strata)
  group <- group_of(entry, grouping)
  variables <- if (length(ask$variables) > 0) ask$variables else setdiff(ask$covariates, grouping)
  for (name in variables) entry[grepl(paste0(" ", name, " "), paste("", entry$values.imputed, ""), fixed = TRUE), name] <- NA
  describe <- function(name, level) {
    all <- entry[[name]][group == level]
    known <- all[!is.na(all)]
    if (is.factor(all)) {
      if (nlevels(all) == 0) return(NULL)
      share <- tabulate(known, nlevels(all)) / length(known)
      data.frame(term = paste0(name, "=", levels(all)), count = tabulate(known, nlevels(all)), share, mean = NA, sd = NA,
                 median = NA, q1 = NA, q3 = NA, missing = sum(is.na(all)), centre = share, variance = share * (1 - share))
    } else {
      data.frame(term = name, count = length(known), share = NA, mean = mean(known), sd = sd(known),
                 as.list(setNames(quantile(known, c(2, 1, 3) / 4), c("median", "q1", "q3"))),
                 missing = sum(is.na(all)), centre = mean(known), variance = var(known))
    }
  }
  tables <- lapply(levels(group), function(level) bind_tables(lapply(variables, describe, level)))
  first <- tables[[1]]
  counts <- function(level) data.frame(group = level, key_figures(rows[rows$patient %in% entry$patient[group == level], ]))
  list(groups = bind_tables(lapply(levels(group), counts)), variables = bind_tables(Map(function(level, own) {
    difference <- (own$centre - first$centre) / sqrt((own$variance + first$variance) / 2)
    difference[!is.finite(difference) | level == levels(group)[1]] <- NA
    data.frame(group = level, own[setdiff(names(own), c("centre", "variance"))], standardisedDifference = difference)
  }, levels(group), tables)))
}
