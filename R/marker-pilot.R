# An earlier cohort as the assumptions of a marker study.

# The arguments of `power_marker()` that an analysis estimates, from the binding's `fit`.
marker_assumptions <- function(fit, patients, horizon) {
  pilot <- as.list(stats::setNames(fit$pilot$estimate, fit$pilot$term))
  estimate <- function(term) fit$estimates$estimate[fit$estimates$term == term]
  # The model takes a score in standard deviations from its mean.
  unit <- if (fit$binary) 1 else pilot$marker_sd
  assumed <- list(
    recur_rate = pilot$recur_rate, hr = exp(unit * estimate("log_hr")), horizon = horizon,
    continuous = !fit$binary, attr_rate = -expm1(-12 * fit$dropouts / fit$time_at_risk)
  )
  if (!is.na(pilot$prevalence)) {
    assumed$prevalence <- pilot$prevalence
  }
  if (length(patients$covariates) > 0) {
    assumed[c("hr_covariate", "correlation")] <- list(exp(pilot$log_hr_score), pilot$correlation)
  }
  if (fit$deaths > 0) {
    assumed[c("death_rate", "hr_death")] <- list(pilot$death_rate, exp(unit * pilot$log_hr_death))
  }
  if (!is.null(patients$arm)) {
    sampled <- (patients$subcohort %||% 1) == 1
    centre <- if (fit$binary) 0 else mean(patients$marker[sampled], na.rm = TRUE)
    interaction <- estimate("log_hr_interaction")
    # Where only the assayed patients have an arm, the cases among them are too many.
    treated <- mean(if (anyNA(patients$arm)) patients$arm[sampled] else patients$arm, na.rm = TRUE)
    assumed[c("hr", "hr_treatment", "hr_interaction", "ratio")] <- list(
      exp(unit * pilot$log_hr_controls), exp(pilot$log_hr_arm_at_zero + centre * interaction),
      exp(unit * interaction), treated / (1 - treated)
    )
  }
  assumed
}

# The `pilot` of `scenario_grid()`.
marker_read_pilot <- function(pilot) {
  if (is.null(pilot)) {
    return(NULL)
  }
  pilot_estimates(pilot, "marker")
  check_pilot_months(pilot)
  assumed <- pilot$assumptions
  estimates <- assumed[setdiff(names(assumed), c("horizon", "continuous", "ratio"))]
  fill <- Map(pilot_filler, names(assumed), assumed, pilot$horizon)
  cohort_pilot(pilot, pilot$data$time, fill, estimates)
}

# What a pilot supplies for one argument. A function of the rows is called only if the user does
# not give that argument, so an estimate that is overridden need not exist.
pilot_filler <- function(name, value, horizon) {
  estimate <- function() {
    if (!is.finite(value)) {
      refuse(
        paste0("`pilot` has no estimate of ", ticked(name), "."),
        "Give it yourself, or analyse the pilot with a shorter `horizon` or a simpler model.",
        "pilot"
      )
    }
    value
  }
  # An option is left at its neutral value in the rows that go without its partner.
  unless <- function(is_alone, neutral) ifelse(is_alone, neutral, estimate())
  switch(name,
    recur_rate = , death_rate = function(rows) {
      refuse_rows(
        rows, is.finite(value) & rows$horizon != horizon,
        paste0("The pilot's ", ticked(name), " is that by ", format_count(horizon, "month"), "."),
        paste0("Analyse the pilot with the new `horizon`, or give ", ticked(name), " too."),
        "horizon"
      )
      estimate()
    },
    correlation = function(rows) unless(is.na(rows$hr_covariate), 0),
    hr_death = function(rows) unless(rows$death_rate %in% 0, 1),
    hr_interaction = , ratio = function(rows) unless(is.na(rows$hr_treatment), 1),
    if (is.finite(value)) value else function(rows) estimate()
  )
}
