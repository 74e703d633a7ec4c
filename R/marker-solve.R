# The answers of a marker study: a power, or a search for the cohort, the subcohort or the effect.

marker_powers <- function(study, verb, rows) {
  with_true_values(compute_power(study, verb, rows))
}

with_true_values <- function(rows) {
  warn_of_gain_coverage(rows)
  if (any(is_measure(rows))) {
    rows$true_value <- marker_true_values(rows)
  }
  rows
}

# The column `verb` is what tells a job that the pilot is uncertain.
marker_assurances <- function(study, verb, rows) {
  outputs <- simulate_power(study$job, with_outputs(rows, list(verb = verb$name)))
  with_outputs(rows, outputs[names(outputs) != "coverage"])
}

check_marker_size <- function(rows) {
  rows <- each_criterion(rows)
  refuse_rows(
    rows, is_test(rows) & rowSums(marker_pathways(rows) != 0) == 0,
    function(row) paste(ticked(marker_effect(row)), "is 1, so no size reaches the target."),
    "Assume an effect.", "hr"
  )
  goals <- rows[has_goal(rows), , drop = FALSE]
  goals$true_value <- marker_true_values(goals)
  refuse_rows(
    goals, goals$true_value <= goals$goal,
    function(row) {
      paste0(
        "The ", measure_name(row$test), " is truly ", format_figure(row$true_value),
        ", so no size shows that it is above the `goal` of ", format_number(row$goal), "."
      )
    }, "Set a lower goal.", "goal"
  )
  warn_of_confounding(rows)
}

marker_effects <- function(study, verb, rows) {
  check_search_start(study, rows)
  compute_solution(study, verb, rows)
}

# A test that something else moves may reach the target with no effect of the marker at all.
check_search_start <- function(study, rows) {
  effect <- marker_effect(rows)[1]
  rows[[effect]] <- 1
  rows <- rows[rowSums(marker_pathways(rows) != 0) > 0 | resamples(rows), , drop = FALSE]
  if (nrow(rows) == 0) {
    return(invisible())
  }
  rows$power <- directional_power(simulate_power(study$job, rows))
  refuse_rows(
    rows, rows$power >= rows$target_power,
    function(row) {
      paste0(
        "At ", ticked(effect), " = 1 the power is already ", format_fixed(row$power),
        ", so there is no least effect to find."
      )
    },
    function(row) {
      if (is_confounded(row)) {
        "Through its `correlation`, the test sees the clinical score. Use `test = \"cox\"`."
      } else if (resamples(row)) {
        "A ratio of 1 leaves some of the pilot's effect. Try several ratios in power_marker()."
      } else {
        "The test also sees `hr_death` or `hr_interaction`. Set them to 1, or use `test = \"cox\"`."
      }
    }, "test"
  )
}

marker_sizes <- function(study, verb, rows) {
  if (is_given(rows, "n_cohort")[1]) {
    rows$subcohort <- 1
    check_whole_cohort(study, rows)
  }
  with_true_values(compute_solution(study, verb, rows))
}

# No subcohort does better than assaying everyone.
check_whole_cohort <- function(study, rows) {
  rows$power <- directional_power(simulate_power(study$job, rows))
  refuse_rows(
    rows, rows$power < rows$target_power,
    function(row) {
      paste0(
        "Assaying all ", format_count(row$n, "patient"), " gives a power of only ",
        format_fixed(row$power), ", so no subcohort reaches ", format_number(row$target_power), "."
      )
    },
    "Raise `n`, or lower `power`.", "n"
  )
}

marker_size_variable <- function(row) {
  if (is_given(row, "n_cohort")) {
    return(subcohort_variable(row))
  }
  pathways <- marker_pathways(row)
  limit <- if (!is_test(row)) {
    if (has_goal(row)) "Set a lower `goal`." else "Allow a larger `width`, or ask for less."
  } else if (any(pathways > 0) && any(pathways < 0)) {
    "The assumed effects pull this test in opposite directions, and may cancel or reverse it."
  } else {
    "Assume a larger effect."
  }
  new_size_variable(min = ceiling(2 / row$subcohort), start = 60 / row$recur_rate, limit = limit)
}

# The scale is the square root of the subcohort's size.
subcohort_variable <- function(row) {
  variable <- new_size_variable(
    max = row$n, start = min(2 * row$n * row$recur_rate, row$n / 2), column = "subcohort",
    limit = "Raise `n`, or lower `power`."
  )
  variable$value <- function(at) round(at^2) / row$n
  variable$scale <- function(share) sqrt(share * row$n)
  variable
}

# The scale is the log ratio, towards a higher risk or a greater gain of the high patients.
marker_effect_variable <- function(row) {
  sign <- if (is_interaction(row)) -1 else 1
  new_search_variable(
    marker_effect(row),
    value = function(at) exp(sign * at), scale = function(ratio) sign * log(ratio),
    range = c(1e-6, log(if (row$continuous) 50 else 1000)), start = 0.25,
    limit = paste(c("Raise `n`, or lower `power`.", marker_remedy(row)), collapse = " ")
  )
}
