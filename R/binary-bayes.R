# The Bayesian test of two rates, with a prior that may borrow historical controls.

max_bayes <- 2e4

check_bayes <- function(rows) {
  bayes <- is_bayes(rows)
  refuse_rows(
    rows, !any(bayes) & rows$prior_control != vague_prior,
    "`prior_control` has no effect without `method = \"bayes\"`.", "Add that, or leave it out.",
    "prior_control"
  )
  refuse_rows(
    rows, bayes & rows[["n"]] > max_bayes,
    paste0("`method = \"bayes\"` takes an `n` of at most ", format_number(max_bayes), "."),
    use_formula, "n"
  )
}

# The power, and the type I error at `p_control` and at the worst common rate.
bayes_columns <- function(rows) {
  worst <- bind_columns(map_rows(rows, function(row) {
    nulls <- common_rate_nulls(list2DF(enumerated_trials(row)))
    # In one batch, the nulls share the work of finding the rejection region.
    tally <- do.call(exact_tally, enumerate_binary(nulls$trials, batch = nrow(nulls$trials)))
    worst <- worst_nulls(nulls, count_rejections(tally, nulls$error))
    list(type1_max = worst$errors, type1_max_rate = as_higher(row, worst$trials$p_control))
  }))
  c(list(power = enumerated_power(rows), type1 = enumerated_type1(rows)), worst)
}

# With a prior that borrows, each rate that the arms might share is a null hypothesis of its own.
common_rate_nulls <- function(trials) {
  rates <- 1:99 / 100
  of_row <- rep(seq_len(nrow(trials)), each = length(rates))
  trials <- trials[of_row, , drop = FALSE]
  trials$p_control <- trials$p_treatment <- rates
  new_nulls(trials, of_row)
}

# A response always moves its arm's posterior upwards, so the two most extreme outcomes show
# whether the data have any say.
check_undecided <- function(rows) {
  rows <- rows[is_bayes(rows) & rows$prior_control != vague_prior, , drop = FALSE]
  if (nrow(rows) == 0) {
    return()
  }
  succeeds <- function(rows, treated_do_well) {
    rows$p_treatment <- as_higher(rows, if (treated_do_well) 1 - least_rate else least_rate)
    rows$p_control <- 1 - rows$p_treatment
    enumerated_power(rows) > 0.5
  }
  rule <- function(broken, verdict) {
    problem <- function(row) {
      paste0(
        "With ", format_count(row$n, "patient"), ", `prior_control` decides the trial before it ",
        "starts: it ", verdict, " whatever the data."
      )
    }
    remedy <- "Weaken the prior: lower its `discount`, or give it a `robust` weight."
    refuse_rows(rows, broken, problem, remedy, "prior_control")
  }
  rule(succeeds(rows, FALSE), "succeeds")
  rule(!succeeds(rows, TRUE) & succeeds(replace(rows, "prior_control", vague_prior), TRUE), "fails")
}

# A search can reach its target on a prior that is at odds with `p_control`.
check_bayes_solution <- function(rows) {
  check_undecided(rows)
  rows <- rows[is_bayes(rows), , drop = FALSE]
  remedy <- "Check `prior_control` against `p_control`, or borrow less."
  refuse_rows(
    rows, rows$type1 >= rows$target_power,
    "`prior_control` gives that power with no effect at all.", remedy, "prior_control"
  )
  liberal <- rows$type1 > level_tolerance * bayes_level(rows) & rows$prior_control != vague_prior
  if (any(liberal)) {
    worst <- format_number(max(rows$type1[liberal]), 3)
    caution(paste0("The answer owes its power to a type I error of ", worst, "."), remedy)
  }
}

# The one-sided level that the rule is meant to keep.
bayes_level <- function(rows) {
  intended_alpha(rows) / rows$sides
}

# The worst case is often at an implausible rate, so a drift of 10 points is given too.
drift_caution <- function(result) {
  rows <- result$rows
  excess <- (rows[["type1_max"]] %||% NA) / bayes_level(rows)
  if (!any(excess > level_tolerance, na.rm = TRUE)) {
    return(NULL)
  }
  row <- rows[which.max(excess), ]
  drifted <- as_higher(row, min(as_higher(row, row$p_control) + 0.1, 0.99))
  type1 <- enumerated_power(replace(row, c("p_control", "p_treatment"), drifted))
  paste0(
    "The type I error depends on the true control rate",
    if (nrow(rows) > 1) paste0(", most of all in row ", which.max(excess)), ". It is ",
    format_error_rate(type1), " at a rate of ", format_percent(drifted), ", and reaches ",
    format_error_rate(row$type1_max), " at a rate of ", format_percent(row$type1_max_rate), ".",
    if (borrows(row$prior_control)) " Giving the earlier patients less weight would lower it."
  )
}
