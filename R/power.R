# Power at a given size, and the checks that go with every power or size.

# The body of a `power_*()` function.
power_result <- function(study, rows, verb = "power") {
  problem <- wrong_way(study, rows)
  if (!is.null(problem)) {
    # An assurance averages over effects on both sides.
    bound <- if (verb == "power") "The power is then at most about `alpha`. "
    caution(problem, paste0(bound, "Is `sides = 2` what you want?"))
  }
  new_result(study, verb, rows, study$power(rows))
}

wrong_way <- function(study, rows) {
  problems <- study$wrong_way(rows)
  if (!all(is.na(problems))) problems[!is.na(problems)][1]
}

# What every search for a size or an effect needs of its target.
check_target <- function(study, rows) {
  problem <- wrong_way(study, rows)
  if (!is.null(problem)) {
    refuse(problem, "No size reaches the target. Check the assumptions, or use `sides = 2`.")
  }
  refuse_rows(
    rows, rows[["target_power"]] <= rows[["alpha"]],
    function(row) {
      paste0(
        "`power` must be above `alpha` (", format_number(row$alpha), "), not ",
        format_number(row$target_power), "."
      )
    },
    "A test has that much power with no effect at all.", "power"
  )
}

# The result columns of `nsim` replicates of each row.
simulate_power <- function(study, rows, runner = new_runner(sum(rows$nsim), environment())) {
  tally <- tally_rows(study$job, rows, rows$nsim, runner = runner)
  list2DF(c(
    share_columns("power", tally$rejections / rows$nsim, rows$nsim),
    list(failed = tally$failed, failed_because = tally$cause),
    study$measures(tally$means)
  ))
}

# A share of `trials` replicates, with its standard error and 95% interval.
share_columns <- function(name, share, trials) {
  columns <- c(list(share, sqrt(share * (1 - share) / trials)), wilson_interval(share, trials))
  stats::setNames(columns, paste0(name, c("", "_se", "_low", "_high")))
}

# Wilson's score interval.
wilson_interval <- function(share, trials, level = 0.95) {
  weight <- stats::qnorm((1 + level) / 2)^2 / trials
  centre <- (share + weight / 2) / (1 + weight)
  half_width <- sqrt(weight * share * (1 - share) + weight^2 / 4) / (1 + weight)
  list(
    low = ifelse(share == 0, 0, centre - half_width),
    high = ifelse(share == 1, 1, centre + half_width)
  )
}

# One warning for a whole grid, about its worst row.
warn_of_failures <- function(failed, nsim, cause) {
  share <- failed / nsim
  rows <- sum(share > 0.01, na.rm = TRUE)
  if (rows > 0) {
    worst <- which.max(share)
    caution(
      paste0(
        "The test could not be computed in ", if (rows > 1) "up to ", format_chance(share[worst]),
        " of the replicates", if (length(share) > 1) paste(" of", format_count(rows, "row")),
        ", mostly because ", cause[worst], "."
      ),
      "They count as not rejecting, as they would in a real study."
    )
  }
}
