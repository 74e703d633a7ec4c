#' Analyses of a study's data
#'
#' Every `analyze_*()` function returns a list of class `trialpower_analysis`:
#'
#' * `$tests` has a row for each `test`, with its `statistic` and `p_value`. A
#'   test that is undefined on the data has `NA`, and a `note` that says why.
#' * `$estimates` has a row for each `term`, with its `estimate`, `std_error`,
#'   `conf_low` and `conf_high`.
#' * `$data` holds the rows that were analysed, as trialpower read them, and
#'   `$reading` says which label was taken as which.
#'
#' Each function's page lists what it adds.
#'
#' @section Your data:
#' `data` may be a data frame, tibble or data.table, as read by `read.csv()`,
#' `read.csv2()`, readr, readxl or haven.
#'
#' * **Column names** may differ from those you give in case or surrounding
#'   spaces.
#' * **Numbers** may be integer, double, factor, labelled or text. A decimal
#'   comma is read where it cannot be a thousands separator. A `difftime` is
#'   converted to months of 30.4375 days, with a message. A labelled code such as
#'   999 = "Unknown" is an error, unless the file declares it missing.
#' * **Events** may be 0/1, `TRUE`/`FALSE`, 1/2 (2 is the event, as in
#'   `survival::Surv()`), yes/no, event/censored or dead/alive, in any case.
#' * **Groups** may have stray spaces, mixed case and unused factor levels.
#'   Labels such as high/low, treatment/control or 1/0 speak for themselves.
#'   For others, such as A/B, you must say which is which.
#' * **Missing values** are `NA` and blanks. Rows that have one are dropped, with
#'   a message that counts them. Wholly empty rows are ignored.
#'
#' Anything else, such as a negative time or a third group, is an error that
#' names the column and its first offending rows.
#'
#' @param x An analysis.
#' @param component The table to return: `"estimates"`, `"tests"`, or another
#'   table of the analysis.
#' @param ... Must be empty.
#' @return `tidy()` returns a data frame. `print()` returns `x`, invisibly.
#' @examples
#' analysis <- analyze_gep(simulate_gep(seed = 1))
#' tidy(analysis)
#' tidy(analysis, "tests")
#' @name analyses
NULL

# `reading` has sentences on how the data were read. `tests_heading` gives the sidedness, and
# `meanings` what each term is. `closing` has further lines to print. `...` are the study
# type's own elements.
new_analysis <- function(title, data, reading, tests, tests_heading, estimates, meanings,
                         conf_level = 0.95, closing = NULL, ...) {
  structure(
    list(
      tests = tests, estimates = estimates, ..., data = data, reading = reading,
      conf_level = conf_level,
      text = list(title = title, tests = tests_heading, meanings = meanings, closing = closing)
    ),
    class = "trialpower_analysis"
  )
}

# An empty `note` means that there is nothing to say.
test_table <- function(test, statistic, p_value, note = "") {
  data.frame(test, statistic, p_value, note = ifelse(nzchar(note), note, NA_character_))
}

# One side means large z.
z_p_value <- function(z, sides) {
  sides * stats::pnorm(if (sides == 2) abs(z) else z, lower.tail = FALSE)
}

# Estimates with Wald intervals, on `df` degrees of freedom.
estimate_table <- function(term, estimate, std_error = NA_real_, conf_level = 0.95, df = Inf) {
  half_width <- stats::qt((1 + conf_level) / 2, df) * std_error
  data.frame(
    term, estimate, std_error, conf_low = estimate - half_width, conf_high = estimate + half_width,
    row.names = NULL
  )
}

#' @rdname analyses
#' @export
print.trialpower_analysis <- function(x, ...) {
  writeLines(c(
    cli::style_bold(x$text$title),
    section("Data", wrap_text(x$reading)),
    section(x$text$tests, test_table_lines(x$tests)),
    section(
      paste0("Estimates (", format_percent(x$conf_level), " intervals)"),
      estimate_lines(x$estimates, x$text$meanings)
    ),
    x$text$closing
  ))
  invisible(x)
}

test_table_lines <- function(tests) {
  if (nrow(tests) == 0) {
    return(NULL)
  }
  noted <- tests[!is.na(tests$note), ]
  c(
    table_lines(list(
      test = tests$test, statistic = format_fixed(tests$statistic),
      p_value = sprintf("%.3g", tests$p_value)
    )),
    wrap_text(sprintf("%s: %s.", noted$test, noted$note))
  )
}

estimate_lines <- function(estimates, meanings) {
  text <- function(x) {
    ifelse(x == 0 | abs(x) >= 0.01 | is.na(x), format_fixed(x), format_number(x, 3))
  }
  interval <- paste0("(", text(estimates$conf_low), " to ", text(estimates$conf_high), ")")
  interval[is.na(estimates$conf_low)] <- ""
  value <- format(text(estimates$estimate), justify = "right")
  glossary_lines(estimates$term, list(value, interval), meanings[estimates$term])
}
