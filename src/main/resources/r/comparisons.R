# The groups' own counts, with any other columns.
group_counts <- function(rows, group, ...) {
  data.frame(group = levels(group), bind_tables(lapply(split(rows, group), key_figures)), ...)
}

# Adds up over the strata each of the parts that a function gives for one.
sum_strata <- function(rows, parts) {
  Reduce(function(a, b) Map("+", a, b), lapply(split(rows, group_of(rows, ask$strata)), parts))
}
