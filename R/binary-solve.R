# The result columns of each verb, for a grid that may mix formulas, enumeration and simulation.

binary_columns <- c(
  "n_control", "n_treatment", "power", "type1", "half_width", "expected_n", "look_n",
  "look_z", "look_z_futility", "look_efficacy", "look_futility"
)

binary_engines <- function(rows) {
  ifelse(is_enumerated(rows), ifelse(is_bayes(rows), "bayes", "enumeration"), "formula")
}

# `found` has what a search has simulated already.
binary_power <- function(rows, found = NULL) {
  columns <- by_part(rows, binary_engines(rows), function(rows, engine) {
    progress <- function(rows, timing) list(n = timing %o% rows$n)
    switch(engine,
      formula = normal_power(rows, binary_formula, progress),
      enumeration = list(power = enumerated_power(rows), type1 = enumerated_type1(rows)),
      bayes = bayes_columns(rows)
    )
  })
  simulated <- which(is_simulated(rows))
  if (length(simulated) > 0) {
    part <- rows[simulated, ]
    found <- found %||% simulate_power(binary_job(), part)
    own <- with_simulated(part, lapply(columns, `[`, simulated), found)
    columns <- overlay(columns, simulated, own, nrow(rows))
  }
  arms <- split_arms(rows$n, rows$ratio, rows$dropout)
  variance <- rate_variance(rows$p_control) / arms$n_control +
    rate_variance(rows$p_treatment) / arms$n_treatment
  columns$half_width <- stats::qnorm(0.975) * sqrt(variance / (1 - rows$dropout))
  two_arm_result_columns(c(arms, columns), union(binary_columns, names(columns)))
}

binary_sizes <- function(study, verb, rows) {
  sizes <- by_part(rows, is_enumerated(rows), function(rows, enumerated) {
    if (enumerated) enumerated_sizes(rows) else binary_formula_sizes(rows)
  })
  check_size(rows, sizes$n)
  rows <- with_outputs(rows, every_column(sizes, c("n", "n_exact", "n_stable")))
  rows$n_exact[is_simulated(rows)] <- NA
  binary_solution(study, verb, rows, "n")
}

binary_effects <- function(study, verb, rows) {
  distance <- by_part(rows, is_enumerated(rows), function(rows, enumerated) {
    passes <- function(at) enumerated_success(move_rate(rows, at)) >= rows$target_power
    list(distance = if (enumerated) {
      least_effect(passes, rate_room(rows))
    } else {
      normal_effect(rows, binary_formula, move_rate, rate_room)
    })
  })$distance
  refuse_undetectable(rows, distance, "p_treatment", "Raise `n`, or lower `power`.")
  binary_solution(study, verb, move_rate(rows, distance), "p_treatment")
}

# The simulated rows search on from the formula's answer in the column `solved`.
binary_solution <- function(study, verb, rows, solved) {
  simulated <- is_simulated(rows)
  found <- NULL
  if (any(simulated)) {
    found <- solve_rows(study$job, verb, rows[simulated, ])
    rows[[solved]][simulated] <- found[[solved]]
    found[[solved]] <- NULL
  }
  rows <- with_outputs(rows, binary_power(rows, found))
  check_bayes_solution(rows)
  rows
}
