# What the single-arm trials of a response rate share.

response_parameters <- function() {
  list(
    p0 = probability_parameter(
      "Response rate not worth pursuing", "response rate of a drug not worth pursuing"
    ),
    p1 = probability_parameter(
      "Response rate worth pursuing", "response rate of a drug worth pursuing", main = TRUE,
      range = effect_range("p0")
    ),
    alpha = shared_parameter(
      "alpha", label = "One-sided significance level", meaning = "one-sided type I error"
    ),
    sides = fixed_sides_parameter(1, one_sided_reason, is_new = TRUE)
  )
}

# The `responses` (0/1) of a single arm's `columns`, and sentences of `reading`.
read_responses <- function(columns, event_value) {
  read <- read_events(columns$response, event_value, what = "a response")
  warn_of_dropping(columns$response, read$event, "a response")
  count <- paste0(
    format_count(sum(read$event), "response"), " in ",
    format_count(length(read$event), "patient"), "."
  )
  list(responses = read$event, reading = c(count, read$reading))
}

one_rate_heading <- function(p0) {
  paste0("Test (one-sided, for a rate above ", format_number(p0), ")")
}
