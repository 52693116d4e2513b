# Each line of the file is one dated record. A patient is under follow-up from a start to a stop.
analyse_surveillance <- function(rows) {
  until <- as.Date(ask$until)
  rows$record.date <- as.Date(rows$record.date)
  rows <- rows[rows$record.date <= until, ]
  rows$event <- rows$record.kind == "event"
  starts <- seq(as.Date(cut(min(rows$record.date), ask$period)), until, ask$period)
  ends <- c(starts[-1] - 1, until)
  complete <- seq(starts[1], by = ask$period, length.out = length(starts) + 1)[-1] - 1 <= as.Date(ask$finished)
  # A line with no patient keeps each group in view, also one that has only a population.
  group <- factor(c(as.character(group_of(rows, c(ask$by, ask$strata))), ask$groups), ask$groups)
  rows <- bind_tables(list(rows, data.frame(record.date = until, record.kind = "none", event = FALSE,
                                            .group = ask$groups)))
  rows$.population <- as.numeric(ask$population)[group]
  each_group(rows, group = group, function(rows) {
    so_far <- function(days, kind, value = NULL) {
      chosen <- rows$record.kind == kind & (if (is.null(value)) TRUE else rows$record.value %in% value)
      sum_to(days, rows$record.date[chosen])
    }
    during <- function(...) diff(c(0, so_far(ends, ...)))
    recent <- function(kind) so_far(ends, kind) - so_far(ends - ask$window, kind)
    present <- function(...) so_far(ends, "start", ...) - so_far(ends, "stop", ...)
    population <- rows$.population[1]
    table <- data.frame(period = format(starts), entries = during("entry"))
    for (name in ask$outcomes) table[[paste0("outcomes.", name)]] <- during("outcome", name)
    table <- cbind(table, underFollowUp = present(), windowEntries = recent("entry"), windowEvents = recent("event"),
                   incidence = 1e5 * recent("entry") / population, eventRate = 1e6 * recent("event") / population)
    table$band <- findInterval(table$incidence, ask$thresholds)
    for (level in ask$censusLevels) table[[paste0("census.", level)]] <- present(level)
    for (level in ask$tallyLevels) table[[paste0("tally.", level)]] <- during("tally", level)
    for (level in ask$tallyLevels) table[[paste0("shares.", level)]] <- during("tally", level) / during("tally")
    table$complete <- complete
    list(table = table, overall = key_figures(rows, population = population))
  })
}
