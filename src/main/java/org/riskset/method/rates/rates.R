analyse_rates <- function(rows) {
  first <- rows[as.integer(group_of(rows, c(ask$by, ask$strata))) == 1, ]
  breaks <- if (!is.null(c(ask$breaks, ask$width))) interval_breaks(rows)
  # A calendar year is (31 December, 31 December], and keeps an outcome at an entry on its last day.
  exposure <- function(rows, from, to) {
    c(sum(rows$event[rows$stop > break_time(from, -0.25) & rows$stop <= break_time(to, -0.25)]),
      sum(pmax(0, pmin(rows$stop, break_time(to, -1)) - pmax(rows$start, break_time(from, -1)))))
  }
  limits <- function(events, time, per = 1) {
    test <- poisson.test(events, time, conf.level = ask$level)
    as.list(setNames(per * c(test$estimate, test$conf.int), c("estimate", "lower", "upper")))
  }
  each_group(rows, function(rows) {
    rate <- function(from, to) {
      own <- exposure(rows, from, to)
      both <- rbind(own, exposure(first, from, to))
      comparable <- !identical(rownames(rows), rownames(first)) && all(both[, 2] > 0) && any(both[, 1] > 0)
      data.frame(as.list(unlist(c(events = own[1], personTime = own[2], if (own[2] > 0) limits(own[1], own[2], ask$per),
                                  ratio = if (comparable) limits(both[, 1], both[, 2])))))
    }
    part <- function(start, end) data.frame(start, end, rate(start, end))
    list(table = bind_tables(Map(part, head(breaks, -1), breaks[-1])), overall = key_figures(rows, rate(-Inf, Inf)[-1]))
  })
}
