# Writes a synthetic REDCap project, and R's answers for it, to src/test/resources/redcap.
# The answers come from the tidy tables, and the exports are laid out from the same tables.
library(survival)
library(haven)
set.seed(22)
folder <- "src/test/resources/redcap"
dir.create(folder, showWarnings = FALSE)

n <- 40
people <- data.frame(
  id = 100 + seq_len(n),
  group = sample(c("North Clinic", "St. Mary's University Hospital"), n, TRUE),
  name = paste(sample(c("Ana", "Rui", "Eva", "Ivo"), n, TRUE), paste0("Exemplo", c(letters, paste0("a", letters))[seq_len(n)])),
  born = as.Date("1945-01-01") + sample(9000, n),
  entry = as.Date("2020-01-01") + sample(300, n),
  sex = sample(1:2, n, TRUE), ecog = sample(1:3, n, TRUE), smoker = rbinom(n, 1, 0.4),
  diabetes = rbinom(n, 1, 0.3), copd = rbinom(n, 1, 0.3), mood = sample(0:100, n))
people$smoker[3] <- NA
death <- 20 + ceiling(rexp(n, ifelse(people$sex == 2, 1 / 350, 1 / 700)))
people$dead <- as.integer(death < 500)
people$death <- people$entry + ifelse(people$dead == 1, death, NA)

visits <- do.call(rbind, lapply(seq_len(n), function(i) {
  day <- c(0, c(180, 360) + sample(-20:20, 2))
  data.frame(id = people$id[i], event = 1:3, day, weight = round(rnorm(3, 72, 9), 1))[day < death[i], ]
}))
labs <- do.call(rbind, lapply(seq_len(n), function(i) {
  day <- c(-sample(30, 1), sort(sample(10:450, 2)))
  data.frame(id = people$id[i], instance = 1:3, day, creatinine = round(rlnorm(3, 0.1, 0.3), 3))[day < death[i], ]
}))
seen <- tapply(c(visits$day, labs$day), c(visits$id, labs$id), max)
people$time <- ifelse(people$dead == 1, death, seen)

field <- function(name, form, type, label, choices = "", validation = "", min = "", max = "", identifier = "", note = "", required = "")
  c(name, form, "", type, label, choices, note, validation, min, max, identifier, "", required, "", "", "", "", "")
dictionary <- rbind(
  field("record_id", "enrolment", "text", "Record ID"),
  field("intro", "enrolment", "descriptive", "<p>This project is synthetic.</p>"),
  field("pt_nm", "enrolment", "text", "Full name", identifier = "y"),
  field("dob", "enrolment", "text", "Date of birth", validation = "date_dmy", identifier = "y"),
  field("date_enrolled", "enrolment", "text", "Date", validation = "date_dmy"),
  field("sex", "enrolment", "radio", "<div class=\"rich-text-field-label\"><p><b>Sex</b> of [pt_nm]</p></div>", "1, Female | 2, Male", required = "y"),
  field("ecog", "enrolment", "dropdown", "ECOG", "1, 0 | 2, 1 | 3, 2 | 4, 3"),
  field("smoker", "enrolment", "yesno", "Smoker?"),
  field("comorb", "history", "checkbox", "Comorbidities", "1, Diabetes, type 2 | 2, COPD"),
  field("mood", "history", "slider", "Mood", "Low | | High"),
  field("visit_date", "visit", "text", "Date", validation = "date_mdy"),
  field("weight", "visit", "text", "Weight [kg]", validation = "number_1dp", min = 30, max = 200, note = "Without shoes"),
  field("lab_date", "labs", "text", "Date", validation = "date_dmy"),
  field("creatinine", "labs", "text", "Creatinine", validation = "number_3dp_comma_decimal", min = "0,6", max = "1,2"),
  field("vital", "end_of_study", "radio", "Vital status", "1, Dead | 2, Alive | 3, Lost to follow-up"),
  field("death_date", "end_of_study", "text", "Date of death", validation = "date_dmy"),
  field("autopsy", "end_of_study", "yesno", "Autopsy"))
colnames(dictionary) <- c(
  "Variable / Field Name", "Form Name", "Section Header", "Field Type", "Field Label",
  "Choices, Calculations, OR Slider Labels", "Field Note", "Text Validation Type OR Show Slider Number",
  "Text Validation Min", "Text Validation Max", "Identifier?", "Branching Logic (Show field only if...)",
  "Required Field?", "Custom Alignment", "Question Number (surveys only)", "Matrix Group Name",
  "Matrix Ranking?", "Field Annotation")
write.csv(dictionary, file.path(folder, "dictionary.csv"), row.names = FALSE)

headings <- c(
  record_id = "Record ID", redcap_event_name = "Event Name", redcap_repeat_instrument = "Repeat Instrument",
  redcap_repeat_instance = "Repeat Instance", redcap_data_access_group = "Data Access Group",
  pt_nm = "Full name", dob = "Date of birth", date_enrolled = "Date", sex = "Sex of [pt_nm]", ecog = "ECOG",
  smoker = "Smoker?", enrolment_complete = "Complete?", history_timestamp = "Survey Timestamp",
  comorb___1 = "Comorbidities (choice=Diabetes, type 2)", comorb___2 = "Comorbidities (choice=COPD)",
  comorb___unk = "Comorbidities (choice=Unknown)", mood = "Mood", history_complete = "Complete?",
  visit_date = "Date", weight = "Weight [kg]", visit_complete = "Complete?",
  lab_date = "Date", creatinine = "Creatinine", labs_complete = "Complete?",
  vital = "Vital status", death_date = "Date of death", autopsy = "Autopsy", end_of_study_complete = "Complete?")
events <- c(baseline_arm_1 = "Baseline", month_6_arm_1 = "Month 6", month_12_arm_1 = "Month 12", closure_arm_1 = "Closure")
groups <- c(north_clinic = "North Clinic", st_marys_universit = "St. Mary's University Hospital")

rows <- list()
for (i in seq_len(n)) {
  p <- people[i, ]
  add <- function(event, ...) {
    row <- setNames(rep("", length(headings)), names(headings))
    cells <- sapply(c(list(record_id = p$id, redcap_event_name = names(events)[event],
                           redcap_data_access_group = names(groups)[groups == p$group]), ...), as.character)
    row[names(cells)] <- ifelse(is.na(cells), "", cells)
    rows[[length(rows) + 1]] <<- row
  }
  visit <- function(v) list(visit_date = p$entry + v$day, weight = v$weight, visit_complete = 2)
  own <- visits[visits$id == p$id, ]
  # Nobody opened patient 101's history, and patient 102's comorbidities are marked as unknown.
  history <- if (i == 1) list(comorb___1 = 0, comorb___2 = 0, comorb___unk = 0, history_complete = 0) else
    list(history_timestamp = paste(p$entry, "10:15:00"), comorb___1 = p$diabetes * (i != 2), comorb___2 = p$copd * (i != 2),
         comorb___unk = as.integer(i == 2), mood = p$mood, history_complete = 2)
  add(1, list(pt_nm = p$name, dob = p$born, date_enrolled = p$entry, sex = p$sex, ecog = p$ecog,
              smoker = if (is.na(p$smoker)) "NASK" else p$smoker, enrolment_complete = 2), history, visit(own[1, ]))
  for (k in seq_len(nrow(own))[-1]) add(own$event[k], visit(own[k, ]))
  add(4, list(vital = 2 - p$dead, death_date = p$death, autopsy = if (p$dead) i %% 2 else NA, end_of_study_complete = 2))
  for (k in which(labs$id == p$id))
    add(1, list(redcap_repeat_instrument = "labs", redcap_repeat_instance = labs$instance[k], lab_date = p$entry + labs$day[k],
                creatinine = sub(".", ",", sprintf("%.3f", labs$creatinine[k]), fixed = TRUE), labs_complete = 2))
}
raw <- as.data.frame(do.call(rbind, rows))
save_csv <- function(table, header, name) {
  quoted <- function(cells) paste(ifelse(grepl("[ ,]", cells), paste0('"', cells, '"'), cells), collapse = ",")
  writeLines(c(quoted(header), apply(table, 1, quoted)), file.path(folder, name))
}
save_csv(raw, names(headings), "raw.csv")

labelled <- raw
relabel <- function(pattern, labels) for (column in grep(pattern, names(raw)))
  labelled[[column]] <<- ifelse(raw[[column]] == "", "", labels[raw[[column]]])
relabel("event_name", events)
relabel("access_group", groups)
relabel("repeat_instrument", c(labs = "Labs"))
relabel("^sex", c("1" = "Female", "2" = "Male"))
relabel("^ecog", c("1" = "0", "2" = "1", "3" = "2"))
relabel("^smoker|^autopsy", c("0" = "No", "1" = "Yes", NASK = "Not asked"))
relabel("___", c("0" = "Unchecked", "1" = "Checked"))
relabel("_complete", c("0" = "Incomplete", "2" = "Complete"))
relabel("^vital", c("1" = "Dead", "2" = "Alive"))
save_csv(labelled, headings, "labelled.csv")

# The same patients as SPSS keeps them.
write_sav(data.frame(
  id = people$id,
  v1 = labelled(people$time, label = "Survival time (days)"),
  v2 = labelled(2 - people$dead, c(Dead = 1, Alive = 2), "Vital status"),
  v3 = labelled(people$sex, c(Female = 1, Male = 2), "Sex"),
  v4 = labelled(people$ecog, c("0" = 1, "1" = 2, "2" = 3), "ECOG"),
  v5 = labelled(c(999, people$mood[-1]), c(Lowest = 0, Unknown = 999), "Mood"),
  v6 = labelled(match(people$group, groups), c(North = 1, South = 2), "Hospital")), file.path(folder, "labelled.sav"))

followed <- people[people$time > 0, ]
split <- tmerge(followed[c("id", "sex", "ecog")], followed, id = id, death = event(time, dead))
split <- tmerge(split, visits[visits$id %in% followed$id, ], id = id, weight = tdc(day, weight))
split <- tmerge(split, labs[labs$id %in% followed$id, ], id = id, creatinine = tdc(day, creatinine))
times <- c(100, 200, 300)
writeLines(jsonlite::toJSON(list(
  source = paste("survival", packageVersion("survival")), patients = n, deaths = sum(people$dead), times = times,
  survival = summary(survfit(Surv(time, dead) ~ 1, followed), times = times)$surv,
  terms = "sex,weight,creatinine",
  coefficients = unname(coef(coxph(Surv(tstart, tstop, death) ~ sex + weight + creatinine, split)))),
  auto_unbox = TRUE, digits = 12, pretty = TRUE), file.path(folder, "answers.json"))
