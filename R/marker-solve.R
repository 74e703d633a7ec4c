# The answers of a marker study: a power, or a search for the cohort, the subcohort or the effect.

marker_powers <- function(study, verb, rows) {
  with_true_values(compute_power(study, verb, rows))
}

with_true_values <- function(rows) {
  if (any(is_measure(rows))) {
    truths <- bind_tallies(in_batches(as.list(rows), rs_marker_true_values, 100))
    rows$true_value <- truths$true_value
  }
  rows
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
  limit <- if (is_measure(row)) {
    "Allow a larger `width`."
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
