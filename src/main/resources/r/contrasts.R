# Adds each later group's difference and ratio to the first, at the chosen times and for restricted means.
add_contrasts <- function(tables) lapply(tables, function(table) {
  if (NROW(table) == 0 || "difference.estimate" %in% names(table)) return(table)
  if (!is.null(ask$times) && all(c("time", "se") %in% names(table))) table <- contrast_columns(table, "")
  if ("restrictedMean.se" %in% names(table)) contrast_columns(table, "restrictedMean.") else table
})

# Every group has the same rows, in the same order.
contrast_columns <- function(table, prefix) {
  own <- setNames(table[paste0(prefix, c("estimate", "se"))], c("estimate", "se"))
  first <- table$group == table$group[1]
  columns <- wald_contrast(own, own[rep_len(which(first), nrow(table)), ])
  columns[first, ] <- NA
  cbind(table, setNames(columns, paste0(prefix, names(columns))))
}

# Wald's limits and tests, the ratio's on the log scale. Both need an error above 0.
wald_contrast <- function(own, first, covariance = 0) {
  a <- own$estimate
  b <- first$estimate
  se <- sqrt(pmax(0, own$se^2 + first$se^2 - 2 * covariance))
  logSe <- sqrt(pmax(0, (own$se / a)^2 + (first$se / b)^2 - 2 * covariance / (a * b)))
  wald <- function(x, se, back) {
    se <- ifelse(se > 0 & is.finite(x), se, NA)
    list(lower = back(x - z_value() * se), upper = back(x + z_value() * se), p = 2 * pnorm(-abs(x / se)))
  }
  data.frame(difference = c(list(estimate = a - b, se = se), wald(a - b, se, identity)),
             ratio = c(list(estimate = ifelse(b > 0, a / b, NA)), wald(log(a / b), logSe, exp)))
}
