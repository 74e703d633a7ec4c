# The true type I error and power of a result's rows.

# How each row is verified: see `new_verification()`.
verification_routes <- function(result) {
  verification <- result$study$verification
  routes <- if (is.null(verification)) "none" else verification$route(result$rows)
  routes_with_pilots(result$study, result$rows, rep_len(routes, nrow(result$rows)))
}

# Whether each row has a type I error. One that has none may still have its power checked.
has_null <- function(result) {
  route <- result$study$verification$route %||% function(rows) "none"
  rep_len(route(result$rows) != "none", nrow(result$rows))
}

# The same where a figure is wanted even for a test that is exact by construction.
measuring_routes <- function(result) {
  sub("construction", "simulation", verification_routes(result))
}

# The result with its rates under the null hypothesis and, in the rows that are `with_power`, under
# the assumed effect. `nsim` and `with_power` have a value for each row, or one for all.
add_true_rates <- function(result, routes, nsim, with_power) {
  rows <- result$rows
  chosen <- which(!routes %in% c("none", "construction"))
  if (length(chosen) == 0) {
    return(result)
  }
  nsim <- rep_len(nsim %||% verification_nsim(result$study, rows), nrow(rows))
  with_power <- rep_len(with_power, nrow(rows)) | has_other_basis(result)
  is_tested <- has_null(result)
  columns <- as.list(rows)
  for (members in split(chosen, routes[chosen])) {
    route <- routes[members[1]]
    trials <- verified_trials(result$study, rows[members, , drop = FALSE])
    basis <- basis_column(result$study, rows[members, , drop = FALSE])
    columns <- overlay(columns, members, basis, nrow(rows))
    tested <- members[is_tested[members]]
    if (length(tested) > 0) {
      errors <- null_rates(
        result$study, trials[is_tested[members], , drop = FALSE], route, nsim[tested],
        rows[["type1"]][tested], most = result$most_nulls %||% Inf
      )
      columns <- overlay(columns, tested, errors, nrow(rows))
    }
    assumed <- with_power[members] & !is.null(trials)
    if (any(assumed)) {
      members <- members[assumed]
      powers <- assumed_rates(
        result$study, rows[members, , drop = FALSE], trials[assumed, , drop = FALSE], route,
        nsim[members]
      )
      columns <- overlay(columns, members, powers, nrow(rows))
    }
  }
  result$rows <- list2DF(columns)
  result
}

# The trials that verification runs, or NULL for a study that only has its exact figures.
verified_trials <- function(study, rows) {
  if (!is.null(study$job)) {
    rows$seed <- ifelse(is_given(rows, "seed"), rows[["seed"]], verification_seed)
    plan_trials(study$job, as_verified(study, rows), decision_only = TRUE)
  }
}

# The tally of some trials. An enumeration counts as one replicate, whatever `nsim` is.
run_route <- function(study, trials, route, nsim, first = 0) {
  if (route == "simulation") {
    c(tally_rows(study$job$start, trials, nsim, first), list(nsim = nsim))
  } else {
    c(study$verification$enumerate(trials), list(nsim = rep(1, nrow(trials))))
  }
}

# The columns of `type1_error()`. A row whose route is "exact" keeps the error that it has `stated`.
# Each row is run under its first nulls, up to the `most`.
null_rates <- function(study, trials, route, nsim, stated, is_confirmed = TRUE, most = Inf) {
  if (is.null(trials)) {
    exact <- list(type1_nsim = NA_real_, type1_failed = NA_real_, type1_undefined = 0)
    return(c(verified_rate_columns("type1", stated, route), exact))
  }
  nulls <- study$verification$nulls(trials)
  if (most < max(tabulate(nulls$of_row))) {
    places <- stats::ave(nulls$of_row, nulls$of_row, FUN = seq_along)
    nulls <- chosen_nulls(nulls, which(places <= most))
  }
  tally <- run_route(study, nulls$trials, route, nsim[nulls$of_row])
  each <- if (study$verification$keeps_each_null) {
    errors <- unname(count_rejections(tally, nulls$error) / tally$nsim)
    list(type1_each = new_vectors(unname(split(errors, nulls$of_row))))
  }
  undefined <- as.vector(tapply(tally$failed / tally$nsim, nulls$of_row, max))
  if (anyDuplicated(nulls$of_row)) {
    # The largest of several estimates is biased upwards, so the worst null gets fresh replicates.
    first <- is_confirmed * nsim * (tabulate(nulls$of_row) > 1)
    nulls <- worst_nulls(nulls, count_rejections(tally, nulls$error))
    tally <- run_route(study, nulls$trials, route, nsim, first)
  }
  simulated <- function(x) if (route == "simulation") x else NA_real_
  if (route == "simulation") {
    warn_of_failures(tally$failed, nsim, tally$cause)
  }
  type1 <- count_rejections(tally, nulls$error) / tally$nsim
  directional <- count_sides(tally, trials[["assumed_side"]])$assumed / tally$nsim
  c(
    verified_rate_columns("type1", if (route == "exact") stated else type1, route, nsim),
    list(
      type1_nsim = simulated(nsim), type1_failed = simulated(tally$failed),
      type1_undefined = undefined, type1_failed_because = tally$cause
    ),
    if (!is.null(study$job$assumed_side)) {
      verified_rate_columns("type1_directional", directional, route, nsim)[-2]
    },
    if (!is.null(study$job$hypotheses) || !all(is.na(nulls$label))) list(type1_at = nulls$label),
    each
  )
}

# For each scenario, the one of its `nulls` that has the highest of these `errors`.
worst_nulls <- function(nulls, errors) {
  by_row <- split(seq_along(errors), nulls$of_row)
  worst <- unname(vapply(by_row, function(own) own[which.max(errors[own])], 0))
  c(chosen_nulls(nulls, worst), list(errors = errors[worst]))
}

chosen_nulls <- function(nulls, chosen) {
  new_nulls(
    nulls$trials[chosen, , drop = FALSE], nulls$of_row[chosen], lapply(nulls$error, `[`, chosen),
    nulls$label[chosen]
  )
}

# What the real test does under the assumed effect. An "exact" row has its power already.
assumed_rates <- function(study, rows, trials, route, nsim) {
  tally <- run_route(study, trials, route, nsim)
  power <- count_rejections(tally, success_rule(study$job, rows)) / tally$nsim
  c(
    if (route != "exact") actual_power_columns(power, route, nsim),
    side_and_shortage_columns(study$job, trials, tally, tally$nsim)
  )
}

actual_power_columns <- function(power, route, nsim) {
  c(
    verified_rate_columns("power_actual", power, route, nsim),
    list(power_actual_nsim = if (route == "simulation") nsim else NA_real_)
  )
}

# A rate with its standard error and interval, which have no width if it is exact.
verified_rate_columns <- function(name, rate, route, nsim) {
  if (route == "simulation") {
    return(share_columns(name, rate, nsim))
  }
  stats::setNames(list(rate, 0 * rate, rate, rate), paste0(name, share_suffixes))
}
