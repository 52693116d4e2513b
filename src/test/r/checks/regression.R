fit <- coxph(dead("age + drug + stage"), ward, control = tight)
terms <- "terms=age,drug,stage"
robust <- coxph(dead("age + drug + stage"), ward, control = tight, cluster = id)
check("ward", paste0("cox?robust=true&", terms), list(
  coefficients = coefficients_of(coef(robust), sqrt(diag(vcov(robust)))), tests = list(wald = chisq(robust$wald.test, 4))))

# Ranks count every row that Riskset lists: those split by any covariate, and none split for nothing.
spell <- cumsum(with(ward, c(TRUE, id[-1] != head(id, -1) | drug[-1] != head(drug, -1))))
listed <- transform(ward, start = ave(start, spell, FUN = min))[!duplicated(spell, fromLast = TRUE), ]
check("ward", "cox/proportionality?transform=rank&terms=age",
      list(test = chisq(cox.zph(coxph(dead("age"), listed, control = tight), "rank")$table[2, 1], 1)), 1e-6)
for (transform in c("km", "identity", "log")) {
  drift <- cox.zph(fit, transform)$table
  each <- cox.zph(fit, transform, terms = FALSE)
  check("ward", paste0("cox/proportionality?transform=", transform, "&", terms), list(
    terms = data.frame(statistic = unname(drift[1:3, 1]), df = unname(drift[1:3, 2])), test = chisq(drift[4, 1], 4),
    coefficients = data.frame(correlation = unname(drop(cor(each$x, each$y))))), 1e-6)
}

few <- subset(ward, age >= 70)
for (ties in c("efron", "breslow")) {
  small <- coxph(dead("age + drug"), few, control = tight, ties = ties)
  ask <- function(type, values) check("ward", paste0("cox/residuals?terms=age,drug&where=age>=70&ties=", ties, "&type=", type), list(residuals = values), 1e-6)
  several <- function(m) lapply(seq_len(nrow(m)), function(i) list(values = list(age = unname(m[i, 1]), `drug=B` = unname(m[i, 2]))))
  martingale <- unname(resid(small, collapse = few$id))
  ask("martingale", data.frame(patient = as.character(unique(few$id)), value = martingale))
  ask("cox-snell", data.frame(value = as.vector(rowsum(as.numeric(few$status == 1), few$id)) - martingale))
  ask("dfbeta", several(resid(small, "dfbeta", collapse = few$id)))
  ask("schoenfeld", several(resid(small, "schoenfeld")))
  ask("scaled-schoenfeld", several(resid(small, "scaledsch")))
}
right <- function(terms) as.formula(paste("Surv(stop, status == 1) ~", terms))
check("trial", "cox/residuals?terms=age&where=age>=72&type=deviance",
      list(residuals = data.frame(value = unname(resid(coxph(right("age"), subset(trial, age >= 72), control = tight), "deviance")))), 1e-6)

predicted <- function(fit, profile, ...) with(
  summary(survfit(fit, profile, conf.type = "log-log", ...), times = c(10, 30)), data.frame(estimate = surv, se = std.err, lower, upper))
check("ward", "cox/prediction?terms=age,drug&strata=sex&profile=age=70,drug=B,sex=M&times=10,30", list(table = predicted(
  coxph(dead("age + drug + strata(sex)"), ward, control = tight), data.frame(age = 70, drug = "B", sex = "M"))))
check("trial", "cox/prediction?terms=age&ties=breslow&baseline=kalbfleisch-prentice&profile=age=55&times=10,30", list(table = predicted(
  coxph(right("age"), trial, ties = "breslow", control = tight), data.frame(age = 55), stype = 1)["estimate"]), 1e-6)

dropped <- drop1(fit, test = "Chisq")[-1, ]
alone <- unlist(lapply(c("age", "drug", "stage"), function(term) coef(coxph(dead(term), ward, control = tight))))
check("ward", paste0("cox/comparison?", terms), list(
  terms = data.frame(statistic = dropped$LRT, df = dropped$Df), coefficients = lapply(unname(alone), function(b) list(alone = list(estimate = b)))), 1e-6)
complete <- subset(trial, !is.na(marker))
chosen <- step(coxph(Surv(stop, status == 1) ~ age + sex + stage + drug + marker + sex:drug, complete, control = tight), direction = "both", trace = 0)
check("trial", "cox/selection?terms=age,sex,stage,drug,marker,sex:drug", list(
  coefficients = coefficients_of(coef(chosen), sqrt(diag(vcov(chosen)))), aic = AIC(chosen), steps = data.frame(aic = chosen$anova$AIC[-1])))

exact <- survreg.control(rel.tolerance = 1e-12, maxiter = 100)
accelerated <- function(fit) with(as.data.frame(summary(fit)$table), list(
  coefficients = data.frame(estimate = Value, se = `Std. Error`), logLikelihood = list(null = fit$loglik[1], fitted = fit$loglik[2]), aic = AIC(fit)))
between <- with(visits, Surv(ifelse(status == 0, stop, ifelse(after == 0, NA, after)), ifelse(status == 0, NA, stop), type = "interval2"))
for (distribution in c("weibull", "exponential", "lognormal", "loglogistic")) {
  aft <- survreg(right("age + stage"), trial, dist = distribution, control = exact)
  ask <- paste0("?terms=age,stage&distribution=", distribution)
  check("trial", paste0("parametric", ask), accelerated(aft), 1e-6)
  check("visits", paste0("parametric", ask), accelerated(survreg(between ~ age + stage, visits, dist = distribution, control = exact)), 1e-6)
  profile <- data.frame(age = 70, stage = "II")
  middle <- predict(aft, profile, type = "quantile", p = 0.5, se.fit = TRUE)
  check("trial", paste0("parametric/prediction", ask, "&profile=age=70,stage=II&times=20"), list(
    median = list(estimate = unname(middle$fit), se = unname(middle$se.fit)),
    table = data.frame(estimate = unname(1 - psurvreg(20, predict(aft, profile, type = "lp"), aft$scale, distribution)))), 1e-6)
}
check("trial", "parametric?terms=age&strata=sex", accelerated(survreg(right("age + strata(sex)"), trial, control = exact)), 1e-6)
old <- subset(trial, age >= 72)
aft <- survreg(right("age"), old, control = exact)
check("trial", "parametric/residuals?terms=age&where=age>=72",
      list(residuals = data.frame(value = unname((old$stop / exp(aft$linear.predictors))^(1 / aft$scale)))), 1e-6)
# With late entry and a changing drug, the exponential model is a Poisson regression.
poisson_fit <- glm(status == 1 ~ drug + offset(log(stop - start)), poisson, ward, control = list(epsilon = 1e-14))
check("ward", "parametric?terms=drug&distribution=exponential", list(coefficients = data.frame(
  estimate = -unname(coef(poisson_fit)), se = unname(sqrt(diag(vcov(poisson_fit)))), hazardRatio = c(NA, exp(unname(coef(poisson_fit)[2]))))), 1e-6)

# The cure models' likelihoods, written out and maximised by a general optimiser.
male <- plateau$sex == "M"
died <- plateau$status == 1
maximum <- function(loglik, start) {
  fit <- optim(start, loglik, method = "BFGS", hessian = TRUE, control = list(fnscale = -1, reltol = 1e-15, maxit = 2000, ndeps = rep(1e-4, length(start))))
  table <- data.frame(estimate = fit$par, se = sqrt(diag(solve(-fit$hessian))))
  list(incidence = table[1:2, ], latency = `rownames<-`(table[-(1:2), ], NULL), logLikelihood = list(fitted = fit$value))
}
check("plateau", "cure?model=weibull&incidence=sex", maximum(function(b) with(plateau, {
  p <- plogis(b[1] + b[2] * male)
  sum(log(ifelse(died, p * dweibull(stop, exp(-b[4]), exp(b[3])), 1 - p * pweibull(stop, exp(-b[4]), exp(b[3])))))
}), c(0, 0, 2, 0)), 1e-4)
check("plateau", "cure?model=promotion-time&incidence=sex", maximum(function(b) with(plateau, {
  theta <- exp(b[1] + b[2] * male)
  sum(died * log(theta * dweibull(stop, exp(-b[4]), exp(b[3]))) - theta * pweibull(stop, exp(-b[4]), exp(b[3])))
}), c(0, 0, 2, 0)), 1e-4)

# The semiparametric mixture, by plain EM on glm and coxph.
local({
  w <- as.numeric(died)
  for (round in 1:300) {
    incidence <- glm(w ~ male, quasibinomial, control = list(epsilon = 1e-13))
    latency <- coef(coxph(Surv(stop, died) ~ age + offset(log(w)), plateau, subset = w > 0, ties = "breslow", control = tight))
    r <- exp(latency * plateau$age)
    jumps <- died / sapply(plateau$stop, function(t) sum((w * r)[plateau$stop >= t]))
    S <- exp(-r * sapply(plateau$stop, function(t) sum(jumps[died & plateau$stop <= t]))) * (plateau$stop <= max(plateau$stop[died]))
    w <- ifelse(died, 1, fitted(incidence) * S / (1 - fitted(incidence) * (1 - S)))
  }
  check("plateau", "cure?incidence=sex&latency=age&bootstrap=0", list(
    incidence = data.frame(estimate = unname(coef(incidence))), latency = data.frame(estimate = unname(latency))), 1e-6)
})

near <- with(trial, pmax(0, 1 - ((age - 65) / 8)^2))
smooth <- survfit(right("1"), trial[near > 0, ], weights = near[near > 0])
check("trial", "beran?covariate=age&at=65&bandwidth=8&times=10,25", list(
  cureProbability = min(smooth$surv), table = data.frame(estimate = summary(smooth, times = c(10, 25))$surv)))
