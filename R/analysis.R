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
#' * `$labels` has your names for the two groups. `$time_unit` is `"months"`, or
#'   `NA` where the times were taken as they are and may be in another unit.
#'   `$months_assumed` is `TRUE` where nothing showed the unit.
#'
#' Each function's page lists what it adds.
#'
#' @section Your data:
#' `data` is a data frame, or the path of a delimited text, Excel, SAS, Stata or
#' SPSS file of at most 1,000 MB. Nothing ambiguous is guessed in silence: you get
#' a message, or an error that names the column, its first offending rows and the
#' argument that settles it. [?analyses][analyses] lists what is read.
#'
#' @section What is read:
#' | Kind | Accepted |
#' |---|---|
#' | Text files | Commas, semicolons, tabs, bars or spaces. UTF-8, UTF-16 or Windows-1252. |
#' | Layout | A title, `#` comments, row names with no heading, and gzip. |
#' | Names | A column's name may differ in case and spaces. |
#' | Quotes | Doubled or after a backslash. A stray, unclosed or ditto mark is text. |
#' | Numbers | Numeric, labelled or text, with a decimal comma where that is plain. |
#' | Times | Also a `difftime`, a `Surv` column, or text such as `12.5+` for a censored time. |
#' | Dates | `Date`, `POSIXct`, ISO, `12JAN2021`, Excel's numbers, day/month or month/day. |
#' | Events | 0/1, `TRUE`/`FALSE`, 1/2 (2 is the event), yes/no, dead/alive, `1:DECEASED`. |
#' | Labels | Stray spaces, mixed case, either form of an accent, and unused levels. |
#' | Missing | `NA`, blanks, `N/A`, `#N/A`, `.`, `[Not Available]`. Such rows are dropped. |
#'
#' Text files need no other package. Excel files need readxl, and SAS, Stata and SPSS
#' files haven. Those two run in an R process of their own, which takes about a second, so
#' that a damaged file cannot crash your session. Of a workbook's sheets, the first that has
#' the columns is read, in either of Excel's date systems.
#'
#' A quoted cell may span lines, unless two of those lines are whole rows in themselves.
#' Likewise a line that starts with `#` is a comment unless it is a whole row.
#'
#' @section Formulas:
#' In place of column names, `time` may be a formula, such as
#' `Surv(days, status == 2) ~ arm + strata(site)`. It means what it means to
#' `survival::coxph()`, or is refused.
#'
#' * Interactions, `offset()`, `cluster()`, `frailty()` and penalised terms are refused. In
#'   [analyze_pdx()] alone, `strata()`, `cluster()` or `frailty()` names the tumour line.
#' * The first level of a factor status is censoring, and the second is the event. Further
#'   levels are competing deaths in [analyze_marker()], and elsewhere need `event_value`.
#' * `==`, `!=` and `%in%` compare text without regard to case or spaces, and know the value
#'   labels of SAS, Stata and SPSS columns, as in `status == "Dead"`.
#'
#' @section What is never guessed:
#' * **Units.** Times become months of 30.4375 days if you give `time_unit`, if
#'   they are dates or a `difftime`, or if ADaM's `AVALU` describes them. Other
#'   times are taken as they are, with a warning if they look like another unit.
#'   `AVALU` alone converts nothing in a call that gives `horizon` or `delay`,
#'   since those might be in either unit. Years cannot be told from months, so the
#'   print says when months were assumed.
#' * **The direction of the event.** A column named `CNSR` or `alive` flags
#'   censoring, and a message says so. `cens` and `censor` are used both ways, so
#'   they draw a warning. `censored` or `event_value` settles it.
#' * **Repeated patients.** Several `PARAMCD` values need `paramcd`. A repeat in a
#'   column that names the patient, such as `USUBJID`, `record_id` or `Patient ID`, draws a
#'   warning.
#' * **Dropped rows.** Each row is analysed, or counted in a message, or empty. There is a
#'   warning if dropping takes over a third of the rows, or leaves only one outcome. In a
#'   column that holds only `event_value` and blanks, as ADaM's `DTHFL` does, a blank is no
#'   event.
#' * **Dates that stand for an unknown one,** such as 1900-01-01 or any from 2099, are an error.
#' * **Labels that look alike,** such as "Lyon" and "Lyon.", draw a warning.
#' * **The direction of the groups.** High/low, treatment/control and 1/0 speak for
#'   themselves. For labels such as A and B, give `high` or `treatment`.
#' * **Codes for a missing number.** A labelled code such as 999 = "Unknown" is an
#'   error, unless the file declares it missing.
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
#'
#' # One trial, saved five ways
#' path <- function(name) system.file("extdata", name, package = "trialpower")
#' analyze_survival(path("clean.csv"), treatment = "Active")
#' adam <- analyze_survival(
#'   path("adtte.csv"), "AVAL", "CNSR", "TRTP", treatment = "Active", paramcd = "OS"
#' )
#' portal <- analyze_survival(
#'   path("portal.txt"), Surv(OS_MONTHS, OS_STATUS) ~ ARM, treatment = "Active"
#' )
#' french <- analyze_survival(
#'   path("spreadsheet.csv"), "Dur\u00e9e", arm = "Bras", treatment = "Trait\u00e9"
#' )
#' dated <- analyze_survival(
#'   path("dates.csv"), "last_seen", "alive", entry_date = "randomised", treatment = "Active"
#' )
#' @name analyses
NULL

#' The arguments of the reader, for other pages to inherit
#'
#' @param time_unit The unit of the times: `"days"`, `"weeks"`, `"months"` or
#'   `"years"`. They are converted to months.
#' @param entry_date The column of entry dates, where `time` holds dates.
#' @param censored A column that flags censoring, in place of `event`.
#' @param event_value The codes of the event. Every other code is no event.
#' @param paramcd The endpoint to take from stacked ADaM rows.
#' @param date_order `"dmy"` or `"mdy"`, for dates that do not show their order.
#' @param decimal_mark `"."` or `","`, for numbers that do not show their mark.
#' @name reader-arguments
#' @keywords internal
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
  lines <- analysis_view(x)$lines %||% function(x) {
    c(section("Data", wrap_text(x$reading)), finding_lines(x), x$text$closing)
  }
  writeLines(c(cli::style_bold(x$text$title), lines(x)))
  invisible(x)
}

finding_lines <- function(x) {
  c(
    section(strwrap(x$text$tests, print_width() + 1, exdent = 4), test_table_lines(x$tests)),
    section(
      paste0("Estimates (", format_percent(x$conf_level), " intervals)"),
      estimate_lines(x$estimates, x$text$meanings)
    )
  )
}

test_table_lines <- function(tests) {
  if (nrow(tests) == 0) {
    return(NULL)
  }
  noted <- tests[!is.na(tests$note), ]
  # A caveat on several defined tests is said once.
  if (nrow(noted) > 1 && !anyNA(noted$statistic) && all(noted$note == noted$note[1])) {
    noted <- list(test = format_list(noted$test), note = noted$note[1])
  }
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
