# The single-arm trial against historical controls, in words.

has_cohort <- function(rows) {
  is.finite(rows$n_historical)
}

historical_words <- function() {
  new_words(
    function(row) {
      paste0(
        "The trial has a single arm", sprintf(" of %s", row[[".treatment"]]), ", and compares ",
        named(row, "endpoint", "the time to an event"), " with that of ",
        named(row, "control", "historical controls"), "."
      )
    },
    function(row) {
      c(
        model_assumption_text(row, named(row, "control", "historical control")),
        if (has_cohort(row)) {
          paste("a historical curve estimated from", format_count(row$n_historical, "patient"),
                "who were followed alike")
        } else {
          "a historical curve that is known without error"
        },
        "that today's patients would have fared like the historical ones"
      )
    },
    historical_test_text,
    hypotheses = function(row) {
      hypotheses_text(row, "the hazard equals the historical one", "it is lower")
    },
    effect = function(row) "a hazard ratio",
    notes = function(result) {
      if (!any(has_cohort(result$rows))) {
        "If the historical curve is an estimate, give `n_historical`: its error raises the level."
      }
    },
    outputs = c(
      duration = "months to the analysis", mean_events = "events seen",
      mean_expected = "events that the historical curve expects"
    ),
    tabled = historical_report_columns
  )
}

historical_test_text <- function(row) {
  paste0(
    "one-sample log-rank test", cited(row, "finkelstein2003"),
    if (has_cohort(row) && row$adjust) {
      paste0(", widened for the error of the historical curve", cited(row, "danzer2022"))
    },
    ", one-sided at alpha ", format_number(row$alpha)
  )
}

historical_calendar_text <- function(row) {
  paste0(
    "The analysis takes place at month ", format_number(round(row$duration, 1)), ", with ",
    about(row$mean_events, "event"), "."
  )
}
