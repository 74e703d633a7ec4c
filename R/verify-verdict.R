# Whether a design falls short, and whether its replicates are enough to tell.

# A design may exceed its level by this factor, and miss its stated power by this much.
level_tolerance <- 1.25
power_tolerance <- 0.02

# The `alpha` that was asked for. Calibration moves it to `target_alpha`.
intended_alpha <- function(rows) {
  wanted <- rows[["target_alpha"]] %||% rep(NA, nrow(rows))
  ifelse(is.na(wanted), rows$alpha, wanted)
}

# The true type I error that each row is meant to keep.
promised_level <- function(result) {
  intended_alpha(result$rows) * result$study$verification$alpha_share(result$rows)
}

# For each row, whether its `level` is too high and whether its `power` is too low.
shortfalls <- function(result) {
  rows <- result$rows
  if (!has_level(result)) {
    return(list(level = logical(nrow(rows)), power = logical(nrow(rows))))
  }
  is_exact <- verification_routes(result) == "exact"
  lowest <- ifelse(is_exact, numeric_column(rows, "type1"), lowest_type1(rows))
  list(
    level = (lowest > level_tolerance * promised_level(result)) %in% TRUE,
    power = (numeric_column(rows, "power_actual_high") < rows$power - power_tolerance) %in% TRUE
  )
}

falls_short <- function(result) {
  Reduce(`|`, shortfalls(result))
}

has_level <- function(result) {
  !is.null(result$study$verification) && !is.null(result$rows[["alpha"]])
}

# A column of numbers that the rows may lack.
numeric_column <- function(rows, name) {
  as.double(rows[[name]] %||% rep(NA, nrow(rows)))
}

false_rejections <- function(rows) {
  round(numeric_column(rows, "type1") * numeric_column(rows, "type1_nsim"))
}

# Wilson's lower limit is too high for a handful of rejections, so they get Clopper and Pearson's.
lowest_type1 <- function(rows) {
  count <- false_rejections(rows)
  exact <- stats::qbeta(0.025, count, numeric_column(rows, "type1_nsim") - count + 1)
  ifelse((count < 10) %in% TRUE, exact, numeric_column(rows, "type1_low"))
}

# Whether a row does not fall short, but its intervals leave room for so many `times` the tolerance.
may_fall_short <- function(result, times) {
  rows <- result$rows
  if (!has_level(result)) {
    return(logical(nrow(rows)))
  }
  highest <- (1 + times * (level_tolerance - 1)) * promised_level(result)
  has_room <- numeric_column(rows, "type1_high") > highest |
    numeric_column(rows, "power_actual_low") < rows$power - times * power_tolerance
  has_room %in% TRUE & !falls_short(result) & verification_routes(result) == "simulation"
}

is_inconclusive <- function(result) {
  may_fall_short(result, times = 2)
}

# Whether more replicates could change a row's verdict, or sharpen a rough figure in its caution.
is_unclear <- function(result) {
  is_rough <- shortfalls(result)$level & false_rejections(result$rows) < 50
  may_fall_short(result, times = 1) | is_rough %in% TRUE
}

# The replicates in which a test that keeps its level makes so many false `rejections`.
replicates_for <- function(result, rejections) {
  signif(rejections / promised_level(result), 1)
}

# Verifies the unclear rows again with at least twice the replicates, while the `budget` lasts.
# A small `nsim` or a small `alpha` would otherwise pass any design.
settle_verdicts <- function(result, budget) {
  if (!has_level(result)) {
    return(result)
  }
  # A few seconds of work are not worth a wait in a cluster's queue.
  rlang::local_options(trialpower.backend = "threads")
  repeat {
    unclear <- is_unclear(result)
    if (!any(unclear)) {
      return(result)
    }
    done <- numeric_column(result$rows, "type1_nsim")
    cost <- verification_cost(result)
    wanted <- pmin(pmax(4 * done, replicates_for(result, 100)), replicates_for(result, 4000))
    nsim <- pmin(wanted, 1000 * floor(budget / sum(unclear) / cost / 1000))
    again <- (unclear & nsim >= 2 * done) %in% TRUE
    if (!any(again)) {
      return(result)
    }
    budget <- budget - sum((nsim * cost)[again])
    routes <- ifelse(again, "simulation", "none")
    result <- without_cautions(add_true_rates(result, routes, nsim, with_power = TRUE))
  }
}
