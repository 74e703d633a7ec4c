# The trial with responders and non-responders, in words.

responder_words <- function() {
  new_words(
    responder_design_text, responder_assumption_text, study_noun = trial_noun,
    expected = function(row, wording) about(row$mean_events, "event"),
    cautions = function(result) {
      shows_harm <- vapply(result$rows$hr, function(hr) all(hr >= 1) && any(hr > 1), NA)
      c(harm_sentence(shows_harm), enrolment_shortfall(result$rows))
    },
    test = function(row) {
      paste0(responder_test_name(row), ", two-sided at alpha ", format_number(row$alpha))
    },
    tabled = responder_report_columns,
    outputs = c(
      mean_enrolled = "patients who enter before the trial ends", mean_events = "events seen"
    )
  )
}

responder_design_text <- function(row, wording) {
  source <- if (row$test == "logrank") "mantel1966" else "xu2020"
  c(
    randomisation_sentence(row, wording),
    paste0(
      opening(time_endpoint(wording)), " will be compared ", format_count(row$duration, "month"),
      " after enrolment opens, by the ",
      test_clause(responder_test_name(row), row, source, sides = 2), "."
    ),
    if (row$test != "logrank") "The test takes the share of responders and the delay as known."
  )
}

responder_assumption_text <- function(row, wording) {
  shares <- row$responders[[1]]
  groups <- paste(format_ratio(row$hr[[1]]), "in", format_percent(shares))
  rest <- round(1 - sum(shares), 9)
  c(
    we_assume(
      paste(
        "exponential survival with a median of", format_count(row$median_control, "month"), "on",
        named(wording, "control")
      ),
      paste("that", format_count(row$enroll_rate, "patient enters", "patients enter"), "a month"),
      dropout_clause(row)
    ),
    paste0(
      "On ", named(wording, "treatment"), ", the hazard ratio",
      if (row$delay > 0) paste(" after a delay of", format_count(row$delay, "month")), " is ",
      format_list(groups), " of patients",
      if (rest > 0) paste(", with no effect in the other", format_percent(rest)), "."
    )
  )
}

responder_test_name <- function(row) {
  mixture <- "of a mixture of responders and non-responders"
  switch(row$test,
    logrank = "log-rank test",
    lrt = paste0(
      "likelihood ratio test ", mixture, ", on ",
      format_count(lengths(row$responders), "degree of freedom", "degrees of freedom")
    ),
    rerand = paste0(
      "re-randomisation test on the likelihood ratio ", mixture, ", from ",
      format_count(row$rerandomizations, "permutation")
    )
  )
}

# A sentence on the row that is furthest from enrolling its `n`, if that shows at one decimal.
enrolment_shortfall <- function(rows) {
  short <- rows$n - rows[["mean_enrolled"]]
  if (any(short >= 0.05, na.rm = TRUE)) {
    row <- rows[which.max(short), ]
    patients <- format_count(row$n, "patient")
    paste0(
      if (round(row$mean_enrolled) < row$n) {
        paste("On average only", format_number(round(row$mean_enrolled)), "of", patients, "enter")
      } else {
        paste("Sometimes fewer than", patients, "enter")
      },
      " before the trial ends",
      if (nrow(rows) > 1) paste0(" (row ", which.max(short), ", the furthest short)"), "."
    )
  }
}
