# Writes the data sets of survival, KMsurv and boot as people might bring them: in each layout, with
# English, Portuguese and meaningless headers. files.json says, for each file, what its owner knows
# of it and what its Kaplan-Meier curve is. The dates and the visits are synthetic.
#
#   Rscript src/test/r/preview-files.R FOLDER
library(survival)
folder <- commandArgs(trailingOnly = TRUE)[1]
set.seed(2020)

dataset <- function(package, name) {
  if (package == "survival") return(getExportedValue("survival", name))
  place <- new.env()
  data(list = name, package = package, envir = place)
  place[[name]]
}

# A table, with what its owner would answer. `events` are the status codes of the event.
known <- function(package, name, end, status, events = 1, unit = "days", patient = NULL, layout = "patients", ...) {
  list(name = paste(package, name, end, sep = "-"), table = dataset(package, name), end = end, status = status,
       events = events, unit = unit, patient = patient, layout = layout, ...)
}

published <- list(
  known("survival", "aml", "time", "status", unit = "weeks"),
  known("survival", "bladder1", "stop", "status", 2:3, "months", "id", "intervals", start = "start"),
  known("survival", "cgd", "tstop", "status", patient = "id", layout = "intervals", start = "tstart"),
  known("survival", "colon", "time", "status", patient = "id", only = c(etype = 2)),
  known("survival", "diabetic", "time", "status", unit = "months", patient = "id", layout = "rows"),
  known("survival", "flchain", "futime", "death"),
  known("survival", "gbsg", "rfstime", "status", patient = "pid"),
  known("survival", "heart", "stop", "event", patient = "id", layout = "intervals", start = "start"),
  known("survival", "jasa", "fu.date", "fustat", entry = "accept.dt", born = "birth.dt"),
  known("survival", "kidney", "time", "status", patient = "id", layout = "rows"),
  known("survival", "lung", "time", "status", 2),
  known("survival", "mgus", "futime", "death", patient = "id"),
  known("survival", "mgus2", "futime", "death", unit = "months", patient = "id"),
  known("survival", "mgus2", "ptime", "pstat", unit = "months", patient = "id"),
  known("survival", "myeloid", "futime", "death", patient = "id"),
  known("survival", "myeloma", "futime", "death", patient = "id", entry = "entry"),
  known("survival", "nwtco", "edrel", "rel", patient = "seqno"),
  known("survival", "ovarian", "futime", "fustat"),
  known("survival", "pbc", "time", "status", 2, patient = "id"),
  known("survival", "pbcseq", "futime", "status", 2, patient = "id", layout = "visits", at = "day"),
  known("survival", "rats", "time", "status"),
  known("survival", "rotterdam", "dtime", "death", patient = "pid"),
  known("survival", "rotterdam", "rtime", "recur", patient = "pid"),
  known("survival", "stanford2", "time", "status", patient = "id"),
  known("survival", "transplant", "futime", "event", "ltx"),
  known("survival", "udca", "last.dt", NULL, patient = "id", entry = "entry.dt", died = "death.dt"),
  known("survival", "udca2", "futime", "status", patient = "id", only = c(endpoint = "death")),
  known("survival", "veteran", "time", "status"),
  known("KMsurv", "alloauto", "time", "delta", unit = "months"),
  known("KMsurv", "allograft", "time", "rejection", patient = "patient", layout = "rows"),
  known("KMsurv", "azt", "age", "death", patient = "patient", entry = "ageentry"),
  known("KMsurv", "bfeed", "duration", "delta", unit = "weeks"),
  known("KMsurv", "bmt", "t2", "d3"),
  known("KMsurv", "bmt", "t1", "d1"),
  known("KMsurv", "bnct", "time", "death"),
  known("KMsurv", "btrial", "time", "death", unit = "months"),
  known("KMsurv", "burn", "T3", "D3", patient = "Obs"),
  known("KMsurv", "channing", "age", "death", unit = "months", patient = "obs", entry = "ageentry"),
  known("KMsurv", "channing", "time", "death", unit = "months", patient = "obs"),
  known("KMsurv", "drughiv", "time", "delta"),
  known("KMsurv", "hodg", "time", "delta"),
  known("KMsurv", "kidney", "time", "delta", unit = "months"),
  known("KMsurv", "kidtran", "time", "delta", patient = "obs"),
  known("KMsurv", "larynx", "time", "delta", unit = "years"),
  known("KMsurv", "pneumon", "agepn", "hospital", unit = "months"),
  known("KMsurv", "psych", "time", "death", unit = "years"),
  known("KMsurv", "rats", "time", "tumor", unit = "weeks"),
  known("KMsurv", "std", "time", "rinfct", patient = "obs"),
  known("KMsurv", "tongue", "time", "delta", unit = "weeks"),
  known("boot", "aml", "time", "cens", unit = "weeks"),
  known("boot", "channing", "exit", "cens", unit = "months", entry = "entry"),
  known("boot", "hirose", "time", "cens"),
  known("boot", "melanoma", "time", "status"))

# Rows with no length are left out: Riskset places their outcomes half a day later, and R does not.
with_follow_up <- function(file) {
  from <- c(file[["start"]], file[["entry"]])
  if (file$layout == "visits") return(file)
  start <- if (is.null(from)) 0 else as.numeric(file$table[[from]])
  file$table <- file$table[as.numeric(file$table[[file$end]]) > start, ]
  file
}

curve <- function(file) {
  rows <- file$table
  if (!is.null(file$only)) rows <- rows[rows[[names(file$only)]] == file$only, ]
  if (file$layout == "visits") rows <- rows[!duplicated(rows[[file$patient]]), ]
  stop <- as.numeric(rows[[file$end]])
  event <- if (is.null(file[["status"]])) !is.na(rows[[file$died]]) else rows[[file$status]] %in% file$events
  if (is.null(file[["status"]])) stop[event] <- as.numeric(rows[[file$died]][event])
  from <- c(file[["start"]], file[["entry"]])
  start <- if (is.null(from)) 0 * stop else as.numeric(rows[[from]])
  if (inherits(rows[[file$end]], "Date")) {
    stop <- stop - start
    start <- 0 * start
  }
  # The curve is of the first event.
  kept <- if (file$layout == "intervals") ave(event, rows[[file$patient]], FUN = function(e) cumsum(e) - e == 0) > 0 else TRUE
  fit <- survfit(Surv(start, stop, event) ~ 1, subset = kept & stop > -Inf)
  list(time = fit$time, survival = fit$surv)
}

# The other layouts are made from a data set's time in whole days, its event and some covariates.
layouts <- function(file) {
  rows <- head(file$table, 400)
  days <- c(days = 1, weeks = 7, months = 30.4375, years = 365.25)[[file$unit]]
  time <- pmax(2, round(rows[[file$end]] * days))
  dead <- as.integer(rows[[file$status]] %in% file$events)
  other <- rows[head(setdiff(names(rows), c(file$end, file$status, file$patient, "time", "futime", "death")), 5)]
  n <- length(time)
  id <- sample(list(seq_len(n), sprintf("P%04d", sample(9000, n)), sample(100000:999999, n)), 1)[[1]]
  entered <- as.Date("2019-12-31") - max(time) - sample(1500, n, replace = TRUE)
  ended <- entered + time
  died <- replace(ended, dead == 0, NA)
  seen <- ended - dead * floor(runif(n) * time / 2)
  expected <- with(survfit(Surv(time, dead) ~ 1), list(time = time, survival = surv))
  made <- function(kind, table, layout = "patients", ...) {
    list(name = paste(file$name, kind, sep = "-"), table = table, events = 1, unit = "days", patient = "id",
         layout = layout, curve = expected, ...)
  }

  cuts <- lapply(time, function(last) c(0, sort(sample(last - 1, min(last - 1, sample(0:3, 1))))))
  who <- rep(seq_len(n), lengths(cuts))
  from <- unlist(cuts)
  last <- !duplicated(who, fromLast = TRUE)
  to <- ifelse(last, time[who], c(from[-1], 0))
  marker <- round(rlnorm(length(who), 3), 1)
  long <- function(...) data.frame(id = id[who], ..., marker, other[who, , drop = FALSE])
  final <- data.frame(id, visit = ended, status = dead, marker = NA, other)
  visits <- rbind(long(visit = entered[who] + from, status = 0), final)
  wide <- do.call(cbind, lapply(1:3, function(k) {
    at <- sapply(cuts, function(own) own[k])
    setNames(data.frame(entered + at, ifelse(is.na(at), NA, round(rlnorm(n, 3), 1))), paste0(c("date", "marker_"), k))
  }))

  list(
    made("dates", data.frame(id, other, enrolled = entered, last_seen = ended, status = dead),
         entry = "enrolled", end = "last_seen", status = "status"),
    made("death-date", data.frame(id, diagnosed = entered, last_visit = seen, dead, date_of_death = died, other),
         entry = "diagnosed", end = "last_visit", status = "dead", statusTime = "date_of_death"),
    made("no-status", data.frame(id, enrolled = entered, date_of_death = died, last_visit = seen, other),
         entry = "enrolled", end = "last_visit", died = "date_of_death"),
    made("duration", data.frame(id, other, diagnosed = entered, follow_up = time, status = dead),
         entry = "diagnosed", end = "follow_up", status = "status"),
    made("intervals", long(start = from, stop = to, status = dead[who] * last), "intervals",
         start = "start", end = "stop", status = "status"),
    made("dated-intervals", long(start = entered[who] + from, stop = entered[who] + to, status = dead[who] * last), "intervals",
         start = "start", end = "stop", status = "status"),
    made("visits", visits[order(visits$visit), ], "visits", at = "visit", status = "status"),
    made("visits-and-end", long(day = from, follow_up = time[who], status = dead[who]), "visits",
         at = "day", end = "follow_up", status = "status"),
    made("wide", data.frame(id, enrolled = entered, last_seen = ended, status = dead, wide),
         entry = "enrolled", end = "last_seen", status = "status", repeats = TRUE))
}

portuguese <- c(
  id = "processo", pid = "n_doente", patient = "paciente", time = "tempo", futime = "seguimento", follow_up = "tempo de seguimento",
  status = "estado", delta = "falha", cens = "censura", event = "evento", death = "óbito", dead = "faleceu", fustat = "situação",
  start = "início", stop = "fim", tstart = "início", tstop = "fim", entry = "entrada", exit = "saída", ageentry = "idade de entrada",
  enrolled = "data de inclusão", diagnosed = "data do diagnóstico", last_seen = "último contacto", last_visit = "última consulta",
  date_of_death = "data do óbito", visit = "data da consulta", day = "dia", age = "idade", sex = "sexo", gender = "género",
  marker = "marcador", date1 = "data1", date2 = "data2", date3 = "data3", marker_1 = "marcador_1", marker_2 = "marcador_2",
  marker_3 = "marcador_3", duration = "duração", birth.dt = "nascimento", accept.dt = "admissão", fu.date = "último contacto",
  entry.dt = "data de entrada", last.dt = "última consulta", death.dt = "data do óbito", rtime = "tempo até recidiva",
  dtime = "tempo até óbito", recur = "recidiva", ptime = "tempo até progressão", pstat = "progressão", stage = "estadio")

save_as <- function(file, headers) {
  own <- names(file$table)
  given <- switch(headers, english = own, meaningless = paste0("V", seq_along(own)),
                  portuguese = ifelse(own %in% names(portuguese), portuguese[own], own))
  table <- setNames(file$table, given)
  name <- paste0(file$name, "-", headers, ".csv")
  if (headers == "portuguese") {
    table[] <- lapply(table, function(column) if (inherits(column, "Date")) format(column, "%d/%m/%Y") else column)
    write.csv2(table, file.path(folder, name), row.names = FALSE, na = "", fileEncoding = "latin1")
  } else {
    write.csv(table, file.path(folder, name), row.names = FALSE)
  }
  roles <- intersect(names(file), c("patient", "entry", "at", "start", "end", "status", "statusTime", "died", "born"))
  c(list(file = name, headers = headers, unit = file$unit, events = I(as.character(file$events)), repeats = isTRUE(file$repeats),
         layout = if (is.null(file$only)) file$layout else paste0("only:", given[own == names(file$only)], "=", file$only),
         curve = lapply(file$curve, I)),
    lapply(Filter(Negate(is.null), file[roles]), function(column) given[own == column]))
}

published <- lapply(published, with_follow_up)
simple <- Filter(function(file) file$layout == "patients" && is.null(file$only) && is.null(file[["entry"]]), published)
files <- c(lapply(published, function(file) c(file, list(curve = curve(file)))), do.call(c, lapply(simple, layouts)))
saved <- do.call(c, lapply(c("english", "portuguese", "meaningless"), function(headers) lapply(files, save_as, headers)))
jsonlite::write_json(saved, file.path(folder, "files.json"), auto_unbox = TRUE, digits = NA)
