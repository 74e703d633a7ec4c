# Which rows of a result to verify, and with how many replicates.

# The routes, with "none" for the rows that have their figures already.
pending_routes <- function(result) {
  rows <- result$rows
  routes <- verification_routes(result)
  has <- function(name) !is.na(rows[[name]] %||% NA)
  done <- has("type1_se") & (is_simulated(rows) | routes == "exact" | has("power_actual"))
  replace(routes, done | routes == "construction", "none")
}

# As `open_result()`, for a result that has a test to verify.
open_tested <- function(x) {
  result <- open_result(x)
  check_unedited(result)
  if (all(verification_routes(result) == "none")) {
    reason <- result$study$verification$reason
    refuse(
      paste0("`x` is a result of `", result$verb$fun, "()` that has no test to verify."),
      if (!is.null(reason)) reason(result$rows[1, , drop = FALSE]), "x"
    )
  }
  result
}

check_replicates <- function(nsim) {
  if (!is.null(nsim)) check_single(nsim, "nsim", check_counts, max = max_replicates)
}

# The result with the columns of verification. Failed replicates are counted in a column, and the
# user has had any warning of them with the result. Unless `nsim` is given, an unclear verdict gets
# more replicates.
verify_rows <- function(result, routes = verification_routes(result), nsim = NULL,
                        budget = quick_budget) {
  result <- without_cautions(add_true_rates(result, routes, nsim, with_power = TRUE))
  if (is.null(nsim)) settle_verdicts(result, budget) else result
}

# Verifies what a document will state and does not yet have.
verify_for_document <- function(result) {
  verify_rows(result, pending_routes(result), budget = settling_budget)
}

# Verifies the rows that lack it, if there are at most ten and they fit the quick budget. To fit,
# they may get as few as 2,000 replicates.
verify_quickly <- function(result) {
  routes <- pending_routes(result)
  rows <- result$rows
  if (all(verification_routes(result) == "none") || nrow(rows) > 10) {
    return(result)
  }
  nsim <- verification_nsim(result$study, rows)
  work <- sum((nsim * verification_cost(result))[routes == "simulation"])
  affordable <- if (work > quick_budget) 1000 * floor(nsim * quick_budget / work / 1000) else nsim
  if (any(routes == "simulation" & affordable < pmin(nsim, 2000))) {
    return(result)
  }
  settle_verdicts(verify_rows(result, routes, affordable), quick_budget - work)
}
