# R's side of the benchmark: Rscript benchmark.R FOLDER [crr]
# Prints a line for each figure: its name, the median seconds, then the values to compare.
suppressPackageStartupMessages(library(survival))
arguments <- commandArgs(trailingOnly = TRUE)
file <- function(name) file.path(arguments[1], paste0(name, ".csv"))

time <- function(name, repeats, work, values = function(result) NULL) {
  seconds <- numeric(repeats)
  for (i in seq_len(repeats)) {
    gc()
    began <- Sys.time()
    result <- work()
    seconds[i] <- as.numeric(Sys.time() - began, units = "secs")
  }
  cat(name, sprintf("%.15g", c(median(seconds), values(result))), "\n")
  invisible(result)
}
estimates <- function(fit) c(coef(fit), sqrt(diag(fit$var)))

prepare <- function(patients) within(patients, {
  days <- as.numeric(as.Date(ended) - as.Date(confirmed))
  died <- outcome == "covidDeath"
  cause <- match(outcome, c("active", "covidDeath"), nomatch = 3) - 1
  sex <- factor(sex)
  ageGroup <- cut(age, c(-Inf, 60, 70, 80, Inf))
  region <- factor(region, c("Norte", "Centro", "LVT", "Alentejo", "Algarve", "Madeira", "Acores"))
})
fine_gray <- function(name, terms, patients) {
  x <- model.matrix(terms, patients)[, -1]
  time(name, 1, function() cmprsk::crr(patients$days, patients$cause, x, gtol = 1e-10),
       function(fit) c(fit$coef, sqrt(diag(fit$var))))
}

# One region of the tenth has no deaths, and so no coefficient.
fine_gray("tenth-fine-gray", ~ sex + ageGroup, prepare(read.csv(file("tenth"))))
national <- prepare(time("national-read", 3, function() read.csv(file("national"))))
time("national-curves", 5, function() survfit(Surv(days, died) ~ sex, national),
     function(fit) c(fit$surv, fit$std.err * fit$surv))
time("national-cox", 5, function() coxph(Surv(days, died) ~ sex + ageGroup + region, national), estimates)

state <- factor(national$outcome, c("active", "covidDeath", "otherDeath", "recovery"))
by_state <- function(fit, values) unlist(lapply(split(seq_along(fit$time), rep(1:2, fit$strata)), function(rows) values[rows, ]))
time("national-states", 3, function() survfit(Surv(days, state) ~ sex, national),
     function(fit) c(by_state(fit, fit$pstate), by_state(fit, fit$std.err)))

# The columns of rms::rcs, at its four default quantiles.
spline <- function(x) {
  k <- quantile(x, c(0.05, 0.35, 0.65, 0.95), names = FALSE)
  cube <- function(knot) pmax(x - knot, 0)^3
  bend <- function(knot) (cube(knot) - cube(k[3]) * (k[4] - knot) / (k[4] - k[3]) + cube(k[4]) * (k[3] - knot) / (k[4] - k[3])) / (k[4] - k[1])^2
  cbind(x, bend(k[1]), bend(k[2]))
}
time("national-spline", 5, function() coxph(Surv(days, died) ~ sex + spline(age) + region, national), estimates)

# This takes many minutes, so it runs only when asked for.
if ("crr" %in% arguments) fine_gray("national-fine-gray", ~ sex + ageGroup + region, national)
rm(national)

clinic <- time("clinic-read", 3, function() read.csv(file("clinic")))
time("clinic-cox", 3, function() coxph(
  Surv(start, stop, status) ~ age + sex + diabetes + bmi + systolic + creatinine + cholesterol + treated,
  clinic), estimates)
rm(clinic)

cure <- read.csv(file("cure"))
time("cure-cox", 3, function() for (i in 1:200) coxph(Surv(time, status) ~ age + treated, cure))
