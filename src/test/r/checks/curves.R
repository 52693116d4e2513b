check("ward", "nelson-aalen?by=drug&times=12,30", by_group(ward, "drug", function(data) {
  s <- summary(survfit(dead("1"), data, ctype = 1), times = c(12, 30))
  list(table = data.frame(estimate = s$cumhaz, se = s$std.chaz, upper = s$cumhaz * exp(qnorm(0.975) * s$std.chaz / s$cumhaz)))
}))

check("trial", "life-table?breaks=0,10,20,40", everyone(with(trial, {
  breaks <- c(0, 10, 20, 40)
  part <- cut(stop, breaks, right = FALSE)
  life <- KMsurv::lifetab(c(breaks, NA), nrow(trial), c(table(part[status != 1]), 0), c(table(part[status == 1]), 0))
  list(table = data.frame(entered = life$nsubs[1:3], effective = life$nrisk[1:3], estimate = life$surv[2:4],
                          se = life$se.surv[2:4], hazard = life$hazard[1:3]))
})))

exposure <- function(data) c(sum(data$status == 1), sum(data$stop - data$start))
rate <- function(data, reference = NULL) {
  own <- exposure(data)
  limits <- function(test, per) list(estimate = per * unname(test$estimate), lower = per * test$conf.int[1], upper = per * test$conf.int[2])
  ratio <- if (!is.null(reference)) limits(poisson.test(c(own[1], exposure(reference)[1]), c(own[2], exposure(reference)[2])), 1)
  c(list(events = own[1], personTime = own[2], ratio = ratio), limits(poisson.test(own[1], own[2]), 100))
}
on <- split(ward, ward$drug)
check("ward", "rates?by=drug&per=100&breaks=0,20,45", list(groups = list(rate(on$A), c(rate(on$B, on$A), list(table = list(
  rate(clipped(on$B, 0, 20), clipped(on$A, 0, 20)), rate(clipped(on$B, 20, 45), clipped(on$A, 20, 45))))))))

check("trial", "log-rank?by=stage&weights=peto", log_rank("stage", rho = 1)["test"])
check("trial", "log-rank?by=stage&strata=sex&weights=fleming-harrington&rho=0.5", log_rank("stage + strata(sex)", rho = 0.5)["test"])
pair_p <- apply(combn(levels(trial$stage), 2), 2, function(pair) {
  pchisq(survdiff(Surv(stop, status == 1) ~ stage, subset(trial, stage %in% pair))$chisq, 1, lower.tail = FALSE)
})
for (method in c("holm", "bonferroni")) {
  check("trial", paste0("log-rank?by=stage&pairwise=", method), list(pairs = data.frame(p = pair_p, adjustedP = p.adjust(pair_p, method))))
}

# Turnbull's self-consistency equations on whole days, iterated to their fixed point.
local({
  within <- with(visits, outer(ifelse(status == 1, after, stop), 1:60, "<") & outer(ifelse(status == 1, stop, 60), 1:60, ">="))
  mass <- rep(1 / 60, 60)
  for (step in 1:200000) mass <- mass * drop(crossprod(within, 1 / drop(within %*% mass))) / nrow(within)
  check("visits", "turnbull?times=9,18,27", everyone(list(
    logLikelihood = sum(log(within %*% mass)), table = data.frame(estimate = 1 - cumsum(mass)[c(9, 18, 27)]))), 1e-6)
})
# On exact times it is the Kaplan-Meier curve, late entry and errors included.
check("ward", "turnbull?times=10,25,40", everyone(curve(ward, c(10, 25, 40))))
