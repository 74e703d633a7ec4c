# What the descriptions of the dose-finding designs share.

dose_parameters <- function() {
  list(
    toxicity = per_dose_parameter(
      "True DLT rates", "true chance of a DLT at each dose", zero = TRUE, one = TRUE
    ),
    target = probability_parameter("Target DLT rate", "DLT rate sought at the MTD"),
    start_dose = count_parameter(
      "Starting dose", "dose of the first cohort", upper = max_doses, default = 1
    )
  )
}

# A chance for each dose.
per_dose_parameter <- function(...) {
  probability_parameter(..., is_vector = TRUE, rule = function(x, name) {
    if (length(x) > max_doses || length(dim(x)) > 1) {
      refuse(
        paste(ticked(name), "must be a vector, for at most", max_doses, "doses."),
        "Give several scenarios as a list() of vectors.", name
      )
    }
    as.vector(x)
  })
}

# `evaluate(rows)` returns `dose_rows()`. `design` is the short name that a comparison gives it.
evaluate_verb <- function(evaluate, design, exhibits = function(result) NULL, ...) {
  view <- new_view(
    dose_finding_lines, dose_finding_text, dose_table,
    function(result, target) plot_dose_results(list(result)),
    exhibits = exhibits, compare = plot_dose_results
  )
  view$design <- design
  new_verb(
    "Operating characteristics of %s", function(study, verb, rows) evaluate(rows), view,
    ..., part = "dose", chance = "accuracy",
    needed = function(result) {
      c("dose", "dose_toxicity", "right", "selected", "patients", "toxicities", names(dose_totals))
    }
  )
}
