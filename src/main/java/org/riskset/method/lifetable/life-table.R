# On [start, end). Those who join or are withdrawn during an interval count for half of it.
analyse_life_table <- function(rows) {
  nominal <- interval_breaks(rows)
  # To 12 digits, so that a time that lies on a break equals it.
  breaks <- signif(break_time(nominal), 12)
  rows[c("start", "stop")] <- signif(rows[c("start", "stop")], 12)
  start <- head(breaks, -1)
  during <- function(times) diff(sum_to(breaks, times, earlier = TRUE))
  each_group(rows, function(rows) {
    rows <- join_rows(rows)
    entered <- sum_to(start, rows$start) - sum_to(start, rows$stop, earlier = TRUE)
    joined <- during(rows$start[!rows$start %in% breaks])
    events <- during(rows$stop[rows$event == 1])
    withdrawn <- during(rows$stop[rows$event == 0])
    effective <- entered + (joined - withdrawn) / 2
    exposed <- pmax(effective, events)
    survival <- cumprod(ifelse(events > 0, 1 - events / exposed, 1))
    greenwood <- cumsum(ifelse(events > 0, events / (exposed * (exposed - events)), 0))
    survival[exposed == 0 & survival > 0] <- NA
    list(table = data.frame(start = head(nominal, -1), end = nominal[-1], entered, joined, events, withdrawn, effective,
                            risk = events / exposed, log_log(survival, survival * sqrt(greenwood)),
                            hazard = events / (diff(breaks) * (exposed - events / 2))))
  })
}
