# Simulated survival trials, to and from the replicate runner.

survival_job <- function() {
  new_job(
    rs_survival_job, survival_measures,
    plan = function(rows) survival_trials(survival_trial_rows(rows)),
    assumed_side = survival_assumed_side, waits_for_events = TRUE,
    may_end_short = survival_may_end_short,
    cost = function(rows) survival_cost(survival_trial_rows(rows))
  )
}

# A question of events alone is simulated as a trial that stops when half have had an event.
survival_trial_rows <- function(rows) {
  alone <- is.na(rows$n)
  if (any(alone)) {
    rows$target_events[alone] <- rows$events[alone]
    rows$n[alone] <- 2 * rows$events[alone]
    rows[alone, c("median_control", "accrual")] <- list(12, 0)
  }
  rows
}

# Drawing the patients is slower with a curve, strata, a delay or a limit to the follow-up. Each
# look makes its own table.
survival_cost <- function(rows) {
  weighted <- !rows$test %in% c("logrank", "unstratified")
  has_curve <- is_given(rows, "curve_control") | is_given(rows, "curve_treatment")
  looks <- unlist(by_text(rows$sequential, function(design) length(design$timing)))
  has_steps <- is_given(rows, "strata") | is_given(rows, "max_follow_up") | rows$delay > 0
  drawing <- ifelse(has_curve, 0.06, ifelse(has_steps, 0.015, 0.007))
  0.2 + rows$n * (drawing + (0.01 + 0.016 * weighted) * pmax(looks, 1, na.rm = TRUE))
}

# The rows as Rust takes them, with their arms and looks.
survival_trials <- function(rows) {
  rows <- with_timeline(rows)
  looks <- by_trial_design(rows, adapt = planned_design, function(rows, design) {
    columns <- if (is.null(design)) {
      list(look_events = awaited_events(rows), look_z = critical_z(rows), look_z_futility = NA)
    } else {
      list(
        look_events = round_up(design$timing %o% planned_events(rows)),
        look_z = test_bounds(rows, design), look_z_futility = design$z_futility
      )
    }
    lapply(columns, function(x) column_vectors(matrix(x, max(nrow(design), 1), nrow(rows))))
  })
  kept <- intersect(c("duration", "sides", "better", "seed", "replicate"), names(rows))
  list2DF(c(
    model_columns(rows), evaluable_arms(rows), looks, rows[kept], survival_test_columns(rows$test),
    list(margin = null_hr(rows), binding = has_binding_futility(rows$sequential)),
    if (any(has_event_rule(rows))) event_rule_columns(rows)
  ))
}

event_rule_columns <- function(rows) {
  latest <- rule_setting(rows, "max_month")
  list(
    min_follow_up = rule_setting(rows, "min_follow_up"),
    max_month = replace(latest, is.na(latest), Inf), level = rows$alpha / rows$sides
  )
}

# The efficacy bounds, with a column for each row. A test other than the log-rank gains its
# information at its own pace, so its bounds are computed again.
test_bounds <- function(rows, design) {
  bounds <- matrix(design$z, nrow(design), nrow(rows))
  own <- which(!rows$test %in% c("logrank", "unstratified"))
  if (length(own) > 0) {
    found <- asymptotic_looks(rows[own, , drop = FALSE], design)$z
    bounds[, own[lengths(found) > 0]] <- as.double(unlist(found))
  }
  bounds
}

survival_measures <- function(means) {
  overall <- as.data.frame(means[, c("n", "events", "duration"), drop = FALSE])
  names(overall) <- c("expected_n", "mean_events", "mean_duration")
  c(overall, stopping_measures(means))
}
