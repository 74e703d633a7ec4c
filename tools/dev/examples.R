# Runs the example of every help page, and lists the seconds that each took.
library(trialpower)
options(warn = 2)
grDevices::pdf(NULL)
for (page in Sys.glob("man/*.Rd")) {
  script <- tempfile(fileext = ".R")
  tools::Rd2ex(page, script)
  if (file.exists(script)) {
    cat(basename(page), "")
    run <- function() source(script, local = new.env(), print.eval = TRUE)
    cat(system.time(utils::capture.output(run()))[["elapsed"]], "\n")
  }
}
