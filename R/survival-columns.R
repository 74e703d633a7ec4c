# The result columns of each verb, for a grid that may mix formulas and simulation.

survival_columns <- c(
  "n_control", "n_treatment", "events", "duration", "power", "power_se", "power_low", "power_high",
  "failed", "failed_because", "mean_events", "mean_duration", "short_of_events", "expected_n",
  "expected_events", "expected_duration", "look_n", "look_events", "look_time", "look_z",
  "look_z_futility", "look_efficacy", "look_futility"
)

# What computes each row's calendar and approximate power: "events", "formula" or "asymptotic".
survival_engines <- function(rows) {
  engines <- replace(rep("asymptotic", nrow(rows)), has_formula(rows), "formula")
  replace(engines, is_events_alone(rows), "events")
}

survival_power <- function(rows) {
  simulated <- is_simulated(rows)
  approximate <- approximate_columns(rows)
  found <- if (any(simulated)) simulate_power(survival_job(), rows[simulated, ])
  survival_outputs(rows, approximate, found)
}

# `needed` has the unrounded events of the rows that a formula sized.
approximate_columns <- function(rows, needed = NA) {
  rows$needed <- needed
  rows$n <- rows[["n"]] %||% NA_real_
  columns <- by_part(rows, survival_engines(rows), function(rows, engine) {
    switch(engine,
      events = events_alone_columns(rows), formula = survival_formula_columns(rows),
      asymptotic = asymptotic_columns(rows)
    )
  })
  implied <- list(accrual = accrual_months(rows), hr_average = average_hr(rows, columns$duration))
  c(split_arms(rows$n, rows$ratio, rows$dropout), implied, columns)
}

# The approximate `columns`, with what was `found` for the simulated rows written over them.
# `first` names the columns that come before the usual ones.
survival_outputs <- function(rows, columns, found, first = NULL) {
  columns <- c(rows[intersect(first, names(rows))], columns)
  columns$failed_because <- rep(NA_character_, nrow(rows))
  if (!is.null(found)) {
    simulated <- which(is_simulated(rows))
    sequential <- !is.na(rows$sequential[simulated])
    found <- with_opposite_looks(found)
    found[c("expected_events", "expected_duration")] <- found[c("mean_events", "mean_duration")]
    of_looks <- grepl("^(look|expected)_", names(found))
    columns <- overlay(columns, simulated, found[!of_looks], nrow(rows))
    columns <- overlay(columns, simulated[sequential], found[sequential, of_looks], nrow(rows))
  }
  names <- c(
    "accrual", "follow_up", first, survival_columns, "look_hr", "look_hr_futility", "hr_average"
  )
  two_arm_result_columns(with_calendar_columns(rows, columns), names)
}

# Each row's chance of showing benefit by its formula, which is 0 where its test is undefined.
benefit_chance <- function(rows) {
  by_part(rows, survival_engines(rows), function(rows, engine) {
    list(chance = switch(engine,
      events = formula_benefit(as_all_events(rows)), formula = formula_benefit(with_timeline(rows)),
      asymptotic = asymptotic_benefit(rows)
    ))
  })$chance
}
