# Single-arm phase II designs, described for the shared layer.

simon_max_patients <- 5000

study_simon <- function() {
  behaviour <- c("expected_n", "early_stop")
  new_study(
    "simon", "a single-arm phase II trial", simon_parameters(),
    verbs = list(
      power = power_verb(
        check = simon_check_rule, also_needed = behaviour,
        view = new_view(simon_power_lines, simon_power_text, simon_table, simon_power_plot)
      ),
      samplesize = new_verb(
        "Sample size for %s", simon_sizes,
        new_view(simon_size_lines, simon_size_text, simon_table, simon_size_plot),
        check = simon_check_goal, part = "design",
        chance_if = function(row, changes) simon_behaviour(cbind(row, p = changes$p1))$power,
        needed = function(result) {
          c("power", behaviour, "design", "r1", "n1", "r", "n", "type1", "n_stable")
        }
      )
    ),
    form = simon_form,
    words = simon_words(),
    power = simon_behaviour,
    plot_data = plot_rates,
    verification = new_verification(
      route = function(rows) if (is.null(rows[["p0"]])) "none" else "exact"
    )
  )
}

simon_parameters <- function() {
  patients <- function(label, meaning, lower, ...) {
    count_parameter(label, meaning, lower, simon_max_patients, ...)
  }
  c(response_parameters(), list(
    r1 = patients(
      "Most responses that stop the trial", "the trial stops with at most this many responses", 0,
      optional = TRUE
    ),
    n1 = patients("Patients in the first stage", "patients in the first stage", 1, optional = TRUE),
    r = patients(
      "Most responses that reject the drug", "the drug is active with more responses than this", 0
    ),
    n = patients("Total sample size", "patients in both stages", 1),
    p = probability_parameter(
      "True response rate", "true response rate", zero = TRUE, one = TRUE, main = TRUE
    )
  ))
}

simon_check_goal <- function(rows) {
  refuse_order(rows, "p1", "above", "p0", "`p1` is the response rate of a drug worth pursuing.")
  check_numbers(rows$alpha, "alpha", lower = 1e-9, closed = c(TRUE, FALSE))
  check_target(rows)
  # With less, a first stage can stop so often that the search has no useful bound.
  check_numbers(rows$target_power, "power", lower = 0.5, closed = c(TRUE, FALSE))
}

simon_check_rule <- function(rows) {
  for (name in c("r1", "n1")) {
    refuse_rows(
      rows, is.na(rows[[name]]) & !(is.na(rows$r1) & is.na(rows$n1)),
      paste(ticked(name), "is missing."), "Give both `r1` and `n1`, or neither for a single stage.",
      name
    )
  }
  crossed <- "Vectors are crossed, so several designs belong in `scenarios`."
  refuse_order(rows, "r1", "below", "n1", c("Otherwise the trial always stops.", crossed))
  refuse_order(rows, "n", "above", "n1", c("`n` counts both stages.", crossed))
  refuse_order(rows, "r", "below", "n", c("Otherwise no drug is ever active.", crossed))
  refuse_order(rows, "r", "at least", "r1", c("`r` counts both stages.", crossed))
}
