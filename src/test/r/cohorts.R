# Synthetic cohorts. In `status`, 1 is death and 2 is discharge.
set.seed(20200302)
save_cohort <- function(data, name) {
  write.csv(data, file.path(folder, paste0(name, ".csv")), row.names = FALSE, quote = FALSE, na = "")
  data
}
people <- function(n) data.frame(
  id = seq_len(n), age = round(rnorm(n, 62, 11)), sex = factor(sample(c("F", "M"), n, TRUE)),
  stage = factor(sample(c("I", "II", "III"), n, TRUE)),
  marker = replace(round(exp(rnorm(n)), 2) + 0.01, sample(n, n / 15), NA))

# One row a patient from time 0, with many ties.
trial <- people(240)
death <- with(trial, rweibull(240, 1.3, 40 * exp(-0.03 * (age - 62) - 0.3 * as.integer(stage) + 0.5)))
discharge <- rexp(240, ifelse(trial$sex == "F", 1 / 50, 1 / 80))
lost <- runif(240, 5, 70)
trial <- save_cohort(transform(
  trial, drug = factor(sample(c("A", "B"), 240, TRUE)), start = 0, stop = ceiling(pmin(death, discharge, lost)),
  status = ifelse(lost < pmin(death, discharge), 0, ifelse(death < discharge, 1, 2))), "trial")

# Late entry, and a drug that changes over time.
ward <- do.call(rbind, lapply(split(people(180), 1:180), function(patient) {
  cuts <- cumsum(c(sample(0:12, 1, prob = c(12, rep(1, 12))), sample(2:25, sample(1:3, 1), TRUE)))
  n <- length(cuts) - 1
  ending <- sample(0:2, 1, prob = c(0.3, plogis((patient$age - 62) / 10), 0.2))
  cbind(patient, drug = factor(sample(c("A", "B"), n, TRUE), c("A", "B")), start = cuts[1:n], stop = cuts[-1],
        status = c(rep(0, n - 1), ending), row.names = NULL)
}))
ward <- save_cohort(ward, "ward")

# Late entry and no ties, where conventions on ties cannot part two implementations.
untied <- transform(people(200), drug = "A", start = round(runif(200, 0, 15) * rbinom(200, 1, 0.6), 6))
untied <- save_cohort(transform(
  untied, stop = start + round(rexp(200, exp(0.02 * (age - 62)) / 25), 6), status = sample(0:2, 200, TRUE)), "untied")

# Deaths seen only at irregular visits.
truth <- with(trial, rweibull(240, 1.5, 25 * exp(-0.02 * (age - 62))))
seen <- t(sapply(truth, function(time) {
  visits <- cumsum(sample(3:9, 6, TRUE))
  if (time > max(visits)) c(NA, max(visits), 0) else c(max(0, visits[visits < time]), min(visits[visits >= time]), 1)
}))
visits <- save_cohort(transform(trial, after = seen[, 1], stop = seen[, 2], status = seen[, 3]), "visits")

# Four in ten never die.
death <- with(trial, ifelse(runif(240) < ifelse(sex == "M", 0.7, 0.5), rweibull(240, 1.4, 12 * exp(-0.02 * (age - 62))), Inf))
lost <- runif(240, 3, 80)
plateau <- save_cohort(transform(trial, stop = ceiling(pmin(death, lost)), status = as.integer(death < lost)), "plateau")
