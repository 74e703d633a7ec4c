# The search for the nominal level at which a row keeps its promised one.

lowest_level <- 1e-8

# The result at its calibrated levels.
calibrate_rows <- function(result) {
  wanted <- intended_alpha(result$rows)
  result$rows$target_alpha <- wanted
  levels <- vapply(seq_along(wanted), function(i) calibrate_row(with_rows(result, i)), 0)
  at_level(result, levels)
}

at_level <- function(result, alpha) {
  recompute(result, result$study$verification$with_level(result$rows, alpha))
}

# A new level moves a size, and the size moves the true level, so the two take turns. The level that
# is returned has been seen to hold at its own answer.
calibrate_row <- function(result) {
  if (!is_search(result)) {
    return(find_level(result))
  }
  slack <- if (verification_routes(result) %in% c("exact", "enumeration")) 0 else 0.03
  for (turn in 1:20) {
    before <- result$rows$alpha
    alpha <- find_level(result)
    room <- log(alpha / before)
    # An exact level is saw-toothed in the size. Going only down ends the search.
    is_near <- room >= -slack & (room <= slack | turn > 3)
    is_capped <- before > alpha & alpha == result$rows$target_alpha
    if (is_near && !is_capped) {
      return(before)
    }
    result <- without_cautions(at_level(result, alpha))
  }
  refuse(
    "No nominal level was found that holds at the answer that it leads to.",
    "Choose a design, compute its power, and calibrate that result.", "x"
  )
}

# The level is only as precise as the count of false rejections behind it. That is at least 400
# where a run takes under a second, and 100 where it takes under five.
calibration_effort <- function(result) {
  cost <- replicate_cost(result$study, result$rows) * null_counts(result)
  usual <- verification_nsim(result$study, result$rows) * if (cost <= 25) 4 else 1
  max(usual, pmin(replicates_for(result, c(400, 100)), floor(c(1e6, 5e6) / cost)))
}

# The highest nominal level at which the row, at its present size, keeps its promised level.
# Every trial level sees the same replicates, so the type I error never falls as the level rises.
find_level <- function(result) {
  target <- promised_level(result)
  rates_at <- null_rates_function(result)
  wanted <- intended_alpha(result$rows)
  at_wanted <- rates_at(wanted)
  # A test that is often undefined is not conservative. Raising its level would make it liberal in
  # the studies where it can be computed.
  is_capped <- is_often_undefined(at_wanted) && 1 - at_wanted$type1_undefined > target
  if (is_capped && spent_level(at_wanted) <= target) {
    return(wanted)
  }
  type1_at <- function(alpha) spent_level(if (alpha == wanted) at_wanted else rates_at(alpha))
  best <- NA
  excess <- function(z) {
    alpha <- signif(stats::pnorm(z), 3)
    type1 <- type1_at(alpha)
    if (type1 <= target) best <<- max(best, alpha, na.rm = TRUE)
    stats::qnorm(min(max(type1, target / 1000), 0.999)) - stats::qnorm(target)
  }
  limits <- stats::qnorm(c(lowest_level, 0.5))
  near <- min(max(stats::qnorm(result$rows$alpha), limits[1]), limits[2])
  at_near <- excess(near)
  step <- if (at_near > 0) -1.5 * at_near - 0.05 else -1.5 * at_near + 0.05
  repeat {
    far <- min(max(near + step, limits[1]), limits[2])
    at_far <- excess(far)
    if ((at_far > 0) != (at_near > 0)) break
    if (far %in% limits) refuse_uncalibrated(target, stats::pnorm(far), type1_at)
    near <- far
    at_near <- at_far
    step <- 2 * step
  }
  ends <- order(c(near, far))
  values <- c(at_near, at_far)[ends]
  stats::uniroot(
    excess, c(near, far)[ends], f.lower = values[1], f.upper = values[2],
    tol = if (verification_routes(result) == "simulation") 0.005 else 1e-4
  )
  if (is_often_undefined(at_wanted)) min(best, wanted) else best
}

# The level that a test must be promised to keep both its type I error and that of its assumed side.
# Rounding keeps a symmetric test at its two-sided error.
spent_level <- function(rates) {
  max(rates$type1, 2 * numeric_column(rates, "type1_directional") * (1 - 1e-12), na.rm = TRUE)
}

# The row's rates under the null hypothesis, as a function of its nominal level.
null_rates_function <- function(result) {
  study <- result$study
  row <- result$rows
  route <- measuring_routes(result)
  nsim <- calibration_effort(result)
  if (route == "simulation" && nsim * promised_level(result) < 10) {
    refuse(
      paste0(
        "A level of ", format_number(promised_level(result)), " cannot be calibrated with ",
        format_count(nsim, "replicate"), "."
      ),
      paste0(
        "Simulate the result with an `nsim` of ", format_number(replicates_for(result, 100)),
        " or more."
      ), "x"
    )
  }
  # Replicates of their own, so that the verification afterwards is a fair check.
  row$seed <- max(row[["seed"]] + 1, verification_seed + 1, na.rm = TRUE)
  rates <- function(row) {
    stated <- if (route == "exact") study$power(row)$type1
    list2DF(null_rates(study, verified_trials(study, row), route, nsim, stated, FALSE))
  }
  function(alpha) {
    row <- with_outputs(row, study$verification$with_level(row, alpha))
    if (route != "exact") {
      return(without_cautions(rates(row)))
    }
    # An extreme level can leave a rule that never succeeds, or always does.
    tryCatch(
      without_cautions(rates(row)),
      trialpower_error = function(error) data.frame(type1 = as.double(alpha > result$rows$alpha))
    )
  }
}

refuse_uncalibrated <- function(target, limit, type1_at) {
  refuse(
    paste0(
      "No nominal level gives a type I error of ", format_number(target), ". At ",
      format_number(limit, 1), " it is still ", format_number(type1_at(signif(limit, 3)), 2), "."
    ),
    "Use another test, or a design with more events.", "x"
  )
}
