# The xenograft experiment, in words.

pdx_words <- function() {
  new_words(
    pdx_design_text, pdx_assumption_text, pdx_test_text,
    hypotheses = function(row) {
      hypotheses_text(
        row, "the two arms have the same times",
        paste("the times are longer on", named(row, "treatment"))
      )
    },
    size = pdx_size_text, notes = pdx_notes,
    tabled = pdx_report_columns,
    outputs = c(n = "mice in all", mean_censored = "share of the mice censored")
  )
}

pdx_count_mice <- function(count) {
  format_count(count, "mouse", "mice")
}

pdx_design_text <- function(row) {
  paste0(
    "The experiment implants each patient-derived tumour line in equal numbers of mice on ",
    named(row, "treatment"), " and on ", named(row, "control"), ", and compares ",
    named(row, "endpoint", "their times to the endpoint"), "."
  )
}

pdx_assumption_text <- function(row) {
  number <- function(name) format_number(row[[name]], 4)
  medians <- paste(
    "in a typical line, a median of", number("median_control"), "on", named(row, "control"),
    "and", number("median_treatment"), "on", named(row, "treatment")
  )
  model <- if (row$outcome == "weibull") {
    c(
      paste("Weibull times of shape", number("shape")),
      paste0(medians, " (hazard ratio ", number("hr"), ")"),
      paste("normal line effects on the log hazard, with variance", number("tau2"))
    )
  } else {
    c(
      paste("log-normal times, whose logarithm has variance", number("sigma2"), "within a line"),
      medians,
      paste0(
        "normal line effects on the log time, with variance ", number("tau2"),
        " (intraclass correlation ", number("icc"), ")"
      )
    )
  }
  censoring <- if (is.finite(row$follow_up)) paste("censoring at time", number("follow_up"))
  c(model, "the same treatment effect in every line", censoring %||% "no censoring")
}

pdx_test_text <- function(row) {
  paste0(
    pdx_tests[[row$test]], cited(row, "li2025"), ", ", level_text(row, "treated mice doing better")
  )
}

pdx_size_text <- function(row) {
  paste0(
    format_count(row$lines, "line"), " and ", pdx_count_mice(row$animals),
    " in each arm of each line (", pdx_count_mice(row$n), " in all)"
  )
}

pdx_size_statement <- function(result) {
  row <- result$rows
  c(
    paste0(
      "With ", format_count(row$lines, "line"), ", a power of ", format_percent(row$target_power),
      " requires ", pdx_count_mice(row$animals), " in each arm of each line, a total of ",
      pdx_count_mice(row$n), "."
    ),
    paste0("At the required size the power is ", reached_text(result), ".")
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
  if (!is.null(result$solved)) {
    paste(c(
      if (nrow(result$rows) > 1) "A pair is minimal unless fewer lines need no more animals.",
      "More lines generalise better: the power assumes that all lines respond alike, so prefer",
      "more lines to more mice in each."
    ), collapse = " ")
  }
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
