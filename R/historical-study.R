# The single-arm trial against a historical curve or cohort, described for the shared layer.

historical_max_patients <- 1e6

study_historical <- function() {
  view <- power_view(
    text = historical_finding_text,
    exhibits = curve_exhibits, plots = model_plots()
  )
  timed <- function(compute) {
    function(study, verb, rows) {
      warn_of_pilot_curve(rows)
      rows <- compute(study, verb, rows)
      rows$accrual <- accrual_months(rows)
      with_outputs(rows, list(duration = rows$accrual + rows$follow_up))
    }
  }
  new_study(
    "historical", "a single-arm trial against historical controls", historical_parameters(),
    verbs = list(
      power = power_verb(
        historical_size_variable, view = view, compute = timed(compute_power),
        also_needed = "duration",
        check = function(rows) if (any(effect_direction(rows) < 0)) caution(historical_wrong_way)
      ),
      samplesize = size_verb(
        historical_size_variable, view = view, compute = timed(compute_solution),
        also_needed = "duration", check = check_historical_effect
      ),
      detectable = effect_verb(
        historical_hr_variable, "hr", view = view,
        compute = timed(compute_solution),
        also_needed = "duration"
      )
    ),
    form = historical_form,
    words = historical_words(),
    complete = complete_historical,
    implied = model_implied,
    job = new_job(
      function(rows, blocks) rs_historical_job(historical_trials(rows), blocks),
      cost = historical_cost
    ),
    verification = new_verification(
      single_null(function(trials) with_outputs(trials, list(hr = 1, delay = 0))),
      remedies = historical_remedies
    ),
    plot_data = plot_historical
  )
}

# A historical cohort is also sorted, and any curve but the exponential is slower to draw from.
historical_cost <- function(rows) {
  cohort <- ifelse(has_cohort(rows), rows$n_historical, 0)
  has_curve <- is.na(rows$median_control) | is_given(rows, "curve_treatment")
  0.2 + (rows$n + cohort) * (0.025 + 0.025 * has_cohort(rows) + 0.06 * has_curve)
}

historical_parameters <- function() {
  parameters <- model_parameters()
  parameters$median_control$label <- "Historical median"
  parameters$curve_control$label <- "Historical survival"
  parameters$follow_up$optional <- FALSE
  c(parameters, list(
    n = shared_parameter("n", lower = 1, upper = historical_max_patients),
    alpha = shared_parameter("alpha", label = "One-sided significance level"),
    sides = fixed_sides_parameter(1, one_sided_reason, is_new = TRUE),
    n_historical = number_parameter(
      "Historical patients", "patients behind the historical curve", 1, Inf, closed = c(TRUE, TRUE),
      default = Inf,
      rule = function(x, name) {
        if (any(is.finite(x))) check_counts(x[is.finite(x)], name, max = historical_max_patients)
        round(as.vector(x))
      }
    ),
    adjust = flag_parameter(
      "Allows for the cohort's error", "whether the test allows for that cohort's error",
      default = TRUE, applies = has_cohort
    )
  ))
}

complete_historical <- function(rows) {
  rows <- complete_model(rows)
  refuse_rows(
    rows, rows$accrual + rows$follow_up < 1e-6,
    "`accrual` and `follow_up` leave no time for an event.", "Lengthen one of them.", "follow_up"
  )
  rows
}

warn_of_pilot_curve <- function(rows) {
  pilot_n <- ignored_pilot_n(rows)
  if (!is.na(pilot_n)) {
    caution(pilot_curve_text(pilot_n), pilot_curve_remedy(pilot_n))
  }
}

historical_trials <- function(rows) {
  settings <- c("follow_up", "n_historical", "adjust", "alpha", "seed", "replicate")
  c(model_columns(rows), rows[intersect(settings, names(rows))])
}

historical_wrong_way <- "Treatment is assumed to be worse, but the test looks for it to be better."

historical_remedies <- function(row, problem) {
  if (problem == "level" && has_cohort(row) && !row$adjust) {
    otherwise <- "If the power then stays too low, the historical cohort is too small."
    c(
      list(`a test that allows for the historical cohort's error` = list(adjust = TRUE)),
      advice(
        paste("Use `adjust = TRUE`, and verify the result.", otherwise),
        paste("The test should allow for the historical cohort's error.", otherwise)
      )
    )
  }
}

check_historical_effect <- function(rows) {
  direction <- effect_direction(rows)
  refuse_rows(
    rows, direction <= 0,
    if (any(direction < 0)) historical_wrong_way else "There is no effect to find.",
    "No size reaches the target. Assume an `hr` below 1.", "hr"
  )
}

# At 100 times the cohort, the trial's own error is a hundredth of the variance, and more patients
# add next to nothing.
historical_size_variable <- function(row) {
  new_size_variable(
    1, min(100 * row$n_historical, historical_max_patients), 40,
    limit = "A small historical cohort caps the power. Assume a larger effect or cohort."
  )
}

historical_hr_variable <- function(row) {
  new_search_variable(
    "hr", value = function(at) exp(-at), scale = function(hr) -log(hr), range = c(1e-6, log(1000)),
    start = 0.4, limit = "Raise `n` or `follow_up`, or lower `power`."
  )
}
