# For RScriptTest: runs the script in each of the given folders, and leaves its tables in result.json.
for (folder in commandArgs(TRUE)) {
  setwd(folder)
  own <- new.env(parent = parent.env(globalenv()))
  seconds <- system.time(gcFirst = FALSE, result <- tryCatch({
    library(survival)
    parent.env(own) <- parent.env(globalenv())
    capture.output(source(Sys.glob("*.R"), own), file = "printed.txt")
    lapply(own$result, function(table) {
      table[] <- lapply(table, function(column) if (is.numeric(column)) c(column) else column)
      `rownames<-`(table, NULL)
    })
  }, error = function(e) list(error = paste(conditionMessage(e), "in", deparse1(conditionCall(e))))))
  jsonlite::write_json(result, "result.json", auto_unbox = TRUE, digits = I(15), na = "null")
  cat(folder, seconds[["elapsed"]], "\n")
}
