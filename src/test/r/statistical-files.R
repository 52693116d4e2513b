# Writes the synthetic SPSS, Stata and SAS files in src/test/resources/formats.
# Run it from the project's root. It needs the packages haven and foreign, and GNU PSPP.
library(haven)

folder <- "src/test/resources/formats"
path <- function(name) file.path(folder, "statistical", name)
dir.create(path(""), recursive = TRUE, showWarnings = FALSE)
shown <- function(x, ...) structure(x, ...)

# The table that FileFormatsTest reads from every format.
table <- data.frame(
  id = c("007", "p2", "p3", "p4"),
  at = as.Date(c("2020-03-31", "1999-12-01", "2021-01-02", "2022-02-28")),
  dose = c(12, -0.25, NA, 1500),
  note = c("S\u00e3o Jo\u00e3o", "a, b; \"c\"", "=1+1", "two\nlines"))
write_sav(table, file.path(folder, "table.sav"))
write_dta(table, file.path(folder, "table.dta"))
write_xpt(table, file.path(folder, "table.xpt"), version = 5, name = "visits")
write_sas(table, file.path(folder, "table.sas7bdat"))

# One cohort in every format, and its twin as CSV. The third age and the last sex are declared missing.
cohort <- data.frame(
  id = c(700000000000001, 700000000000002, 700000000000003, 700000000000004, 700000000000005),
  entered = as.Date(c("2019-03-14", "1959-12-31", "2019-11-25", "2020-01-08", "2020-02-29")),
  seen = as.POSIXct(c("2020-01-20 23:59:59", "2021-06-30 00:00:00", "2020-02-29 08:30:00", NA, "2021-01-01 00:00:01"), tz = "UTC"),
  age = c(61.5, 48, NA, 0.0001, 73.1),
  cd4 = c(350, 1.096, 800, 120, 640),
  sex = c(1, 2, 2, 1, NA),
  town = c("\u00c9vora", "Bel\u00e9m", "", "S\u00e3o Jo\u00e3o", "Guin\u00e9"))
writeLines(c(
  "id,entered,seen,age,cd4,sex,town",
  "700000000000001,2019-03-14,2020-01-20T23:59:59,61.5,350,1,\u00c9vora",
  "700000000000002,1959-12-31,2021-06-30,48,1.096,2,Bel\u00e9m",
  "700000000000003,2019-11-25,2020-02-29T08:30,,800,2,",
  "700000000000004,2020-01-08,,0.0001,120,1,S\u00e3o Jo\u00e3o",
  "700000000000005,2020-02-29,2021-01-01T00:00:01,73.1,640,,Guin\u00e9"), path("cohort.csv"), useBytes = TRUE)
age <- "Idade \u00e0 entrada"
sexes <- c(Masculino = 1, Feminino = 2)

spss <- cohort
spss$age <- labelled_spss(replace(cohort$age, 3, 998), na_range = c(900, Inf), label = age)
spss$sex <- labelled_spss(replace(cohort$sex, 5, 9), c(sexes, Ignorado = 9), na_values = 9)
for (compress in c("none", "byte", "zsav")) write_sav(spss, path(paste0("cohort-", compress, ".sav")), compress = compress)

sas <- cohort
sas$age <- shown(replace(cohort$age, 3, tagged_na("Z")), label = age)
sas$sex <- replace(cohort$sex, 5, tagged_na("A"))
for (version in c(5, 8)) write_xpt(sas, path(paste0("cohort-", version, ".xpt")), version = version, name = "cohort")
write_sas(sas, path("cohort.sas7bdat"))

stata <- cohort
stata$age <- shown(replace(cohort$age, 3, tagged_na("z")), label = age)
stata$sex <- labelled(replace(cohort$sex, 5, tagged_na("a")), c(sexes, Ignorado = tagged_na("a")))
releases <- c("113" = 8, "114" = 10, "115" = 12, "117" = 13, "118" = 14, "119" = 15)
for (format in names(releases)) write_dta(stata, path(paste0("cohort-", format, ".dta")), version = releases[[format]])

# Stata 6 and 7, in Windows-1252.
old <- data.frame(id = c(1L, 2L, 3L), sex = factor(c("M", NA, "F"), c("M", "F")), dose = c(0.1, NA, -3),
                  town = iconv(c("Guin\u00e9", "Bel\u00e9m", "Faro"), "UTF-8", "latin1"))
Encoding(old$town) <- "bytes"
foreign::write.dta(old, path("old-108.dta"), version = 6)
foreign::write.dta(old, path("old-110.dta"), version = 7)

# Each program's ways to show 31 March 2020, or the period that holds it.
formatted <- function(attribute, ...) {
  columns <- list(...)
  values <- Map(function(format, value) `attr<-`(value, attribute, format), names(columns), columns)
  tibble::as_tibble(setNames(values, paste0("v", seq_along(values))))
}
day <- as.numeric(as.Date("2020-03-31") - as.Date("1960-01-01"))
write_dta(formatted("format.stata",
  "%td" = day, "%dD_m_Y" = day, "%-tdCCYY-NN-DD" = day, "%tc" = (day * 86400 + 3600) * 1000,
  "%tC" = (day * 86400 + 3600 + 27) * 1000, "%tw" = 60 * 52 + 12, "%tm" = 60 * 12 + 2, "%tq" = 60 * 4,
  "%th" = 60 * 2, "%ty" = 2020, "%tbsimple" = day, "%tdMon_CCYY" = day - 30, "%05.0f" = 42), path("dates.dta"))
write_xpt(formatted("format.sas",
  DATE9 = day, DDMMYY10 = day, E8601DA = day, DATETIME20 = day * 86400 + 3600, DTDATE9 = day * 86400,
  MONYY7 = day, YYMMD = day - 30, YYQ6 = day - 90, TIME8 = 3725, Z5 = 42, BEST12 = day), path("dates.xpt"), name = "dates")

# Long names, labels and strings.
long <- tibble::tibble(
  a_name_of_more_than_eight_bytes = shown(c(1, 2), label = paste(rep("A long label.", 5), collapse = " ")),
  story = c(paste0(strrep("0123456789", 299), "a\u00e7\u00e3o"), "short"), after = c(3, 4))
write_sav(long, path("long.sav"))
write_dta(long, path("long.dta"))
write_dta(long, path("long-119.dta"), version = 15)
write_xpt(long, path("long.xpt"), version = 8, name = "a_long_member_name")

# PSPP writes what haven cannot: a weight, a filter, Windows-1252, and a long string's labels and missing values.
syntax <- tempfile(fileext = ".sps")
writeLines(c(
  "SET LOCALE='windows-1252'.",
  "DATA LIST LIST NOTABLE /id (F4) entered (EDATE10) month (MOYR8) quarter (QYR8) took (TIME8) unit (A12) n (F2) filter_$ (F1).",
  "BEGIN DATA",
  "7 31.03.2020 03/2020 1Q2020 01:02:05 pediatria 2 1",
  "42 01.04.2020 04/2020 2Q2020 26:00:00 unknown 3 0",
  "43 02.04.2020 04/2020 2Q2020 00:00:00 none -1 0",
  "END DATA.",
  "VALUE LABELS unit 'pediatria' 'Crian\u00e7as' 'unknown' 'Not known' /id 7 'First'.",
  "MISSING VALUES unit ('unknown', 'none') /n (LO THRU 0).",
  "FORMATS id (N4).",
  "WEIGHT BY n.",
  sprintf("SAVE OUTFILE='%s'.", path("pspp.sav"))), syntax, useBytes = TRUE)
stopifnot(system2("pspp", c("--syntax-encoding=UTF-8", syntax)) == 0)

# Files that are refused by name.
writeLines(c("DATA LIST LIST NOTABLE /id.", "BEGIN DATA", "1", "END DATA.", sprintf("EXPORT OUTFILE='%s'.", path("portable.por"))), syntax)
stopifnot(system2("pspp", syntax) == 0)
saveRDS(table, path("table.rds"))
save(table, file = path("table.RData"))
