# An earlier cohort as the assumptions, and as the patients, of a marker study.

# What a study assumes of anything that its pilot does not have.
neutral_marker <- list(
  recur_rate = NA_real_, hr = NA_real_, prevalence = NA_real_, horizon = NA_real_,
  continuous = FALSE, attr_rate = 0, hr_covariate = NA_real_, correlation = 0, death_rate = 0,
  hr_death = 1, hr_treatment = NA_real_, hr_interaction = 1, ratio = 1
)

# The arguments of `power_marker()` that an analysis estimates, from the binding's `fit`.
marker_assumptions <- function(fit, patients, horizon) {
  pilot <- fit$estimates
  # The model takes a score in standard deviations from its mean.
  unit <- if (fit$binary) 1 else pilot$marker_sd
  assumed <- list(
    recur_rate = pilot$recur_rate, hr = exp(unit * pilot$log_hr), horizon = horizon,
    continuous = !fit$binary, attr_rate = -expm1(-12 * fit$dropouts / fit$time_at_risk)
  )
  if (!is.na(pilot$prevalence)) {
    assumed$prevalence <- pilot$prevalence
  }
  if (length(patients$covariates) > 0) {
    assumed[c("hr_covariate", "correlation")] <-
      list(exp(pilot$log_hr_score), pilot$multiple_correlation)
  }
  if (fit$deaths > 0) {
    assumed[c("death_rate", "hr_death")] <- list(pilot$death_rate, exp(unit * pilot$log_hr_death))
  }
  if (!is.null(patients$arm)) {
    sampled <- (patients$subcohort %||% 1) == 1
    centre <- if (fit$binary) 0 else mean(patients$marker[sampled], na.rm = TRUE)
    interaction <- pilot$log_hr_interaction
    # Where only the assayed patients have an arm, the cases among them are too many.
    treated <- mean(if (anyNA(patients$arm)) patients$arm[sampled] else patients$arm, na.rm = TRUE)
    assumed[c("hr", "hr_treatment", "hr_interaction", "ratio")] <- list(
      exp(unit * pilot$log_hr_controls), exp(pilot$log_hr_arm_at_zero + centre * interaction),
      exp(unit * interaction), treated / (1 - treated)
    )
  }
  assumed
}

# The `pilot` of `scenario_grid()`. Without one, it is the pilot that `scenarios` came from. With
# `solves_hr`, the call has no use for the pilot's ratio.
marker_read_pilot <- function(pilot, scenarios = NULL, solves_hr = FALSE) {
  kept <- if (is.null(pilot)) inherited_pilot("marker", scenarios) else keep_marker_pilot(pilot)
  if (is.null(kept)) {
    return(NULL)
  }
  names <- names(kept$variants[[1]]$assumed)
  estimates <- sapply(setdiff(names, c("horizon", "continuous", "ratio")), function(name) {
    unlist(lapply(kept$variants, function(one) c(one$assumed[[name]], one$fixed[[name]])))
  }, simplify = FALSE)
  fill <- if (!is.null(pilot)) sapply(names, pilot_filler, kept, solves_hr, simplify = FALSE)
  resampling_pilot(kept, scenarios, fill, estimates, amend = with_pilot_assumptions)
}

# A score that has a cutoff is kept as a score and as its two groups.
keep_marker_pilot <- function(pilot) {
  pilot_estimates(pilot, "marker")
  check_pilot_months(pilot)
  patients <- c(analysed_patients(pilot), list(horizon = pilot$horizon))
  variants <- function() {
    variants <- list(marker_variant(patients))
    if (variants[[1]]$assumed$continuous && !is.null(patients$high)) {
      variants[[2]] <- marker_variant(replace(patients, "marker", patients["high"]))
    }
    names(variants) <- vapply(variants, function(one) as.character(one$assumed$continuous), "")
    variants[!duplicated(names(variants))]
  }
  keep_cohort(
    "marker", pilot, pilot$data$time, patients, "continuous", variants,
    pilot_risks = as.double(length(pilot[["risk"]]))
  )
}

# See `pilot-store.R`. It also has all that is `assumed`, and the marker's `simple` correlation with
# the covariates' score.
marker_variant <- function(patients) {
  fit <- from_rust(rs_marker_pilot(patients, patients["horizon"]))
  assumed <- marker_assumptions(fit, patients, patients$horizon)
  effect <- intersect(c("hr", "hr_interaction"), names(assumed))
  own <- assumed[c(effect, "recur_rate", "attr_rate")]
  # Resampling has no use for an assumption that the pilot cannot estimate.
  unknown <- names(Filter(is.na, assumed))
  fixed <- replace(neutral_marker, names(assumed), assumed)
  fixed$correlation <- c(fixed$correlation, stats::na.omit(fit$estimates$correlation))
  unused <- c(names(own), unknown, if (is.null(assumed$prevalence)) "prevalence")
  list(
    patients = patients, own = own, effect = effect, hr = assumed$hr, assumed = assumed,
    fixed = fixed[setdiff(c("horizon", "continuous", names(fixed)), unused)],
    simple = fit$estimates$correlation
  )
}

# An assurance has few arguments, and takes every other assumption from its pilot.
with_pilot_assumptions <- function(rows) {
  if (!is.null(rows[["recur_rate"]])) {
    return(rows)
  }
  kept <- kept_pilot(as.character(rows[["pilot_id"]][1] %||% NA))
  refuse_lacking_pilot(rows, is.null(kept))
  own <- kept$variants[[1]]$assumed
  assumed <- replace(neutral_marker, names(own), own)
  rows$hr[is.na(rows$hr)] <- own$hr
  with_outputs(rows, c(assumed[setdiff(names(assumed), names(rows))], list(resample = TRUE)))
}

# What the `kept` pilot supplies for one argument. A function of the rows is called only if the user
# does not give that argument, so an estimate that is overridden need not exist.
pilot_filler <- function(name, kept, solves_hr) {
  first <- kept$variants[[1]]$assumed
  # Each row's value, from the variant that it asks for.
  estimate <- function(rows, read = function(variant) variant$assumed[[name]]) {
    values <- vapply(kept$variants, read, 0)
    values <- unname(values[match(rows[["continuous"]] %||% NA, names(values), nomatch = 1)])
    if (!all(is.finite(values))) {
      refuse(
        paste0("`pilot` has no estimate of ", ticked(name), "."),
        "Give it yourself, or analyse the pilot with a shorter `horizon` or a simpler model.",
        "pilot"
      )
    }
    check_parameter(values, name, find_marker_parameters()[[name]])
  }
  # An option is left at its neutral value in the rows that go without its partner.
  unless <- function(is_alone, neutral, ...) ifelse(is_alone, neutral, estimate(...))
  switch(name,
    continuous = first$continuous,
    horizon = if (is.finite(first$horizon)) first$horizon else estimate,
    recur_rate = , death_rate = function(rows) {
      refuse_rows(
        rows, is.finite(first[[name]]) & rows$horizon != first$horizon,
        paste0(
          "The pilot's ", ticked(name), " is that by ", format_count(first$horizon, "month"), "."
        ),
        paste0("Analyse the pilot with the new `horizon`, or give ", ticked(name), " too."),
        "horizon"
      )
      estimate(rows)
    },
    hr = function(rows) {
      if (!solves_hr) check_pilot_scale(rows, kept)
      estimate(rows)
    },
    # An adjusted test loses what all the covariates explain of the marker, and an unadjusted one is
    # biased by their score alone.
    correlation = function(rows) {
      adjusts <- if (is.null(rows[["test"]])) TRUE else any_criterion(rows, is_adjusted)
      multiple <- unless(is.na(rows$hr_covariate), 0, rows)
      simple <- unless(is.na(rows$hr_covariate), 0, rows, function(variant) variant$simple)
      replace(simple, adjusts, multiple[adjusts])
    },
    hr_death = function(rows) unless(rows$death_rate %in% 0, 1, rows),
    hr_interaction = , ratio = function(rows) unless(is.na(rows$hr_treatment), 1, rows),
    estimate
  )
}

# A ratio per standard deviation is not that of two groups.
check_pilot_scale <- function(rows, kept) {
  refuse_rows(
    rows, !is.null(rows[["continuous"]]) & !rows[["continuous"]] %in% names(kept$variants),
    function(row) {
      if (row$continuous) {
        "`continuous` is TRUE, but the pilot's marker has two groups."
      } else {
        "`continuous` is FALSE, but the pilot's marker is a score with no cutoff."
      }
    },
    function(row) {
      how <- if (row$continuous) "its score" else "a `cutoff`"
      paste0("Analyse the pilot with ", how, ", or give `hr` yourself.")
    }, "continuous"
  )
}

# See `resampling_obstacles()`.
marker_obstacles <- function(rows) {
  resampling_obstacles(rows, find_marker_parameters(), function(rows, variant) {
    if (is.null(rows[["test"]])) {
      return(NULL)
    }
    patients <- variant$patients
    list(
      new_obstacle(
        any_criterion(rows, compares_groups) & is.null(variant$assumed$prevalence),
        "the pilot's score has no cutoff", "Analyse the pilot with a `cutoff`.", "test"
      ),
      new_obstacle(
        any_criterion(rows, needs_risks) & is.null(patients[["risk"]]),
        "the pilot has no predicted risks",
        "Analyse the pilot with `risk`.", "test"
      ),
      new_obstacle(
        any_criterion(rows, is_fitted_gain) & !is.null(patients[["risk_clinical"]]),
        "the pilot's gain is that of two locked models"
      )
    )
  })
}

# With the shared ones. Verification asks for them many times.
find_marker_parameters <- function() {
  remember("marker parameters", function() {
    own <- marker_parameters()
    replace(shared_parameters(), names(own), own)
  })
}
