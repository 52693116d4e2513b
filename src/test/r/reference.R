# Writes src/test/resources/reference: synthetic cohorts, and R's answers for them.
# From the project's root: Rscript src/test/r/reference.R
suppressMessages({library(survival); library(jsonlite)})
folder <- "src/test/resources/reference"
source("src/test/r/cohorts.R")

checks <- list()
check <- function(cohort, get, expect, tolerance = 1e-7) {
  checks[[length(checks) + 1]] <<- list(cohort = cohort, get = get, tolerance = tolerance, expect = expect)
}
chisq <- function(statistic, df) {
  list(statistic = unname(statistic), df = unname(df), p = unname(pchisq(statistic, df, lower.tail = FALSE)))
}

for (part in list.files("src/test/r/checks", full.names = TRUE)) {
  checks <- list()
  source(part)
  lines <- sapply(checks, toJSON, auto_unbox = TRUE, digits = I(11), na = "null", null = "null")
  writeLines(lines, file.path(folder, sub("R$", "jsonl", basename(part))))
}
writeLines(paste0("Synthetic cohorts and expected answers, written by src/test/r/reference.R with ",
                  R.version.string, " and survival ", packageVersion("survival"), "."),
           file.path(folder, "SOURCE"))
