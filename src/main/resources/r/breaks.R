# On the calendar scale, a break in years or months stands for the calendar's own year or month.
months_in_unit <- function() if (ask$scale == "calendar") switch(ask$unit, years = 12, months = 1)

# The day on which a month begins, both counted from January 1970.
month_begins <- function(month) as.numeric(as.Date(ISOdate(1970 + month %/% 12, month %% 12 + 1, 1)))

# Where a break lies on the time scale, moved by some days if it is the calendar's.
break_time <- function(breaks, days = 0) {
  if (is.null(months_in_unit()) || any(is.infinite(breaks))) return(breaks)
  months <- breaks * months_in_unit()
  whole <- floor(months + 1e-9)
  within <- round((months - whole) * (month_begins(whole + 1) - month_begins(whole)), 6)
  (month_begins(whole) + within + days) / (30.4375 * months_in_unit())
}

# The break that lies at a time.
time_break <- function(time) {
  if (is.null(months_in_unit())) return(time)
  date <- as.POSIXlt(as.Date("1970-01-01") + floor(time * 30.4375 * months_in_unit() + 1e-6))
  month <- 12 * (date$year - 70) + date$mon
  (month + (date$mday - 1) / (month_begins(month + 1) - month_begins(month))) / months_in_unit()
}

# The same for every group: as asked, or else about a dozen intervals of a round width.
interval_breaks <- function(rows) {
  if (!is.null(ask$breaks)) return(ask$breaks)
  round_times(time_break(min(rows$start)), time_break(max(rows$stop)), 12, ask$width)
}
