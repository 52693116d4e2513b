suppressMessages(library(cmprsk))

incidence <- function(data, cause, times) {
  points <- timepoints(cuminc(data$stop, data$status), times)
  data.frame(estimate = unname(points$est[cause, ]), se = unname(sqrt(points$var[cause, ])))
}
check("trial", "cumulative-incidence?by=sex&times=8,20,35", by_group(trial, "sex", function(data) list(
  table = cbind(incidence(data, 1, c(8, 20, 35)), naive = 1 - curve(data, c(8, 20, 35))$table$estimate),
  competing = list(list(outcome = "discharge", table = incidence(data, 2, c(8, 20, 35)))))))
states <- summary(survfit(Surv(start, stop, factor(status)) ~ 1, ward, id = id), times = c(15, 40))$pstate
check("ward", "cumulative-incidence?times=15,40", everyone(list(table = data.frame(estimate = states[, 2]))))

gray <- function(cause, ...) list(test = with(as.data.frame(cuminc(trial$stop, trial$status, ...)$Tests)[cause, ], chisq(stat, df)))
check("trial", "gray?by=stage", gray(1, trial$stage))
check("trial", "gray?by=sex&strata=stage&event=discharge", gray(2, trial$sex, trial$stage))

x <- model.matrix(~ age + sex + stage, trial)[, -1]
subdistribution <- function(fit) list(coefficients = coefficients_of(fit$coef, sqrt(diag(fit$var))),
                                      logLikelihood = list(null = fit$loglik.null, fitted = fit$loglik))
plain <- crr(trial$stop, trial$status, x, gtol = 1e-12, maxiter = 100)
check("trial", "fine-gray?terms=age,sex,stage", subdistribution(plain), 1e-6)
check("trial", "fine-gray?terms=age,sex,stage&event=discharge&censoringBy=drug",
      subdistribution(crr(trial$stop, trial$status, x, failcode = 2, cengroup = trial$drug, gtol = 1e-12, maxiter = 100)), 1e-6)
predicted <- predict(plain, c(70, 1, 0, 1))
check("trial", "fine-gray/prediction?terms=age,sex,stage&profile=age=70,sex=M,stage=III",
      list(table = data.frame(time = predicted[, 1], estimate = predicted[, 2])), 1e-6)

weighted <- finegray(Surv(start, stop, factor(status)) ~ ., untied, id = id, etype = "1", timefix = FALSE)
late <- coxph(Surv(fgstart, fgstop, fgstatus) ~ age + sex, weighted, weights = fgwt, ties = "breslow", robust = FALSE, control = tight)
check("untied", "fine-gray?terms=age,sex", list(coefficients = data.frame(estimate = unname(coef(late)))), 1e-6)
drift <- cox.zph(late, "identity")$table
check("untied", "fine-gray/proportionality?terms=age,sex&transform=identity",
      list(terms = data.frame(statistic = unname(drift[1:2, 1])), test = chisq(drift[3, 1], 2)), 1e-6)
schoenfeld <- resid(late, "schoenfeld")
check("untied", "fine-gray/residuals?terms=age,sex",
      list(residuals = lapply(seq_len(nrow(schoenfeld)), function(i) list(values = list(age = unname(schoenfeld[i, 1]))))), 1e-6)
