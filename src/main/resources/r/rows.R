# A leading apostrophe is only there to keep a spreadsheet from running the text as a formula.
read_rows <- function() {
  rows <- read.csv(ask$file, colClasses = "character", na.strings = "", check.names = FALSE)
  if (nrow(rows) == 0) stop("The selection has no rows.")
  rows[] <- lapply(rows, sub, pattern = "^'('*[-=+@\t\r])", replacement = "\\1")
  rows[ask$numbers] <- lapply(rows[ask$numbers], as.numeric)
  for (name in names(ask$levels)) {
    if (!all(rows[[name]] %in% c(ask$levels[[name]], NA))) {
      stop(name, " has a level that this script does not know. Are both files in UTF-8?")
    }
    rows[[name]] <- factor(rows[[name]], ask$levels[[name]])
  }
  sites <- unique(rows[["site"]])
  if (!is.null(sites)) rows$site <- factor(rows$site, sites[order(`Encoding<-`(sites, "bytes"), method = "radix")])
  rows
}

# The combinations of some categories' levels that occur, the first category varying slowest.
group_of <- function(rows, categories) {
  if (length(categories) == 0) return(factor(rep("all", nrow(rows))))
  interaction(rows[unique(categories)], sep = ", ", lex.order = TRUE, drop = TRUE)
}

# Some figures as a table of one row, after the patients and events that they rest on.
key_figures <- function(rows, ...) {
  counts <- list(patients = length(unique(na.omit(rows$patient))), events = sum(rows$event))
  data.frame(as.list(unlist(c(counts, list(...)))), check.names = FALSE)
}

# One table under another. A column that some of them lack is NA there.
bind_tables <- function(tables) {
  tables <- Filter(NROW, tables)
  if (length(tables) == 0) return(NULL)
  columns <- unique(unlist(lapply(tables, names)))
  filled <- lapply(tables, function(table) `[<-`(table, setdiff(columns, names(table)), value = NA))
  do.call(rbind, c(unname(filled), make.row.names = FALSE))
}

# Analyses each group, and stacks their tables. For a curve, strata make groups as `by` does.
each_group <- function(rows, analyse, group = group_of(rows, c(ask$by, ask$strata))) {
  results <- lapply(split(rows, group), function(part) {
    tables <- analyse(part)
    if (is.null(tables$overall)) tables$overall <- key_figures(part)
    setNames(tables, sub("^overall$", "groups", names(tables)))
  })
  stacked <- function(name) bind_tables(Map(function(level, tables) {
    if (NROW(tables[[name]]) > 0) data.frame(group = level, tables[[name]], check.names = FALSE)
  }, names(results), results))
  sapply(unique(unlist(lapply(results, names))), stacked, simplify = FALSE)
}

# Whether each row carries on from the one above: the same patient, with no gap.
carries_on <- function(rows) {
  n <- nrow(rows)
  c(FALSE, rows$patient[-1] == rows$patient[-n] & rows$start[-1] == rows$stop[-n])
}

# Joins the consecutive rows of a patient that differ in none of these columns.
join_rows <- function(rows, columns = NULL) {
  n <- nrow(rows)
  same <- carries_on(rows) & c(FALSE, rows$status[-n] == 0)
  for (values in rows[columns]) same <- same & c(FALSE, values[-1] == values[-n])
  joined <- rows[!c(same[-1], FALSE), ]
  joined$start <- rows$start[!same]
  joined
}
