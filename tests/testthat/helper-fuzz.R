# Random input for the parsers. TRIALPOWER_FUZZ multiplies the number of cases, for a long run.

fuzz_cases <- function(count) {
  seq_len(count * as.double(Sys.getenv("TRIALPOWER_FUZZ", "1")))
}

pick <- function(choices) {
  choices[[sample.int(length(choices), 1)]]
}

# `count` texts, each of up to `most` of the `pieces`.
random_texts <- function(count, pieces, most = 4) {
  one <- function(i) paste(sample(pieces, sample(0:most, 1), TRUE), collapse = "")
  vapply(seq_len(count), one, "")
}

# The value of `code`, or NULL if it is refused. Any other error, and any warning of R's own, fails.
or_refused <- function(code) {
  withCallingHandlers(
    tryCatch(quietly(code), trialpower_error = function(error) NULL),
    warning = function(warning) stop(warning)
  )
}

# Everything that `code` said, and its value.
with_said <- function(code) {
  said <- character()
  hear <- function(restart) {
    function(condition) {
      said <<- c(said, conditionMessage(condition))
      invokeRestart(restart)
    }
  }
  value <- withCallingHandlers(
    code, trialpower_message = hear("muffleMessage"), trialpower_warning = hear("muffleWarning")
  )
  list(value = value, said = said)
}
