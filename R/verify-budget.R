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

# What one replicate of verification costs. A formula's row is run under both hypotheses, and so is
# a model's row on its pilot.
verification_cost <- function(result) {
  has_power <- is_simulated(result$rows) & !checks_on_pilot(result$study, result$rows)
  replicate_cost(result$study, result$rows) * (2 - has_power)
}
