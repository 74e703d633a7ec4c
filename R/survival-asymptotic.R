# The asymptotic method: a test's mean and variance from the expected numbers at risk.

# The rows of one `design` (or NULL), as its bindings take them. The log-rank test stands in for
# the tests that only a simulation can run, to time their looks and to start their searches.
asymptotic_inputs <- function(rows, design) {
  tests <- replace(rows$test, needs_simulation(rows$test), "logrank")
  looks <- if (!is.null(design)) {
    list(
      look_timing = design$timing, look_z = design$z, look_z_futility = design$z_futility,
      look_level_spent = design$alpha_spent / design$sides
    )
  }
  ruled <- has_event_rule(rows)
  if (any(ruled)) {
    rows$target_duration[ruled] <- with_timeline(rows[ruled, , drop = FALSE])$duration
  }
  rows$target_events <- constant_numbers(rows$target_events)
  if (!is.null(rows[["n"]])) {
    rows$target_events <- expected_count(rows$target_events, rows$n)
  }
  settings <- c(
    "alpha", "sides", "better", "follow_up", "target_events", "target_duration", "target_power"
  )
  c(
    model_columns(rows), survival_test_columns(tests), list(margin = null_hr(rows)),
    rows[intersect(settings, names(rows))],
    lapply(looks, function(values) rep(list(as.double(values)), nrow(rows)))
  )
}

# Each row's `note` if its test is undefined, and a vector over its looks for each other name.
asymptotic_looks <- function(rows, design) {
  bind_tallies(in_batches(asymptotic_inputs(rows, design), rs_survival_asymptotic))
}

asymptotic_chance <- function(rows, looks) {
  pmin(vapply(looks$benefit, sum, 0) + tests_harm(rows) * vapply(looks$harm, sum, 0), 1)
}

asymptotic_benefit <- function(rows) {
  by_trial_design(rows, function(rows, design) {
    list(chance = vapply(asymptotic_looks(rows, design)$benefit, sum, 0))
  })$chance
}

# The value on which each row's Cox estimate centres at its `duration`.
average_hr <- function(rows, duration) {
  average <- constant_hr(rows)
  changing <- is.na(average)
  if (any(changing)) {
    part <- if (all(changing)) rows else rows[changing, , drop = FALSE]
    columns <- c(model_columns(part), list(duration = duration[changing]))
    average[changing] <- unlist(in_batches(columns, rs_survival_average_hr, 256))
  }
  average
}

# The power, the final events and month, and the columns of any looks. As with a formula, a size
# reports the events that are `needed`, not those of its rounded arms.
asymptotic_columns <- function(rows) {
  by_trial_design(rows, function(rows, design) {
    looks <- asymptotic_looks(rows, design)
    refuse_undefined_test(rows, looks$note)
    last <- function(name) vapply(looks[[name]], utils::tail, 0, 1)
    has_rule <- any(has_event_rule(rows))
    counted <- if (has_rule) final_events(with_timeline(rows)) else awaited_events(rows)
    rows$events <- ifelse(is.na(rows$target_events), last("events"), counted)
    rows$events <- ifelse(is.na(rows$needed), rows$events, rows$needed)
    rows$duration <- last("time")
    rows$duration <- last_look_month(rows)
    columns <- c(list(power = asymptotic_chance(rows, looks)), rows[c("events", "duration")])
    if (is.null(design)) {
      return(columns)
    }
    at <- function(name) matrix(unlist(looks[[name]]), nrow(design))
    counts <- rep(tests_harm(rows), each = nrow(design))
    futility <- at("futility") + (1 - counts) * at("harm")
    futility[nrow(design), ] <- 0
    months <- pmin(at("time"), rep(rows$duration, each = nrow(design)))
    progress <- list(n = at("n"), events = design$timing %o% rows$events, time = months)
    stops <- list(benefit = at("benefit"), harm = counts * at("harm"), futility = futility)
    side <- side_of_effect(rows, round(last("drift"), 9), tests_harm(rows))
    bounds <- bound_hr_columns(rows, design, progress$events)
    columns <- c(columns, look_columns(design, stops, side, progress, z = at("z")))
    replace(columns, names(bounds), bounds)
  })
}

refuse_undefined_test <- function(rows, notes) {
  rows$note <- notes
  refuse_rows(
    rows, nzchar(notes),
    function(row) paste0("`test = ", quoted(row$test), "` is undefined here: ", row$note, "."),
    "Choose an earlier month for the test, or make every analysis later.", "test"
  )
}

# The unrounded total at which each row has its target power, or NA.
asymptotic_size <- function(rows) {
  rows <- towards_assumed_effect(rows)
  rows$target_events <- NA_real_
  sizes <- by_design(rows, function(rows, design) {
    list(n = bind_tallies(in_batches(asymptotic_inputs(rows, design), rs_survival_size, 4))$n)
  })$n
  sizes_with_futility_hr(rows, sizes, asymptotic_benefit)
}

# Where the hazard ratio changes, the side depends on the test and on how long the trial lasts.
survival_assumed_side <- function(rows) {
  effect <- -benefit_sign(rows) * log(constant_numbers(rows$hr))
  changing <- which(tests_harm(rows) & is.na(effect))
  if (length(changing) > 0) {
    effect[changing] <- expected_final_z(rows[changing, , drop = FALSE])
  }
  side_of_effect(rows, round(effect, 9), tests_harm(rows))
}

# That of MaxCombo is the one of its four weights that lies farthest from 0.
expected_final_z <- function(rows) {
  with_test <- function(tests) {
    drifts <- asymptotic_looks(replace(rows, "test", list(tests)), NULL)$drift
    vapply(drifts, function(drift) c(drift, 0)[1], 0)
  }
  z <- with_test(rows$test)
  combined <- rows$test == "maxcombo"
  for (weight in if (any(combined)) c("fh(0,1)", "fh(1,0)", "fh(1,1)")) {
    other <- with_test(replace(rows$test, combined, weight))
    z <- ifelse(abs(other) > abs(z), other, z)
  }
  z
}
