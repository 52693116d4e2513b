# Fits the rows that have every variable: all together, or each group of `by` on its own.
each_model <- function(rows, variables, analyse) {
  complete <- rowSums(is.na(rows[variables])) == 0
  group <- group_of(rows, ask$by)[complete]
  rows <- rows[complete, ]
  fit <- function(rows) {
    rows$.stratum <- group_of(rows, ask$strata)
    if (length(ask$splines) > 0) define_splines(rows)
    tables <- analyse(rows)
    if (is.null(tables$overall)) tables$overall <- key_figures(rows)
    tables
  }
  if (length(ask$by) == 0) return(fit(rows))
  each_group(rows, group = group, function(rows) {
    tryCatch(if (any(rows$event == 1)) fit(rows),
             error = function(e) message("A group has no fit: ", conditionMessage(e)))
  })
}

# Codes the categories among some terms as they are in the rows, so that a coefficient is named
# like sex=M. A level without patients is left out, and a category with one level is a constant.
code_terms <- function(rows, terms, values = rows) {
  for (name in Filter(function(name) is.factor(rows[[name]]), all.vars(terms))) {
    used <- levels(droplevels(rows[[name]]))
    used <- union(intersect(ask$reference[[name]], used), used)
    if (!all(values[[name]] %in% used)) stop("No patient has the profile's ", name)
    values[[name]] <- if (length(used) > 1) factor(values[[name]], used, paste0("=", used)) else 1
  }
  values
}

# A stratum counts as a main effect, so a category that interacts with it keeps its reference level.
with_strata <- function(terms) {
  crossed <- intersect(ask$strata, all.vars(terms))
  if (length(crossed) == 0) return(terms)
  term_formula(c(term_labels(terms), paste0("`", crossed, "`", collapse = "*")))
}

# The columns of some terms, intercept first, without those that repeat earlier ones within strata.
design_matrix <- function(rows, terms, stratum = NULL) {
  if (!is.null(stratum)) terms <- with_strata(terms)
  x <- model.matrix(terms, code_terms(rows, terms))
  colnames(x)[1] <- "(intercept)"
  parts <- qr(if (is.null(stratum)) x else cbind(1, apply(x, 2, function(v) v - ave(v, stratum))[, -1]))
  kept <- sort(parts$pivot[seq_len(parts$rank)])
  structure(x[, kept, drop = FALSE], term = c("", labels(terms(terms)))[attr(x, "assign")[kept] + 1])
}

# The profile as a row of those columns.
profile_row <- function(rows, terms, columns) {
  x <- model.matrix(terms, code_terms(rows, terms, profile_frame()))
  colnames(x)[1] <- "(intercept)"
  setNames(x[1, columns], columns)
}

profile_frame <- function() data.frame(c(ask$profile, .one = 1), check.names = FALSE)

# The number of the profile's stratum.
profile_stratum <- function(rows) {
  place <- match(as.character(group_of(profile_frame(), ask$strata)), levels(rows$.stratum))
  if (is.na(place)) stop("No patient is in the profile's stratum")
  place
}

# The page works nothing out from a model that has an infinite coefficient.
require_finite <- function(fit, regular = fit$regular) {
  if (!regular) stop("The model has an infinite coefficient.")
  fit
}

coefficient_table <- function(estimate, se) {
  data.frame(term = as.character(names(estimate)), estimate, se, z = estimate / se, p = 2 * pnorm(-abs(estimate / se)),
             ratio = exp(estimate), lower = exp(estimate - z_value() * se), upper = exp(estimate + z_value() * se),
             row.names = NULL)
}

# From each row's expected events, a residual for each patient.
patient_residuals <- function(rows, expected) {
  last <- !duplicated(rows$patient, fromLast = TRUE)
  events <- c(rowsum(rows$event, rows$patient, reorder = FALSE))
  expected <- c(rowsum(expected, rows$patient, reorder = FALSE))
  martingale <- events - expected
  inner <- martingale + ifelse(events > 0, events * log(expected / events), 0)
  value <- switch(ask$type, martingale = martingale, "cox-snell" = expected,
                  deviance = sign(martingale) * sqrt(pmax(0, -2 * inner)))
  data.frame(patient = rows$patient[last], time = rows$stop[last], events, value)
}

# A residual for each coefficient: those of events in the order of time, or sums by patient.
term_residuals <- function(rows, values, of_events) {
  if (!of_events) values <- rowsum(values, rows$patient, reorder = FALSE)
  rows <- rows[if (of_events) rows$event == 1 else !duplicated(rows$patient, fromLast = TRUE), ]
  colnames(values) <- sprintf("values.%s", colnames(values))
  table <- data.frame(patient = rows$patient, time = rows$stop, values, check.names = FALSE)
  `rownames<-`(if (of_events) table[order(table$time), ] else table, NULL)
}

# The terms of a formula, as they were written.
term_labels <- function(formula) setdiff(strsplit(deparse1(formula[[2]], "", backtick = TRUE), " *\\+ *")[[1]], "1")

term_formula <- function(terms) reformulate(c("1", terms))

# Whether each term (by row) has all the variables of each other (by column).
term_holds <- function(terms) {
  parts <- strsplit(terms, ":", fixed = TRUE)
  outer(seq_along(terms), seq_along(terms), Vectorize(function(a, b) a != b && all(parts[[b]] %in% parts[[a]])))
}

# Steps in both directions from the full model. A term stays while an interaction holds it.
# score(chosen) gives the log-likelihood and the number of parameters.
step_terms <- function(terms, part, events, score) {
  holds <- if (length(terms) > 0) term_holds(terms) & outer(part, part, "==")
  chosen <- rep(TRUE, length(terms))
  seen <- steps <- list()
  now <- score(chosen)
  repeat {
    seen <- c(seen, list(chosen))
    moves <- bind_tables(lapply(seq_along(terms), function(i) {
      other <- replace(chosen, i, !chosen[i])
      if (any(holds[other, !other]) || list(other) %in% seen) return(NULL)
      then <- score(other)
      gain <- (now - then) * (if (chosen[i]) 1 else -1)
      data.frame(i, value = then[1], size = then[2], action = if (chosen[i]) "drop" else "add", part = part[i],
                 term = terms[i], aic = 2 * (then[2] - then[1]), chi_square(2 * gain[1], gain[2]))
    }))
    charge <- log(events)
    if (ask$criterion == "bic" && !is.null(moves)) moves$bic <- charge * moves$size - 2 * moves$value
    best <- if (!is.null(moves)) with(moves, {
      current <- 2 * (now[2] - now[1])
      least <- function(value, allowed) which.min(ifelse(allowed, value, NA))
      c(rev(which(action == "drop" & df == 0 & aic <= current + 1e-7)), switch(ask$criterion,
        aic = least(aic, aic < current - 1e-7),
        bic = least(bic, bic < charge * now[2] - 2 * now[1] - 1e-7),
        lrt = c(least(-p, action == "drop" & p > ask$alpha), least(p, action == "add" & p < ask$alpha))))
    })
    if (length(best) == 0) return(list(chosen = chosen, steps = bind_tables(steps)))
    move <- moves[best[1], ]
    chosen[move$i] <- !chosen[move$i]
    now <- c(move$value, move$size)
    steps <- c(steps, list(move[-(1:3)]))
  }
}

# For each row of weights, the ratio that goes with that sum of the coefficients.
ratio_limits <- function(weights, beta, variance) {
  estimate <- c(weights %*% beta)
  margin <- z_value() * sqrt(pmax(0, rowSums(weights %*% variance * weights)))
  data.frame(ratio = exp(estimate), lower = exp(estimate - margin), upper = exp(estimate + margin))
}
