# The single-arm trial against historical controls, in words.

has_cohort <- function(rows) {
  is.finite(rows$n_historical)
}

historical_words <- function() {
  new_words(
    historical_design_text, historical_assumption_text, study_noun = trial_noun,
    effect = function(row, wording = NULL) "a hazard ratio",
    test = function(row) {
      paste0(historical_test_name(row), ", one-sided at alpha ", format_number(row$alpha))
    },
    cautions = function(result) pilot_curve_text(ignored_pilot_n(result$rows)),
    notes = function(result) {
      pilot_n <- ignored_pilot_n(result$rows)
      if (!is.na(pilot_n)) {
        pilot_curve_remedy(pilot_n)
      } else if (!any(has_cohort(result$rows))) {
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

# The size of the smallest pilot whose curve a row takes as known, or NA.
ignored_pilot_n <- function(rows) {
  sort(structured_setting(rows$curve_control, "pilot_n")[!has_cohort(rows)])[1]
}

pilot_curve_text <- function(pilot_n) {
  if (!is.na(pilot_n)) {
    paste0(
      "The historical curve was estimated from ", format_count(pilot_n, "patient"), ", but the ",
      "test takes it as known. Its error makes the true type I error higher than stated."
    )
  }
}

pilot_curve_remedy <- function(pilot_n) {
  paste0("To allow for the curve's error, give `n_historical = ", spell_values(pilot_n), "`.")
}

is_widened <- function(row) {
  has_cohort(row) && row$adjust
}

historical_test_name <- function(row) {
  paste0(
    "one-sample log-rank test",
    if (is_widened(row)) " widened for the error of the historical curve"
  )
}

historical_design_text <- function(row, wording) {
  sources <- c("finkelstein2003", if (is_widened(row)) "danzer2022")
  c(
    paste0(
      "In this single-arm trial, all patients will receive ",
      named(wording, "treatment", "the treatment"), "."
    ),
    paste0(
      opening(time_endpoint(wording)), " will be compared with that of historical controls",
      sprintf(" (%s)", named(wording, "control", NULL)), " by the ",
      test_clause(historical_test_name(row), row, sources, sides = 1), "."
    )
  )
}

historical_assumption_text <- function(row, wording) {
  source <- if (has_cohort(row)) {
    paste("comes from", format_count(row$n_historical, "patient"), "who were followed alike")
  } else {
    "is taken as known without error"
  }
  c(
    model_assumption_text(row, wording, "in historical controls"),
    paste0(
      "The historical curve ", source, ", and is assumed to describe how today's patients would ",
      "otherwise fare."
    )
  )
}

historical_finding_text <- function(result) {
  row <- result$rows
  paste(
    answer_statement(result, enrolment_aside(row)), dated_analysis_sentence(row, row$mean_events)
  )
}
