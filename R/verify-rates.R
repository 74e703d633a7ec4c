# The true type I error and power of a result's rows, and what it costs to find them.

# The work that a print or a warning may spend, and that a document or a request to verify may.
# They are in the unit of a job's `cost`: microseconds of one thread.
quick_budget <- 1e6
report_budget <- 2e7
# What the latter may spend on further replicates, where a verdict is unclear.
settling_budget <- 6e6

# How each row is verified: see `new_verification()`.
verification_routes <- function(result) {
  verification <- result$study$verification
  rep_len(if (is.null(verification)) "none" else verification$route(result$rows), nrow(result$rows))
}

# The same where a figure is wanted even for a test that is exact by construction.
measuring_routes <- function(result) {
  sub("construction", "simulation", verification_routes(result))
}

add_true_rates <- function(result, routes, nsim, with_power) {
  study <- result$study
  chosen <- which(!routes %in% c("none", "construction"))
  if (length(chosen) == 0) {
    return(result)
  }
  rows <- result$rows
  rows$.nsim <- nsim %||% verification_nsim(study, rows)
  columns <- by_part(rows[chosen, , drop = FALSE], routes[chosen], function(rows, route) {
    true_rates(study, rows, route, with_power)
  })
  result$rows <- list2DF(overlay(as.list(result$rows), chosen, columns, nrow(rows)))
  result
}

# `rows` have the replicates to run in `.nsim`.
true_rates <- function(study, rows, route, with_power) {
  if (route == "simulation") {
    return(simulated_rates(study, rows, with_power))
  }
  found <- if (route == "exact") rows["type1"] else study$verification$enumerate(rows)
  exactly <- function(name) {
    share <- found[[name]]
    stats::setNames(list(share, 0 * share, share, share), paste0(name, share_suffixes))
  }
  c(
    exactly("type1"), list(type1_nsim = NA_real_, type1_failed = NA_real_),
    if (with_power && route == "enumeration") exactly("power_actual")
  )
}

simulated_rates <- function(study, rows, with_power) {
  by_formula <- which(with_power & !is_simulated(rows))
  nsim <- rows$.nsim
  rows$seed <- ifelse(is.na(rows[["seed"]] %||% NA * nsim), verification_seed, rows$seed)
  trials <- study$verification$trials(rows)
  null <- tally_rows(study$job$start, decisions_only(study$null(trials)), nsim)
  warn_of_failures(null$failed, nsim, null$cause)
  columns <- c(
    share_columns("type1", null$rejections / nsim, nsim),
    list(type1_nsim = nsim, type1_failed = null$failed)
  )
  if (length(by_formula) > 0) {
    nsim <- nsim[by_formula]
    real <- tally_rows(study$job$start, decisions_only(trials[by_formula, , drop = FALSE]), nsim)
    actual <- share_columns("power_actual", real$rejections / nsim, nsim)
    columns <- overlay(columns, by_formula, actual, nrow(rows))
  }
  columns
}

# What a replicate of each row costs.
replicate_cost <- function(study, rows) {
  cost <- if (is.null(study$job)) 0 else study$job$cost(study$verification$trials(rows))
  rep_len(cost, nrow(rows))
}

verification_nsim <- function(study, rows) {
  if (all(is_simulated(rows))) {
    return(rows$nsim)
  }
  affordable <- pmin(pmax(signif(2e6 / replicate_cost(study, rows), 1), 1000), 10000)
  ifelse(is_simulated(rows), rows[["nsim"]], affordable)
}

# A formula's row is run under both hypotheses.
verification_cost <- function(result) {
  replicate_cost(result$study, result$rows) * (2 - is_simulated(result$rows))
}
