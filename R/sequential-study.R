# Group sequential designs, described for the shared layer.

study_sequential <- function() {
  new_study(
    name = "sequential",
    title = "a group sequential design",
    parameters = sequential_parameters(),
    complete = complete_sequential,
    design_text = function(row) "The trial has a group sequential design.",
    assumption_text = function(row) {
      "normal test statistics with independent increments of information"
    },
    test_text = sequential_test_text,
    notes = sequential_notes,
    part = "look",
    needed = function(result) c(names(bound_decimals), names(design_outputs), "p_nominal", "power"),
    function_name = function(verb) "design_sequential",
    heading = function(verb) "Group sequential design",
    finding_lines = sequential_lines,
    finding_text = sequential_finding_text,
    finding_columns = function(result) bound_columns(result$rows),
    plot = sequential_plot
  )
}

max_looks <- 20

spending_names <- c(
  obrien_fleming = "Lan-DeMets O'Brien-Fleming",
  pocock = "Lan-DeMets Pocock",
  hsd = "Hwang-Shih-DeCani"
)

sequential_parameters <- function() {
  gamma <- function(meaning) number_parameter(meaning, -20, 10, closed = c(TRUE, TRUE))
  timing <- vector_parameter(new_parameter("information fractions of the looks", check_timing))
  list(
    timing = c(timing, column = "all_timing", unlisted = TRUE),
    alpha = new_parameter("type I error, in total over sides and looks", function(x, name) {
      check_numbers(check_probabilities(x, name), name, 1e-10, 0.5, closed = c(TRUE, TRUE))
    }),
    power = c(new_parameter("the power to reach", check_design_power), column = "target_power"),
    spending = choice_parameter("alpha spending function", names(spending_names)),
    gamma = gamma("parameter of the alpha spending"),
    futility_power = vector_parameter(
      probability_parameter("conditional power below which to stop", zero = TRUE)
    ),
    futility_spending = choice_parameter("beta spending function", names(spending_names)),
    futility_gamma = gamma("parameter of the beta spending")
  )
}

check_design_power <- function(x, name) {
  x <- check_probabilities(x, name)
  if (any(x > 0.9999)) {
    refuse_value(name, "at most 0.9999 with interim looks", x[x > 0.9999])
  }
  x
}

check_timing <- function(x, name) {
  remedy <- "Give each look's share of the final patients or events, as in c(0.5, 0.75, 1)."
  x <- check_numbers(x, name, 1e-9, 1 + 1e-8, closed = c(TRUE, TRUE), hint = function(bad) remedy)
  last <- length(x)
  if (last > max_looks) {
    problem <- paste0("`timing` has ", format_number(last), " looks, and the limit is ", max_looks)
    refuse(paste0(problem, "."), "Plan fewer looks.", name)
  }
  if (x[last] < 1 - 1e-8 || any(diff(x) <= 0)) {
    values <- toString(format_number(x))
    refuse(paste0("`timing` must be fractions that rise to 1, not ", values, "."), remedy, name)
  }
  if (any(x[-1] < 1.001 * x[-last])) {
    refuse(
      "`timing` has a look with under 0.1% more information than the one before.",
      "Drop one of the two.", name
    )
  }
  replace(x, last, 1)
}

complete_sequential <- function(rows) {
  rows <- complete_gamma(rows, "spending", "gamma")
  rows <- complete_gamma(rows, "futility_spending", "futility_gamma")
  by_trend <- !is_absent(rows$futility_power)
  interims <- lengths(rows$all_timing) - 1
  refuse_rows(
    rows, by_trend & !is.na(rows$futility_spending),
    "`futility_power` and `futility_spending` are two ways to set the same bounds.",
    "Give one of them.", "futility_power"
  )
  given <- lengths(rows$futility_power)
  refuse_rows(
    rows, by_trend & (interims == 0 | (given != 1 & given != interims)),
    function(row) {
      paste0(
        "`futility_power` has ", format_count(lengths(row$futility_power), "value"),
        ", but `timing` has ", format_count(lengths(row$all_timing) - 1, "interim look"), "."
      )
    },
    "Give a threshold for each look but the last, or one for them all.", "futility_power"
  )
  refuse_rows(
    rows, vapply(rows$futility_power, max, 0) >= rows$target_power,
    "`futility_power` is not below `power`, so it would stop trials that are on course for it.",
    "Lower `futility_power`. Thresholds from 0.1 to 0.3 are usual.", "futility_power"
  )
  rows
}

# Only "hsd" has a parameter. In a grid with other functions, it is left out of their rows.
complete_gamma <- function(rows, spending, gamma) {
  is_hsd <- rows[[spending]] %in% "hsd"
  refuse_rows(
    rows, is_hsd & is.na(rows[[gamma]]),
    paste0("`", spending, " = \"hsd\"` needs ", ticked(gamma), "."),
    "Use -4 for bounds like O'Brien and Fleming's, or 1 for bounds like Pocock's.", gamma
  )
  refuse_rows(
    rows, !any(is_hsd) & !is.na(rows[[gamma]]),
    paste0(ticked(gamma), " has no effect without `", spending, " = \"hsd\"`."),
    "Add that, or leave it out.", gamma
  )
  rows[[gamma]][!is_hsd] <- NA
  if (nrow(rows) > 1) rows[!duplicated(combination(rows, names(rows))), , drop = FALSE] else rows
}
