# The two-arm trial with a binary endpoint, described for the shared layer.

study_binary <- function() {
  new_study(
    name = "binary",
    title = "a two-arm trial with a binary endpoint",
    parameters = c(two_arm_parameters(), binary_parameters()),
    complete = complete_binary,
    power = binary_power,
    size_dial = binary_size_dial,
    effect = "p_treatment",
    effect_name = "a treatment rate",
    effect_dial = binary_rate_dial,
    outputs = c(
      two_arm_outputs,
      n_stable = "from here, arms in the ratio keep the power",
      half_width = "of the 95% interval for the difference",
      expected_n = "mean size, allowing for early stops"
    ),
    main_assumptions = c("p_control", "p_treatment", "margin", "dropout"),
    design_text = binary_design_text,
    assumption_text = binary_assumption_text,
    test_text = binary_test_text,
    notes = binary_notes,
    needed = function(result) c(default_needed(result), "hypothesis", binary_columns),
    finding_lines = two_arm_lines,
    finding_text = binary_finding_text,
    finding_columns = two_arm_columns,
    plot = two_arm_plot
  )
}

# Nearer to 0 or 1 than this, 1 - rate loses the digits that a variance needs.
least_rate <- 1e-9

binary_parameters <- function() {
  rate <- function(meaning) {
    parameter <- probability_parameter(meaning)
    parameter$check <- function(x, name) {
      check_numbers(check_probabilities(x, name), name, least_rate / 2, 1 - least_rate / 2)
    }
    parameter
  }
  list(
    p_control = rate("rate on control"),
    p_treatment = rate("rate on treatment"),
    margin = probability_parameter("non-inferiority margin; 0 is superiority", zero = TRUE),
    better = choice_parameter("which rate is the better one", c("higher", "lower")),
    dropout = probability_parameter("share of patients who cannot be evaluated", zero = TRUE),
    method = choice_parameter("how the power is computed", names(binary_methods))
  )
}

complete_binary <- function(rows) {
  check_enumerable(rows)
  complete_two_arm(rows, rows$margin > 0)
}

check_binary_benefit <- function(rows) {
  stated <- function(row) {
    paste0(
      "`p_treatment` is ", format_number(row$p_treatment), ", `p_control` is ",
      format_number(row$p_control), " and ", row$better, " is better"
    )
  }
  check_benefit(
    rows, rate_benefit(rows), "p_treatment", stated, "Check `p_treatment` and `better`."
  )
}

binary_columns <- c(
  "n_control", "n_treatment", "power", "type1", "half_width", "expected_n", "look_n",
  "look_z", "look_z_futility", "look_efficacy", "look_futility"
)

binary_power <- function(rows) {
  found <- by_part(rows, is_enumerated(rows), function(rows, enumerated) {
    if (!enumerated) {
      return(normal_power(rows, binary_formula, function(rows, timing) list(n = timing %o% rows$n)))
    }
    null <- rows
    null$p_treatment <- as_higher(rows, as_higher(rows, rows$p_control) - rows$margin)
    list(power = enumerated_power(rows), type1 = enumerated_power(null))
  })
  arms <- split_arms(rows$n, rows$ratio, rows$dropout)
  variance <- rate_variance(rows$p_control) / arms$n_control +
    rate_variance(rows$p_treatment) / arms$n_treatment
  found$half_width <- stats::qnorm(0.975) * sqrt(variance / (1 - rows$dropout))
  every_column(c(arms, found), binary_columns)
}

binary_size_dial <- function(row) {
  if (!is_enumerated(row)) {
    return(new_size_dial())
  }
  fewest <- min(ceiling((1 + max(row$ratio, 1 / row$ratio)) / (1 - row$dropout)) + 2, row$n)
  new_size_dial(fewest, max_enumerated, step = size_step(row$ratio))
}

# The scale is the distance from the null hypothesis.
binary_rate_dial <- function(row) {
  new_dial(
    value = function(at) move_rate(row[rep(1, length(at)), ], at)$p_treatment,
    scale = function(rate) as_higher(row, rate) - nearest_rate(row),
    range = c(0, rate_room(row)), start = rate_room(row) / 2, limit = NULL
  )
}
