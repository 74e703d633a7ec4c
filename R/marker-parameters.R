# The parameters of a marker study.

marker_parameters <- function() {
  ratio <- function(label, meaning, ...) {
    hazard_ratio_parameter(label, meaning, lower = 1e-6, upper = 1e6, main = TRUE, ...)
  }
  measures <- vapply(usual_marker_measures, measure_name, "")
  tests <- c(marker_test_names, measures)
  has <- function(name) function(rows) is_given(rows, name)
  has_deaths <- function(rows) rows$death_rate > 0
  list(
    n = shared_parameter("n", meaning = "patients in the whole cohort"),
    sides = shared_parameter("sides", applies = function(rows) any_criterion(rows, has_hypothesis)),
    recur_rate = probability_parameter(
      "Recurrence rate", "chance that a recurrence comes first, by the horizon", lower = 1e-9,
      main = TRUE
    ),
    hr = ratio("Hazard ratio of the marker", "hazard ratio of high to low, or per SD of a score"),
    prevalence = probability_parameter(
      "Prevalence", "share of the patients who are high", lower = 1e-9, upper = 1 - 1e-9,
      optional = TRUE, main = TRUE
    ),
    horizon = months_parameter("Follow-up", "months of follow-up", 0.01),
    test = new_parameter(
      "text", "Test", "test", default = "cox", rule = check_marker_tests, choices = names(tests),
      choice_labels = tests, describe = describe_criteria
    ),
    width = number_parameter(
      "Widest interval", "width that the interval may not exceed", 0, closed = c(FALSE, FALSE)
    ),
    goal = number_parameter("Goal", "value that the lower limit must exceed", is_new = TRUE),
    continuous = flag_parameter(
      "Continuous score", "whether the marker is a normal score", default = FALSE,
      applies = function(rows) rows$continuous
    ),
    hr_covariate = ratio(
      "Hazard ratio of the clinical score", "hazard ratio per SD of the clinical score"
    ),
    correlation = number_parameter(
      "Correlation with the clinical score", "correlation of the marker with that score", -1, 1,
      closed = c(FALSE, FALSE), default = 0, main = TRUE, applies = has("hr_covariate"),
      range = function(value, row) as.list(tanh(atanh(value) + c(-0.2, 0.2)))
    ),
    death_rate = probability_parameter(
      "Competing death rate", "chance that death comes first, by the horizon", zero = TRUE,
      default = 0, main = TRUE, applies = has_deaths
    ),
    hr_death = ratio(
      "Hazard ratio for death", "the marker's hazard ratio for death", default = 1,
      applies = has_deaths
    ),
    hr_treatment = ratio(
      "Hazard ratio of treatment", "hazard ratio of treatment, if low or at the mean score"
    ),
    hr_interaction = ratio(
      "Interaction ratio", "factor on that ratio if high, or per SD", default = 1,
      applies = has("hr_treatment")
    ),
    ratio = shared_parameter("ratio", applies = has("hr_treatment")),
    subcohort = probability_parameter(
      "Subcohort", "share of the cohort that is assayed, beside all cases", one = TRUE, default = 1,
      applies = function(rows) rows$subcohort < 1
    ),
    assay_failure = probability_parameter(
      "Assay failure", "chance that a requested assay gives no result", zero = TRUE, default = 0,
      main = TRUE, range = dropout_range, applies = function(rows) rows$assay_failure > 0,
      is_new = TRUE
    ),
    resample = resample_parameter()
  )
}
