# The xenograft experiment, in words.

pdx_words <- function() {
  new_words(
    pdx_design_text, pdx_assumption_text,
    size = pdx_size_text, pilot = pdx_pilot_text, study_noun = c("experiment", "experiments"),
    cautions = function(result) {
      rows <- result$rows
      shows_harm <- rows$median_treatment < rows$median_control & rows$sides == 2
      c(harm_sentence(shows_harm), pdx_censoring_caution(rows))
    },
    test = function(row) {
      paste0(pdx_tests[[row$test]], ", ", level_text(row, "treated mice doing better"))
    },
    notes = pdx_notes,
    tabled = pdx_report_columns,
    outputs = c(n = "mice in all", mean_censored = "share of the mice censored")
  )
}

pdx_count_mice <- function(count) {
  format_count(count, "mouse", "mice")
}

pdx_time_text <- function(time, row) {
  format_count(time, if (is_given(row, "time_unit")) sub("s$", "", row$time_unit) else "time unit")
}

pdx_design_text <- function(row, wording) {
  c(
    paste0(
      "Each patient-derived tumour line will be implanted in equal numbers of mice on ",
      named(wording, "treatment"), " and on ", named(wording, "control"),
      ". Mice will be followed ",
      if (is.finite(row$follow_up)) {
        paste("for at most", pdx_time_text(row$follow_up, row))
      } else {
        "until they reach the endpoint"
      },
      "."
    ),
    paste0(
      opening(named(wording, "endpoint", "the time to the endpoint")), " will be compared by the ",
      test_clause(pdx_tests[[row$test]], row, "li2025"), "."
    )
  )
}

# The effect and the variance between lines each have two forms. The one that was given is stated.
pdx_assumption_text <- function(row, wording) {
  implied <- names(pdx_implied(row))
  median <- function(time, arm) paste(pdx_time_text(time, row), "on", named(wording, arm))
  effect <- if ("hr" %in% implied) {
    paste(" and", median(row$median_treatment, "treatment"))
  } else {
    treated <- median(signif(row$median_treatment, 3), "treatment")
    paste0(", and a hazard ratio of ", format_ratio(row$hr), " (a median of ", treated, ")")
  }
  is_weibull <- row$outcome == "weibull"
  times <- if (is_weibull) paste("Weibull times of shape", format_stated(row$shape))
  between <- paste(format_stated(row$tau2), "between lines")
  c(
    we_assume(times %||% "log-normal times", "the same treatment effect in every line"),
    paste0("A typical line has a median of ", median(row$median_control, "control"), effect, "."),
    if (is_weibull) {
      paste0("The log hazard has a variance of ", between, ".")
    } else {
      icc <- paste("an intraclass correlation of", format_stated(row$icc))
      paste0(
        "Log time has a variance of ", format_stated(row$sigma2), " within a line, and ",
        if ("icc" %in% implied) paste("of", between) else icc, "."
      )
    }
  )
}

pdx_pilot_text <- function(row, wording) {
  censored <- row$pilot_n - row$pilot_events
  paste0(
    "a pilot of ", pdx_count_mice(row$pilot_n),
    if (censored > 0) paste0(" (", format_number(censored), " censored)"),
    if (is_given(row, "pilot_lines")) paste(" in", format_count(row$pilot_lines, "line"))
  )
}

# A pilot does not supply `follow_up`, so its censoring would otherwise go unnoticed.
pdx_censoring_caution <- function(rows) {
  censored <- numeric_column(rows, "pilot_n") > numeric_column(rows, "pilot_events")
  if (any(censored & !is.finite(rows$follow_up), na.rm = TRUE)) {
    paste(
      "Unlike the pilot, this experiment censors no mouse. If its follow-up is limited too, the",
      "power will be lower."
    )
  }
}

pdx_size_text <- function(row, wording = NULL) {
  paste0(
    "a total of ", pdx_count_mice(row$n), " (", format_count(row$lines, "line"), ", with ",
    pdx_count_mice(row$animals), " in each arm of each line)"
  )
}

pdx_lines <- function(result, varying) {
  default_finding_lines(result, varying, pdx_finding_columns(result))
}

pdx_finding_columns <- function(result) {
  rows <- result$rows
  columns <- default_finding_columns(result)
  c(
    append(columns, list(n = format_number(rows$n)), after = match("power", names(columns)) - 1),
    if (!is.null(result$solved) && nrow(rows) > 1) {
      list(minimal = ifelse(rows$minimal, "yes", "no"))
    }
  )
}

pdx_notes <- function(result) {
  c(
    if (!is.null(result$solved)) {
      paste(c(
        if (nrow(result$rows) > 1) "A pair is minimal unless fewer lines need no more animals.",
        "More lines generalise better: the power assumes that all lines respond alike, so prefer",
        "more lines to more mice in each."
      ), collapse = " ")
    },
    if (!any(is_given(result$rows, "time_unit"))) {
      "Give `time_unit`, such as \"days\", for the protocol text to name the unit of the times."
    }
  )
}

# What an analysis fitted, and why an estimate is missing or has no interval.
pdx_fit_text <- function(test, fit, lines) {
  estimate <- function(term) fit$estimate[fit$term == term]
  paste(c(
    paste0(
      "This is the ", pdx_tests[[test]],
      if (is.finite(fit$df)) {
        paste0(", on ", format_count(fit$df, "degree"), " of freedom")
      },
      "."
    ),
    if (lines == 1) "One line says nothing of the variance between lines.",
    if (isTRUE(estimate("tau2") == 0)) "It holds tau2 on its boundary, at 0.",
    if (anyNA(estimate("median_control"))) "A line without events leaves no typical line."
  ), collapse = " ")
}
