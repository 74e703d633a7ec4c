# The two-arm trial with a survival endpoint, described for the shared layer.

study_survival <- function() {
  new_study(
    name = "survival",
    title = "a two-arm trial with a survival endpoint",
    parameters = c(two_arm_parameters(), survival_parameters()),
    complete = complete_survival,
    job = survival_job,
    measures = survival_measures,
    power = survival_power,
    # `survival_trials()` applies the null, once it has planned the looks.
    null = identity,
    size_dial = survival_size_dial,
    effect = "hr",
    effect_name = "a hazard ratio",
    effect_dial = survival_hr_dial,
    outputs = c(
      two_arm_outputs,
      events = "events at the final analysis",
      events_exact = "the events before any rounding",
      duration = "months to the final analysis",
      mean_events = "events in the simulated trials",
      mean_duration = "months that they took",
      expected_n = "mean size, allowing for early stops",
      expected_events = "mean events, likewise",
      expected_duration = "mean months, likewise"
    ),
    main_assumptions = c("median_control", "hr", "accrual", "follow_up", "attr_rate"),
    design_text = function(row) trial_sentence(row, "the times to an event"),
    assumption_text = survival_assumption_text,
    test_text = survival_test_text,
    notes = survival_notes,
    plot_data = plot_arms,
    needed = function(result) c(default_needed(result), "hypothesis", survival_columns),
    finding_lines = survival_lines,
    finding_text = survival_finding_text,
    finding_columns = two_arm_columns,
    plot = survival_plot
  )
}

survival_parameters <- function() {
  months <- function(x, name) check_numbers(x, name, 0, 1e6, closed = c(TRUE, TRUE))
  list(
    median_control = positive_parameter("median months to the event on control", 1e-6, 1e6),
    hr = positive_parameter("hazard ratio of treatment to control"),
    accrual = new_parameter("months of uniform entry", months),
    # `events` may take its place.
    follow_up = c(new_parameter("further months after the last entry", months), optional = TRUE),
    margin = new_parameter("non-inferiority margin; 1 is superiority", function(x, name) {
      hint <- function(bad) "It is the hazard ratio to rule out, such as 1.3, or 1 for superiority."
      check_numbers(x, name, 1, 1000, closed = c(TRUE, TRUE), hint = hint)
    }),
    method = choice_parameter("how the power is computed", names(survival_methods)),
    events = c(count_parameter("events that the analysis waits for"), column = "target_events")
  )
}

complete_survival <- function(rows) {
  sizing <- is.null(rows[["n"]])
  by_date <- is.na(rows$target_events) | sizing
  if (any(by_date & is.na(rows$follow_up))) {
    meaning <- c("the months after the last entry", if (!sizing) "or else `events`")
    refuse_absent("follow_up", toString(meaning))
  }
  refuse_rows(
    rows, by_date & rows$accrual + rows$follow_up < 1e-6,
    "`accrual` and `follow_up` leave no time for an event.", "Lengthen one of them.", "follow_up"
  )
  simulated <- rows$method == "simulation"
  refuse_rows(
    rows, simulated & rows[["n"]] > max_simulated(rows),
    function(row) {
      paste0("The simulation takes an `n` of at most ", format_number(max_simulated(row)), ".")
    },
    "The formulas are accurate at that size.", "n"
  )
  rows[!simulated, c("nsim", "seed")] <- NA_real_
  complete_two_arm(rows, rows$margin > 1)
}

check_survival_benefit <- function(rows) {
  stated <- function(row) paste("`hr` is", format_number(row$hr))
  check_benefit(rows, log(rows$margin / rows$hr), "hr", stated, "Assume an `hr` below 1.")
}

survival_size_dial <- function(row) {
  most <- if (is_simulated(row)) max_simulated(row) else max_subjects
  new_size_dial(max = most, start = row$n, step = size_step(row$ratio))
}

# The scale is log(margin / hr).
survival_hr_dial <- function(row) {
  new_dial(
    value = function(at) row$margin * exp(-at),
    scale = function(hr) log(row$margin / hr),
    range = c(1e-6, hr_room(row)), start = log(row$margin / row$hr),
    limit = more_events_remedy
  )
}

# Where the analysis waits for a count, more patients add no power, so the curves run along it.
survival_plot <- function(result, target) {
  rows <- result$rows
  on_curves <- nrow(rows) <= switch(result$verb, power = 1, samplesize = 6, 0)
  if (on_curves && !anyNA(rows$target_events)) {
    result$study$size <- "target_events"
    result$study$parameters$target_events <- result$study$parameters$events
    result$study$size_dial <- function(row) new_size_dial(1, max(most_events(row), row$events))
  }
  two_arm_plot(result, target)
}
