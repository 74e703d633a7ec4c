# The monitoring of a survival trial, as a form.

monitoring_page <- function() {
  own <- monitoring_parameters()
  plan <- list(
    planned_events = count_parameter("Events planned", "events at the final analysis"),
    planned_hr = positive_parameter("Planned hazard ratio", "ratio that the trial was sized for")
  )
  parameters <- c(
    own, plan, two_arm_parameters(takes_futility_hr = TRUE),
    survival_parameters()[c("margin", "better")]
  )
  new_analysis_page("monitor", "monitor_from_form", parameters, monitoring_form)
}

monitoring_form <- function() {
  one <- function(key, ...) form_field(key, ..., single = TRUE)
  new_form(
    "Trials under way", "Monitor a survival trial",
    "For the committee: the decision at an analysis, the outlook, and the adjusted estimate.",
    example = c(
      list(
        z = 1.5, events = 205, planned_events = 387, planned_hr = 0.72, target_power = 0.9,
        interims = "2", sequential.timing = c(0.5, 0.75)
      ),
      plan_example("sequential.")
    ),
    sections = list(
      `The results so far` = list(
        events = "The total at each, in order", z = "Positive if treatment is doing better",
        final = "Tick this if the trial ends short of its plan"
      ),
      `The trial's plan` = list(
        one("planned_events"), one("planned_hr"), one("ratio"),
        one("margin", hint = "1 for superiority"), "alpha", "sides", "target_power",
        plan_ways("sequential.", counted = "events", takes_futility_hr = TRUE)
      ),
      More = list(
        "hr", one("prior_events", hint = "For the predictive power. 0 is a flat prior"),
        better = "Shorter suits an event such as recovery"
      )
    ),
    verb = "analyse", names = c("endpoint", "control", "treatment", "author")
  )
}

# The form gives `alpha`, `sides` and `power` to the design in `sequential`.
monitor_from_form <- function(z, events, planned_events, planned_hr, sequential, ..., alpha = 0.05,
                              sides = 2, power = 0.8, ratio = 1, margin = 1, better = "longer",
                              hr = NULL, prior_events = 0, final = FALSE) {
  plan <- power_survival(
    hr = planned_hr, events = planned_events, sequential = sequential, ratio = ratio,
    margin = margin, better = better
  )
  monitor_survival(
    plan, z = z, events = events, hr = hr, prior_events = prior_events, final = final
  )
}
