dead <- function(right) as.formula(paste("Surv(start, stop, status == 1) ~", right))

curve <- function(data, times, type = "log-log", level = 0.95) {
  fit <- survfit(dead("1"), data, conf.type = type, conf.int = level)
  s <- summary(fit, times = times)
  list(events = sum(data$status == 1), patients = length(unique(data$id)),
       table = data.frame(time = times, atRisk = sapply(times, function(t) sum(data$start < t & t <= data$stop)),
                          events = s$n.event, estimate = s$surv, se = s$std.err, lower = s$lower, upper = s$upper))
}
by_group <- function(data, name, each, ...) {
  parts <- split(data, data[[name]])
  list(groups = unname(Map(function(part, level) c(group = level, each(part, ...)), parts, names(parts))))
}
everyone <- function(group) list(groups = list(group))
clipped <- function(data, from = 0, to = Inf) {
  transform(subset(data, start < to & stop > from), status = ifelse(stop > to, 0, status),
            start = pmax(start, from), stop = pmin(stop, to))
}

for (type in c("log-log", "log", "plain", "logit", "arcsin")) {
  check("ward", paste0("kaplan-meier?times=10,25,40&level=0.9&interval=", type), everyone(curve(ward, c(10, 25, 40), type, 0.9)))
}
check("ward", "kaplan-meier?by=drug&times=12,30", by_group(ward, "drug", curve, c(12, 30)))
check("ward", "kaplan-meier?where=drug=B&where=age>=60&times=20,30", everyone(curve(subset(ward, drug == "B" & age >= 60), c(20, 30))))
check("ward", "kaplan-meier?from=15&cutoff=35&times=20,35", everyone(curve(clipped(ward, 15, 35), c(20, 35))))
check("ward", "kaplan-meier?unit=weeks&times=2,4", everyone(curve(transform(ward, start = start / 7, stop = stop / 7), c(2, 4))))
entered <- ave(ward$start, ward$id, FUN = min)
check("ward", "kaplan-meier?scale=entry&times=9,30", everyone(curve(transform(ward, start = start - entered, stop = stop - entered), c(9, 30))))
check("trial", "kaplan-meier?by=stage&quantiles=0.25&horizon=30", by_group(trial, "stage", function(data) {
  fit <- survfit(dead("1"), data, conf.type = "log-log")
  at <- function(p) with(quantile(fit, p), list(estimate = unname(quantile), lower = unname(lower), upper = unname(upper)))
  mean <- summary(fit, rmean = 30)$table
  list(median = at(0.5), quantiles = list(at(0.25)), restrictedMean = list(estimate = mean[["rmean"]], se = mean[["se(rmean)"]]))
}))

log_rank <- function(right, ...) {
  fit <- survdiff(as.formula(paste("Surv(stop, status == 1) ~", right)), trial, ...)
  list(test = chisq(fit$chisq, length(fit$n) - 1),
       groups = data.frame(observed = rowSums(as.matrix(fit$obs)), expected = rowSums(as.matrix(fit$exp))))
}
check("trial", "log-rank?by=stage", log_rank("stage"))
check("trial", "log-rank?by=sex,drug&strata=stage", log_rank("sex + drug + strata(stage)"))
# With late entry, the log-rank test is the score test of the exact partial likelihood.
check("ward", "log-rank?by=drug", list(test = chisq(coxph(dead("drug"), ward, ties = "exact", iter.max = 0)$score, 1)))

tight <- coxph.control(eps = 1e-11, iter.max = 100)
term_names <- function(names) gsub("(sex|stage|drug)([A-Z]+)", "\\1=\\2", names)
coefficients_of <- function(estimate, se, terms = term_names(names(estimate))) {
  data.frame(term = terms, estimate = unname(estimate), se = unname(se), p = unname(2 * pnorm(-abs(estimate / se))),
             lower = unname(exp(estimate - qnorm(0.975) * se)), upper = unname(exp(estimate + qnorm(0.975) * se)))
}
cox <- function(right, data, ...) {
  fit <- coxph(dead(right), data, control = tight, ...)
  df <- length(coef(fit))
  list(events = fit$nevent, coefficients = coefficients_of(coef(fit), sqrt(diag(vcov(fit)))),
       logLikelihood = list(null = fit$loglik[1], fitted = fit$loglik[2]), aic = AIC(fit),
       concordance = unname(fit$concordance["concordance"]),
       tests = list(likelihoodRatio = chisq(2 * diff(fit$loglik), df), wald = chisq(fit$wald.test, df), score = chisq(fit$score, df)))
}
check("ward", "cox?terms=age,drug,stage", cox("age + drug + stage", ward))
check("ward", "cox?terms=age,drug&ties=breslow&strata=sex,stage", cox("age + drug + strata(sex, stage)", ward, ties = "breslow"))
check("ward", "cox?terms=log(marker),drug,stage,drug:stage", cox("log(marker) + drug * stage", ward))
check("ward", "cox?terms=sex,sex:age", cox("sex + sex:age", ward))
check("ward", "cox?terms=stage&reference=stage=III&from=5", cox("stage", transform(clipped(ward, 5), stage = relevel(stage, "III"))))
check("ward", "cox?terms=age&event=death,discharge", cox("age", transform(ward, status = pmin(status, 1))))
check("trial", "cox?terms=marker,age&missing=impute", cox("marker + age", transform(trial, marker = ifelse(is.na(marker), median(marker, na.rm = TRUE), marker))))
check("trial", "cox?terms=age&by=sex", by_group(trial, "sex", function(data) cox("age", data)))
