# What verification may spend when no one asked for it, and what it costs. Both are in the unit of a
# job's `cost`, microseconds of one thread, and never go by the clock, so that the output repeats.

# For a print or a warning.
quick_budget <- 1e6
# For the replicates that verify a document's rows.
document_budget <- 5e6
# For further replicates where a verdict is unclear, in a document or on request.
settling_budget <- 6e6
# For the remedies and the rival tests of a document or a request.
report_budget <- 2e7

# The replicates that a document gets if it can, so that noise does not read as a fault.
document_nsim <- 1e5

# What a replicate of each row costs.
replicate_cost <- function(study, rows) {
  rep_len(if (is.null(study$job)) 0 else study$job$cost(as_verified(study, rows)), nrow(rows))
}

# A simulated row is verified with its own `nsim`, and a formula with up to 10,000.
verification_nsim <- function(study, rows) {
  if (all(is_simulated(rows))) {
    return(rows$nsim)
  }
  affordable <- pmin(pmax(signif(2e6 / replicate_cost(study, rows), 1), 1000), 10000)
  ifelse(is_simulated(rows), rows[["nsim"]], affordable)
}

# How many nulls each row is run under. `most_nulls` is set where a budget allows no more.
null_counts <- function(result) {
  verification <- result$study$verification
  counts <- if (is.null(verification)) 1 else verification$null_count(result$rows)
  pmin(counts, result$most_nulls %||% Inf)
}

# A run under each null, another under the worst of several, and `with_power` one under the assumed
# effect. A formula's row needs that, and so does a model's row on its pilot.
verification_runs <- function(result, with_power = NULL) {
  rows <- result$rows
  with_power <- with_power %||% (!is_simulated(rows) | checks_on_pilot(result$study, rows))
  nulls <- null_counts(result)
  nulls + (nulls > 1) + with_power
}

# What one replicate of verification costs. `...` go to `verification_runs()`.
verification_cost <- function(result, ...) {
  replicate_cost(result$study, result$rows) * verification_runs(result, ...)
}
