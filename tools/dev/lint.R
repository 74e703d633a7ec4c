# Lints all R code, tests and vignettes included. An argument selects files by a pattern.
pattern <- c(commandArgs(trailingOnly = TRUE), "")[1]
folders <- c("R", "tests", "tools", "bench", "vignettes", "inst")
files <- list.files(folders, "[.](R|Rmd)$", recursive = TRUE, full.names = TRUE)

# The linter must see the names that tests and benchmarks get from their helpers.
library(testthat)
library(trialpower)
helpers <- c(
  Sys.glob("tests/testthat/helper-*.R"), "bench/measure.R", "inst/validation/compare.R"
)
invisible(lapply(helpers, sys.source, envir = attach(NULL, name = "helpers")))

lints <- unlist(lapply(grep(pattern, files, value = TRUE), lintr::lint), recursive = FALSE)
for (lint in lints) {
  cat(sprintf("%s:%d: %s\n", lint$filename, lint$line_number, lint$message))
}
quit(status = as.integer(length(lints) > 0))
