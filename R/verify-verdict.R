# The verdict on a verified design, and the problems that a reader must be told of.

# A design falls short if it exceeds its level by this factor, or misses its power by this much.
level_tolerance <- 1.25
power_tolerance <- 0.02
# Beyond this factor its level is slightly liberal.
liberal_tolerance <- 1.1
# Beyond this share of undefined tests, or of trials short of their events, a figure misleads.
mishap_tolerance <- 0.05

# What can be wrong with a design, in the order in which it is told.
problem_kinds <- c("level", "power", "undefined", "opposite", "short_of_events")

# For each row, the first verdict that applies. It is NA if the row has no test, or is not verified.
verdicts <- function(result) {
  rows <- result$rows
  verdict <- rep(NA_character_, nrow(rows))
  if (!has_level(result)) {
    return(verdict)
  }
  routes <- verification_routes(result)
  is_known <- is_given(rows, "type1") | routes == "construction" | was_checked_on_pilot(rows)
  verdict[is_known & routes != "none"] <- "holds"
  verdict[is_inconclusive(result)] <- "inconclusive"
  verdict[Reduce(`|`, exceeds_level(result, liberal_tolerance))] <- "slightly liberal"
  verdict[is_mostly_undefined(rows)] <- "not verified"
  replace(verdict, falls_short(result), "falls short")
}

# For each of the `problem_kinds`, whether each row has it.
design_problems <- function(result) {
  rows <- result$rows
  if (!has_level(result)) {
    return(sapply(problem_kinds, function(kind) logical(nrow(rows)), simplify = FALSE))
  }
  level <- promised_level(result)
  proves_little <- is_often_undefined(rows) & numeric_column(rows, "type1") < 0.8 * level
  c(shortfalls(result), list(
    undefined = is_mostly_undefined(rows) | proves_little %in% TRUE,
    opposite = often_concludes_opposite(result),
    short_of_events = runs_short(rows, result$study$job)
  ))
}

has_level <- function(result) {
  !is.null(result$study$verification) && !is.null(result$rows[["alpha"]])
}

# The `alpha` that was asked for. Calibration moves it to `target_alpha`.
intended_alpha <- function(rows) {
  ifelse(is_given(rows, "target_alpha"), rows[["target_alpha"]], rows$alpha)
}

# The true type I error that each row is meant to keep.
promised_level <- function(result) {
  intended_alpha(result$rows) * result$study$verification$alpha_share(result$rows)
}

# The replicates in which a test that keeps its level makes so many false `rejections`.
replicates_for <- function(result, rejections) {
  signif(rejections / promised_level(result), 1)
}

# For each row, the power that is `stated`, and the `actual` one with its `low` and `high` limits.
power_claim <- function(result) {
  rows <- result$rows
  own <- result$study$verification$claim
  if (!is.null(own)) {
    return(own(rows))
  }
  actual <- function(suffix) numeric_column(rows, paste0("power_actual", suffix))
  list(stated = rows$power, actual = actual(""), low = actual("_low"), high = actual("_high"))
}

# For each row, whether its `level` is too high and whether its `power` is too low.
shortfalls <- function(result) {
  rows <- result$rows
  if (!has_level(result)) {
    return(list(level = logical(nrow(rows)), power = logical(nrow(rows))))
  }
  claim <- power_claim(result)
  list(
    level = Reduce(`|`, exceeds_level(result, level_tolerance)),
    power = (claim$high < claim$stated - power_tolerance) %in% TRUE
  )
}

falls_short <- function(result) {
  Reduce(`|`, shortfalls(result))
}

# Whether each row's type I error is clearly above so many `times` its level: in `total`, and on the
# assumed side alone, which is promised half of it.
exceeds_level <- function(result, times) {
  rows <- result$rows
  limit <- times * promised_level(result)
  is_exact <- verification_routes(result) == "exact"
  total <- ifelse(is_exact, numeric_column(rows, "type1"), lowest_error(rows, "type1"))
  list(
    total = (total > limit) %in% TRUE,
    directional = (lowest_error(rows, "type1_directional") > limit / 2) %in% TRUE
  )
}

false_rejections <- function(rows) {
  round(numeric_column(rows, "type1") * numeric_column(rows, "type1_nsim"))
}

lowest_error <- function(rows, name) {
  lowest_share(numeric_column(rows, name), numeric_column(rows, "type1_nsim"))
}

# The lower limit of a share of `nsim` replicates, which is exact where `nsim` is NA. Wilson's limit
# is too high for a handful of replicates, so they get Clopper and Pearson's.
lowest_share <- function(share, nsim) {
  count <- round(share * nsim)
  lowest <- ifelse(
    count < 10, stats::qbeta(0.025, count, nsim - count + 1), wilson_interval(share, nsim)$low
  )
  ifelse(is.na(nsim), share, lowest)
}

# Whether the intervals of each row's `level` and `power` leave room for so many `times` the
# tolerance. The verdict "inconclusive" does not look at one side alone, but settling does.
room_to_fall_short <- function(result, times, each_side = TRUE) {
  rows <- result$rows
  highest <- (1 + times * (level_tolerance - 1)) * promised_level(result)
  level <- numeric_column(rows, "type1_high") > highest |
    (each_side & numeric_column(rows, "type1_directional_high") > highest / 2)
  claim <- power_claim(result)
  power <- claim$low < claim$stated - times * power_tolerance
  list(level = level %in% TRUE, power = power %in% TRUE)
}

is_inconclusive <- function(result) {
  if (!has_level(result)) {
    return(logical(nrow(result$rows)))
  }
  has_room <- Reduce(`|`, room_to_fall_short(result, times = 2, each_side = FALSE))
  has_room & !falls_short(result) & verification_routes(result) != "none"
}

is_often_undefined <- function(rows) {
  (numeric_column(rows, "type1_undefined") > mishap_tolerance) %in% TRUE
}

is_mostly_undefined <- function(rows) {
  (numeric_column(rows, "type1_undefined") > 0.5) %in% TRUE
}

# Whether so many trials never reach their events that an expected duration means nothing.
runs_short <- function(rows, job) {
  (unplanned_shortage(rows, job) > mishap_tolerance) %in% TRUE
}

# Whether an effect is assumed, and yet the opposite conclusion is clearly likelier than with none.
often_concludes_opposite <- function(result) {
  rows <- result$rows
  nsim <- numeric_column(rows, "power_actual_nsim")
  nsim <- ifelse(is.na(nsim), numeric_column(rows, "nsim"), nsim)
  lowest <- lowest_share(numeric_column(rows, "power_opposite"), nsim)
  is_often <- (lowest > level_tolerance * promised_level(result) / 2) %in% TRUE
  if (any(is_often)) {
    is_often[is_often] <- result$study$job$assumed_side(rows[is_often, , drop = FALSE]) != 0
  }
  is_often
}
