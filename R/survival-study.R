# The two-arm trial with a survival endpoint, described for the shared layer.

study_survival <- function() {
  view <- power_view(
    survival_lines, survival_finding_text,
    exhibits = function(result) c(curve_exhibits(result), monitoring_blocks(result)),
    plots = c(model_plots(), list(bounds = plot_trial_bounds))
  )
  needed <- c("hypothesis", "n", survival_columns)
  new_study(
    "survival", "a two-arm trial with a survival endpoint",
    c(
      two_arm_parameters(takes_futility_hr = TRUE), model_parameters(),
      survival_calendar_parameters(), survival_parameters()
    ),
    verbs = list(
      power = power_verb(
        survival_size_variable, view = view, also_needed = needed,
        check = function(rows) {
          check_events_reached(rows)
          check_survival_benefit(rows, sizing = FALSE)
        }
      ),
      samplesize = size_verb(
        survival_size_variable, function(rows) if (all(is.na(rows$n))) "events" else "n",
        view = view, check = check_survival_benefit, compute = survival_sizes,
        also_needed = needed
      ),
      detectable = effect_verb(
        survival_hr_variable, "hr", view = view, compute = survival_effects,
        also_needed = needed
      ),
      followup = follow_up_verb(view, needed)
    ),
    form = survival_form,
    words = survival_words(),
    report = survival_report(),
    complete = complete_survival,
    implied = survival_implied,
    fixed_by_protocol = survival_fixed_by_protocol,
    job = survival_job(),
    power = survival_power,
    size_parts = c("n_control", "n_treatment"),
    verification = survival_verification(),
    plot_data = plot_arms
  )
}

survival_parameters <- function() {
  list(
    # `events` may take its place.
    n = shared_parameter("n", optional = TRUE),
    attr_rate = shared_parameter("attr_rate", applies = function(rows) is_given(rows, "n")),
    margin = number_parameter(
      "Non-inferiority margin", "non-inferiority margin; 1 is superiority", 1, 1000, default = 1,
      hint = "It is the hazard ratio to rule out, such as 1.3, or 1 for superiority.",
      applies = function(rows) rows$margin > 1
    ),
    method = choice_parameter(
      "Method", "how the power is computed", survival_method_names, default = "schoenfeld"
    ),
    events = count_parameter(
      "Number of events", "events that the analysis waits for", column = "target_events",
      structure = event_rule_structure()
    ),
    strata = structured_parameter("Strata", "the strata", strata_structure(), is_new = TRUE),
    test = new_parameter(
      "text", "Test", "test", default = "logrank", rule = check_survival_tests, is_new = TRUE,
      choices = names(usual_survival_tests), choice_labels = usual_survival_tests
    ),
    better = choice_parameter(
      "Better time to the event", "which time is the better one",
      c(longer = "longer", shorter = "shorter"), default = "longer", is_new = TRUE,
      applies = function(rows) rows$better != "longer"
    )
  )
}

survival_size_variable <- function(row) {
  if (is.na(row$n)) {
    column <- if (is.na(row$target_events)) "events" else "target_events"
    return(new_size_variable(1, column = column))
  }
  count <- awaited_events(row)
  # Where the analysis waits for a plain count, more patients add no power.
  if (!is.na(count) && !has_event_rule(row)) {
    return(new_size_variable(1, max(most_events(row), count), column = "target_events"))
  }
  must_reach_count <- !is.na(count) && is.na(rule_setting(row, "max_month"))
  least <- if (must_reach_count) min(1.01 * row$n * count / most_events(row), row$n) else 2
  most <- if (is_simulated(row)) max_simulated(row) else max_subjects
  if (!is.na(row$target_duration) && is_given(row, "enroll_rate")) {
    most <- min(most, max(most_enrolled(row), row$n))
  }
  new_size_variable(least, most, start = row$n, step = size_step(row$ratio))
}
