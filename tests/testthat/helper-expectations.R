# Expectations and readers that all test files share.

# For `read_reference()`.
source(system.file("validation", "compare.R", package = "trialpower"), local = TRUE)

# Every element lies within an absolute `tolerance` of its expected value.
expect_within <- function(actual, expected, tolerance) {
  excess <- abs(actual - expected) - tolerance
  worst <- which.max(excess)
  expect(
    length(excess) > 0 && !anyNA(excess) && all(excess <= 0),
    paste(c(
      "Values are missing, or not within tolerance.",
      sprintf("Element %d is off by %g.", worst, (actual - expected)[worst])
    ), collapse = " ")
  )
}

# A share of `nsim` replicates lies within four standard errors of the expected one, which
# itself rests on `expected_nsim` replicates.
expect_share <- function(actual, expected, nsim, expected_nsim = Inf) {
  std_error <- sqrt(expected * (1 - expected) * (1 / nsim + 1 / expected_nsim))
  expect_within(actual, expected, 4 * std_error)
}

expect_refusal <- function(code, pattern) {
  expect_error(code, pattern, class = "trialpower_error")
}

printed <- function(x, ...) {
  utils::capture.output(print(x, ...))
}

# The print as one line, so that a pattern need not know where it wraps.
printed_text <- function(x) {
  gsub("\\s+", " ", paste(printed(x), collapse = " "))
}

quietly <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "trialpower_warning"), "trialpower_message")
}

# Sends the replicates to two worker processes until the calling test ends.
local_workers <- function(frame = parent.frame()) {
  before <- future::plan(future::multisession, workers = 2)
  withr::defer(suppressWarnings(future::plan(before)), frame)
  withr::local_options(
    trialpower.backend = "future", trialpower.job_seconds = 0, .local_envir = frame
  )
}

# A document spends seconds on replicates that only one test needs: see `with_document_budget()`.
full_document_budget <- trialpower:::document_budget
utils::assignInNamespace("document_budget", 0, "trialpower")

with_document_budget <- function(code) {
  utils::assignInNamespace("document_budget", full_document_budget, "trialpower")
  on.exit(utils::assignInNamespace("document_budget", 0, "trialpower"))
  code
}
