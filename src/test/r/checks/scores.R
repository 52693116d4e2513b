suppressMessages({library(riskRegression); library(prodlim)})
trial <- transform(trial, died = as.integer(status == 1))
scored <- function(risks, formula, data, times, ...) {
  scores <- Score(list(model = risks), formula, data, times = times, cens.model = "km", se.fit = FALSE, ...)
  brier <- split(scores$Brier$score$Brier, scores$Brier$score$model == "model")
  list(table = data.frame(time = times, auc = scores$AUC$score$AUC, brier = brier$`TRUE`, nullBrier = brier$`FALSE`,
                          predicted = unname(colMeans(risks))))
}
cox_risks <- function(right, fitted, data, times) {
  fit <- coxph(as.formula(paste("Surv(stop, died) ~", right)), fitted, control = tight, x = TRUE)
  predictRisk(fit, data, times)
}
times <- c(10, 20, 35)
check("trial", "cox/validation?terms=age,stage&times=10,20,35",
      scored(cox_risks("age + stage", trial, trial, times), Hist(stop, died) ~ 1, trial, times), 1e-6)
held <- subset(trial, drug == "B")
check("trial", "cox/validation?terms=age,stage&strata=sex&holdout=drug=B&times=10,20,35",
      scored(cox_risks("age + stage + strata(sex)", subset(trial, drug == "A"), held, times), Hist(stop, died) ~ 1, held, times), 1e-6)
late <- subset(trial, stop > 8)
check("trial", "cox/validation?terms=age&landmark=8&times=20,35",
      scored(cox_risks("age", late, late, c(20, 35)), Hist(stop, died) ~ 1, late, c(20, 35)), 1e-6)
held <- subset(trial, age >= 65)
subdistribution <- FGR(Hist(stop, status) ~ age + stage, subset(trial, age < 65), cause = 1, gtol = 1e-12, maxiter = 100)
check("trial", "fine-gray/validation?terms=age,stage&holdout=age>=65&times=10,20,35",
      scored(predictRisk(subdistribution, held, times), Hist(stop, status) ~ 1, held, times, cause = 1), 1e-6)

profile <- data.frame(age = 70, sex = factor("M", c("F", "M")), stage = factor("II", levels(trial$stage)))
absolute <- function(right, ties) {
  fit <- CSC(as.formula(paste("Hist(stop, status) ~", right)), trial, ties = ties, control = tight)
  list(table = data.frame(time = times, estimate = c(predict(fit, profile, times, cause = 1, product.limit = FALSE)$absRisk)))
}
check("trial", "cox/incidence?terms=age,sex,stage&profile=age=70,sex=M,stage=II&times=10,20,35&bootstrap=0",
      absolute("age + sex + stage", "efron"), 1e-6)
check("trial", "cox/incidence?terms=age&strata=sex&ties=breslow&profile=age=70,sex=M&times=10,20,35&bootstrap=0",
      absolute("age + strata(sex)", "breslow"), 1e-6)

# survfit predicts for each patient's first values. With no other term, their mean is one profile's curve.
first <- ward[!duplicated(ward$id), ]
standardised <- function(fit, name, ...) list(groups = lapply(levels(ward[[name]]), function(level) {
  first[[name]] <- factor(level, levels(ward[[name]]))
  each <- vapply(seq_len(nrow(first)), function(i) summary(survfit(fit, first[i, ], ...), times = times)$surv, times)
  list(group = level, table = data.frame(time = times, estimate = rowMeans(each)))
}))
stratified <- coxph(dead("age * stage + drug + strata(sex)"), ward, control = tight)
check("ward", "cox/prediction?terms=age,stage,drug,age:stage&strata=sex&standardise=stage&times=10,20,35", standardised(stratified, "stage"), 1e-6)
check("ward", "cox/prediction?terms=age,stage,drug,age:stage&strata=sex&standardise=sex&times=10,20,35", standardised(stratified, "sex"), 1e-6)
alone <- summary(survfit(coxph(dead("sex"), ward, control = tight), data.frame(sex = c("F", "M")), conf.type = "log-log"), times = times)
check("ward", "cox/prediction?terms=sex&standardise=sex&times=10,20,35", list(groups = lapply(1:2, function(k) with(alone, list(
  table = data.frame(time = times, estimate = surv[, k], se = std.err[, k], lower = lower[, k], upper = upper[, k]))))), 1e-6)
