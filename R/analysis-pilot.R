# An analysis as the `pilot` of a new study.

# The estimates of an analysis of the study type `name`, as a list by term.
pilot_estimates <- function(pilot, name) {
  kind <- paste0("trialpower_", name)
  if (!inherits(pilot, "trialpower_analysis") || !inherits(pilot$data, kind)) {
    maker <- paste0("analyze_", name)
    remedy <- if (is.data.frame(pilot)) {
      paste0("Analyse the data first: `pilot = ", maker, "(data)`.")
    }
    refuse_value("pilot", paste0("the result of `", maker, "()`"), pilot, remedy)
  }
  as.list(stats::setNames(pilot$estimates$estimate, pilot$estimates$term))
}

check_pilot_months <- function(pilot) {
  if (anyNA(pilot[["time_unit"]])) {
    refuse(
      "The times of `pilot` may not be months.", "Analyse it again with `time_unit`.", "pilot"
    )
  }
}

# A pilot's risks are those by its own horizon.
check_pilot_horizon <- function(rows, pilot) {
  refuse_rows(
    rows, rows$horizon != pilot$horizon,
    paste0("The pilot's `recur_rate` is that by ", format_count(pilot$horizon, "month"), "."),
    "Analyse the pilot with the new `horizon`, or give `recur_rate` too.", "horizon"
  )
}
