# Runs the testthat tests against the installed package. An argument selects files by name, or
# with `--except` leaves them out.
arguments <- commandArgs(trailingOnly = TRUE)
filter <- setdiff(arguments, "--except")
Sys.setenv(NOT_CRAN = "true")
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(filter) > 0) filter, invert = "--except" %in% arguments,
  package = "trialpower", load_package = "installed", reporter = "check", stop_on_failure = FALSE
))
by_file <- sort(tapply(results$real, results$file, sum), decreasing = TRUE)
cat("Slowest files, in seconds:\n")
print(round(utils::head(by_file, 8), 1))

# Set-up installs every suggested package, so a skip is a failure, as is a stray warning.
failed <- results$failed > 0 | results$error | results$skipped | results$warning > 0
if (any(failed)) {
  print(results[failed, c("file", "test", "failed", "error", "skipped", "warning")])
}
cat(sum(!failed), " passed, ", sum(failed), " failed\n", sep = "")
quit(status = as.integer(any(failed)))
