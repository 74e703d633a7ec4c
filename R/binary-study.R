# The two-arm trial with a binary endpoint, described for the shared layer.

study_binary <- function() {
  view <- power_view(
    two_arm_lines, binary_finding_text,
    exhibits = function(result) c(monitoring_blocks(result), drift_exhibits(result)),
    plots = list(bounds = plot_trial_bounds, drift = plot_drift)
  )
  needed <- c("hypothesis", binary_columns)
  new_study(
    "binary", "a two-arm trial with a binary endpoint",
    c(two_arm_parameters(), binary_parameters()),
    verbs = list(
      power = power_verb(
        binary_size_variable, view = view, also_needed = needed,
        check = function(rows) {
          check_undecided(rows)
          check_binary_benefit(rows, sizing = FALSE)
        }
      ),
      samplesize = size_verb(
        binary_size_variable, view = view, check = check_binary_benefit,
        compute = binary_sizes, also_needed = needed
      ),
      detectable = effect_verb(
        binary_rate_variable, "p_treatment", view = view,
        compute = binary_effects,
        also_needed = needed
      )
    ),
    form = binary_form,
    words = binary_words(),
    report = binary_report(),
    complete = complete_binary,
    job = binary_job(),
    power = binary_power,
    size_parts = c("n_control", "n_treatment"),
    verification = binary_verification(),
    plot_data = plot_rates
  )
}

binary_parameters <- function() {
  rate <- function(label, meaning, ...) {
    probability_parameter(
      label, meaning, lower = least_rate / 2, upper = 1 - least_rate / 2, main = TRUE, ...
    )
  }
  list(
    p_control = rate("Rate on control", "rate on control"),
    p_treatment = rate("Rate on treatment", "rate on treatment", range = effect_range("p_control")),
    margin = probability_parameter(
      "Non-inferiority margin", "non-inferiority margin; 0 is superiority", zero = TRUE,
      default = 0, applies = function(rows) rows$margin > 0
    ),
    better = choice_parameter(
      "Better rate", "which rate is the better one", c(higher = "higher", lower = "lower"),
      default = "higher"
    ),
    dropout = probability_parameter(
      "Share not evaluable", "share of patients who cannot be evaluated", zero = TRUE, default = 0,
      main = TRUE, range = dropout_range
    ),
    method = choice_parameter(
      "Method", "how the power is computed", binary_method_names, default = "score", alias = "test"
    ),
    prior_control = prior_parameter(
      "Prior of the control rate", "prior of the control rate", is_new = TRUE, applies = is_bayes
    ),
    nsim = shared_parameter("nsim", is_new = TRUE),
    seed = shared_parameter("seed", is_new = TRUE)
  )
}

complete_binary <- function(rows) {
  check_enumerable(rows)
  check_bayes(rows)
  refuse_futility_hr(rows$sequential, "sequential")
  if (is.null(rows[["n"]])) {
    refuse_fixed_size(rows, TRUE, "patient", "power_binary")
  } else {
    check_final_count(rows, rows$n, "n", "patient", "Give that count as `n`.")
  }
  rows[rows$method != "simulation", c("nsim", "seed")] <- NA_real_
  complete_two_arm(rows, rows$margin > 0)
}

check_binary_benefit <- function(rows, sizing = TRUE) {
  stated <- function(row) {
    paste0(
      "`p_treatment` is ", format_number(row$p_treatment), ", `p_control` is ",
      format_number(row$p_control), " and ", row$better, " is better"
    )
  }
  check_benefit(
    rows, rate_benefit(rows), "p_treatment", stated, "Check `p_treatment` and `better`.", sizing
  )
}

binary_size_variable <- function(row) {
  if (!is_enumerated(row) && !is_simulated(row)) {
    return(new_size_variable())
  }
  fewest <- ceiling((1 + max(row$ratio, 1 / row$ratio)) / (1 - row$dropout)) + 2
  step <- size_step(row$ratio)
  if (is_simulated(row)) {
    return(new_size_variable(fewest, start = row$n, step = step))
  }
  most <- if (is_bayes(row)) max_bayes else max_enumerated
  new_size_variable(min(fewest, row$n), most, step = step)
}

# The scale is the distance from the null hypothesis.
binary_rate_variable <- function(row) {
  new_search_variable(
    "p_treatment",
    value = function(at) move_rate(row[rep(1, length(at)), ], at)$p_treatment,
    scale = function(rate) as_higher(row, rate) - nearest_rate(row),
    range = c(1e-9, rate_room(row)), start = as_higher(row, row$p_treatment) - nearest_rate(row),
    limit = "Raise `n`, or lower `power`."
  )
}
