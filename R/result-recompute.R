# A result's rows, computed again with some inputs changed.

# The complete grid of a result's inputs and `kept` columns. `changes` are named by column.
changed_grid <- function(result, changes, kept = NULL) {
  rows <- typed_rows(result$study, result$rows)
  kept <- c(kept, if (!is.null(kept)) result$verb$settles)
  about <- c("target_alpha", "verb", grep("^pilot_", names(rows), value = TRUE))
  rows <- rows[intersect(c(result$inputs, kept, about), names(rows))]
  rows[names(changes)] <- changes
  # A formula that becomes a simulation needs both.
  if (!is.null(rows[["nsim"]])) {
    rows$nsim[is.na(rows$nsim)] <- result$parameters$nsim$default
    rows$seed[is.na(rows$seed)] <- verification_seed
  }
  rows$defaults <- ""
  result$study$complete(rows)
}

# The same question, asked with these `changes`.
recompute <- function(result, changes) {
  rows <- changed_grid(result, changes)
  result$verb$check(rows)
  result$rows <- result$verb$compute(result$study, result$verb, rows)
  result
}

# The power of the design that a result's row has chosen, were these `changes` the truth.
power_if <- function(result, changes) {
  if (!is.null(result$verb$chance_if)) {
    return(result$verb$chance_if(result$rows, changes))
  }
  rows <- changed_grid(result, changes, kept = result$solved)
  if (!is.null(result$study$verbs$power)) {
    result$study$verbs$power$check(rows)
  }
  power_columns(result$study, rows)$power
}
