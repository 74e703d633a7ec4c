# The true power of a test, by enumerating its outcomes, and the size at which it is enough.

max_enumerated <- 1e5
max_enumerated_search <- 2e4
max_bayes_search <- 2000
use_formula <- "Use `method = \"score\"`, which is accurate at that size."

is_enumerated <- function(rows) {
  rows$method %in% c("exact", "fisher", "bayes")
}

is_bayes <- function(rows) {
  rows$method == "bayes"
}

check_enumerable <- function(rows) {
  enumerated <- is_enumerated(rows)
  is_run <- enumerated | rows$method == "simulation"
  rule <- function(broken, problem, remedy, argument, among = enumerated) {
    text <- function(row) paste0("`method = ", quoted(row$method), "` ", problem)
    refuse_rows(rows, among & broken, text, remedy, argument)
  }
  rule(
    !is.na(rows$sequential), "takes no interim looks.",
    "Use `method = \"score\"`, or leave `sequential` out.", "sequential"
  )
  rule(
    rows$method != "exact" & rows$margin > 0, "takes no `margin`.",
    "For the true power of a non-inferiority test, use `method = \"exact\"`.", "margin"
  )
  rule(
    rows$margin > as_higher(rows, rows$p_control),
    "needs a null hypothesis, but no rate is worse than `p_control` by the whole `margin`.",
    "Narrow `margin`.", "margin", is_run
  )
  rule(rows$alpha < 1e-10, "takes an `alpha` of at least 1e-10.", "Raise `alpha`.", "alpha")
  if (!is.null(rows[["n"]])) {
    rule(
      rows$n > max_enumerated,
      paste0("takes an `n` of at most ", format_number(max_enumerated), "."), use_formula, "n"
    )
    arms <- evaluable_arms(rows)
    rule(
      pmin(arms$n_control, arms$n_treatment) < 1, "needs an evaluable patient in each arm.",
      "Raise `n`, or lower `dropout`.", "n", is_run
    )
  }
}

# One row may be given many `arms`.
enumerated_trials <- function(rows, arms = evaluable_arms(rows)) {
  test <- list(method = rows$method, level = rows$alpha / rows$sides, two_sided = tests_harm(rows))
  prior <- if (any(is_bayes(rows))) prior_columns(rows$prior_control, rows$better == "lower")
  lapply(c(arms, binary_rates(rows), test, prior), rep_len, length(arms$n_control))
}

# The exact chances that the test of each of the `trials` rejects on `either` side, rejects for
# `harm`, and is `undefined`.
enumerate_binary <- function(trials, batch = NULL) {
  is_large <- max(trials$n_control, trials$n_treatment) > 5000
  batch <- batch %||% if (is_large) 2 else 16
  bind_tallies(in_batches(as.list(trials), rs_binary_enumerate, batch))
}

enumerated_power <- function(rows) {
  enumerate_binary(enumerated_trials(rows))$either
}

enumerated_type1 <- function(rows) {
  trials <- enumerated_trials(rows)
  enumerate_binary(replace(trials, "p_treatment", list(trials$p_control - trials$margin)))$either
}

# What a search aims at: the chance of rejecting on the assumed side.
enumerated_success <- function(rows, arms = evaluable_arms(rows)) {
  chances <- enumerate_binary(enumerated_trials(rows, arms))
  is_harmful <- rep_len(binary_assumed_side(rows) %in% -1, length(chances$harm))
  ifelse(is_harmful, chances$harm, chances$either - chances$harm)
}

enumerated_sizes <- function(rows) {
  guess <- normal_size(rows, binary_formula)
  most <- ifelse(rows$method == "bayes", max_bayes_search, max_enumerated_search)
  check_size(rows, guess, most, use_formula)
  rows$guess <- guess * (1 - rows$dropout)
  sizes <- do.call(rbind, map_rows(rows, scan_sizes))
  check_size(rows, sizes[, 1], max_enumerated, use_formula)
  list(n = sizes[, 1], n_stable = sizes[, 2])
}

# The first size that reaches the target, and the one from which all do. The scan spreads out
# from the formula's size until it has a long run of failures below and of successes above.
scan_sizes <- function(row) {
  per_step <- 1 + max(row$ratio, 1 / row$ratio)
  arms_at <- function(steps) round_arms(steps * per_step, row$ratio)
  passes_at <- function(steps) enumerated_success(row, arms_at(steps)) >= row$target_power
  start <- round_up(row$guess / per_step)
  # A tooth of the power curve spans about the square root of an arm's size.
  run <- 50 + ceiling(10 * sqrt(start))
  steps <- max(start - run, 1):(start + run)
  passes <- passes_at(steps)
  while (steps[1] > 1 && any(utils::head(passes, run))) {
    more <- max(steps[1] - 50, 1):(steps[1] - 1)
    passes <- c(passes_at(more), passes)
    steps <- c(more, steps)
  }
  while (!all(utils::tail(passes, run))) {
    if (max(steps) > 2 * start + 10 * run) {
      refuse(
        "The exact power does not settle above the target near the size that the formula gives.",
        "Lower `power`, or look at `power_binary()` over a range of sizes.", "power"
      )
    }
    more <- max(steps) + 1:50
    passes <- c(passes, passes_at(more))
    steps <- c(steps, more)
  }
  found <- c(min(steps[passes]), max(0, steps[!passes]) + 1)
  allow_for_dropout(arms_at(found), row$dropout)$n
}
