# The hazard ratio that a survival trial detects.

more_events_remedy <- "Raise `n`, `follow_up` or `events`, or lower `power`."

survival_effects <- function(study, verb, rows) {
  # A count that the null hypothesis cannot reach leaves no type I error to hold.
  check_events_reached(move_hr(rows, 0))
  distance <- by_part(rows, survival_engines(rows), function(rows, engine) {
    list(distance = approximate_effect(rows, engine))
  })$distance
  refuse_undetectable(rows, distance, "hr", more_events_remedy)
  rows <- move_hr(rows, distance)
  check_events_reached(rows)
  simulated <- is_simulated(rows)
  found <- NULL
  if (any(simulated)) {
    found <- solve_rows(study$job, verb, rows[simulated, ])
    rows$hr[simulated] <- found$hr
    check_events_reached(rows)
  }
  first <- c("hr", "hr_low", "hr_high", "power_confirmed")
  with_outputs(rows, survival_outputs(rows, approximate_columns(rows), found, first))
}

# The least distance of the log hazard ratio from the null hypothesis that has the target power.
approximate_effect <- function(rows, engine) {
  is_general <- engine == "asymptotic" | has_futility_hr(rows$sequential) |
    (has_event_rule(rows) & !is.na(rows$sequential))
  by_part(rows, is_general, function(rows, is_general) {
    over_time <- function(rows) survival_formula(with_timeline(rows))
    list(distance = if (is_general) {
      effect_by_power(rows, engine)
    } else if (engine == "events") {
      normal_effect(as_all_events(rows), survival_formula, move_hr, max_hr_distance)
    } else {
      normal_effect(rows, over_time, move_hr, max_hr_distance)
    })
  })$distance
}

# For rows in which no one drift gives the power, since their means or bounds move with the effect.
effect_by_power <- function(rows, engine) {
  if (engine == "asymptotic") {
    by_trial_design(move_hr(rows, 0), function(rows, design) {
      refuse_undefined_test(rows, asymptotic_looks(rows, design)$note)
    })
  }
  benefit <- if (engine == "asymptotic") asymptotic_benefit else benefit_chance
  least_effect(function(at) benefit(move_hr(rows, at)) >= rows$target_power, max_hr_distance(rows))
}

# A search for a detectable hazard ratio runs from the margin to a ratio of 1,000 to 1.
max_hr_distance <- function(rows) {
  log(1000 * rows$margin)
}

move_hr <- function(rows, distance) {
  rows$hr <- hr_of_effect(rows, distance)
  rows
}

# The scale is the distance of the log hazard ratio from the null hypothesis.
survival_hr_variable <- function(row) {
  scale <- function(hr) effect_of_hr(row, hr)
  new_search_variable(
    "hr",
    value = function(at) hr_of_effect(row, at), scale = scale,
    range = c(1e-6, max_hr_distance(row)), start = scale(row$hr), limit = more_events_remedy
  )
}
