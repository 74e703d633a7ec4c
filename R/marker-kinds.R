# The tests and measures of a marker study, and what each needs.

marker_test_names <- c(
  cox = "Cox model (Wald)", lrt = "Cox model (likelihood ratio)",
  interaction = "interaction (Wald)", interaction_lrt = "interaction (likelihood ratio)",
  fine_gray = "Fine-Gray model", logrank = "log-rank", gray = "Gray's test",
  cif = "difference in cumulative incidence"
)

marker_measure_names <- c(
  sensitivity = "sensitivity", specificity = "specificity", ppv = "positive predictive value",
  npv = "negative predictive value", auc = "area under the ROC curve",
  c_index = "concordance (Harrell's C)", uno_c = "concordance (Uno's C)",
  c_gain = "gain in concordance", auc_gain = "gain in the area under the ROC curve",
  slope = "calibration slope", oe = "ratio of observed to expected risk",
  net_benefit = "net benefit", log_hr = "log hazard ratio", risk_diff = "difference in risk"
)

usual_marker_measures <- sub("net_benefit", "net_benefit(0.1)", names(marker_measure_names))

unadjusted_tests <- c("logrank", "gray", "cif")

# The tests of the cumulative incidence, which an effect on death also moves.
incidence_tests <- c("fine_gray", "gray", "cif")

group_measures <- c("sensitivity", "specificity", "ppv", "npv", "risk_diff")
gain_measures <- c("c_gain", "auc_gain")
# The measures of a model's predicted risks.
risk_measures <- c("slope", "oe", "net_benefit")
# Those that lie between 0 and 1, and those that are differences of such figures.
share_measures <- c("sensitivity", "specificity", "ppv", "npv", "auc", "c_index", "uno_c")
difference_measures <- c(gain_measures, "risk_diff", "net_benefit")

# Those that have a variance for a case-cohort sample.
sampled_tests <- c("cox", "interaction", "cif", group_measures, "auc", "log_hr")

# A test's name without its threshold.
test_kind <- function(tests) {
  sub("^net_benefit[(][^ ]*[)]$", "net_benefit", tests, useBytes = TRUE)
}

# Whether each row's `test` is a text of `marker_criteria()`. The predicates below are then false.
has_criteria <- function(rows) {
  grepl(" ", rows[["test"]] %||% character(nrow(rows)), fixed = TRUE)
}

is_measure <- function(rows) {
  test_kind(rows$test) %in% names(marker_measure_names)
}

is_test <- function(rows) {
  rows$test %in% names(marker_test_names)
}

has_goal <- function(rows) {
  is_measure(rows) & is_given(rows, "goal")
}

# Whether the row has a null hypothesis, which the width of an interval has not.
has_hypothesis <- function(rows) {
  is_test(rows) | has_goal(rows)
}

is_interaction <- function(rows) {
  rows$test %in% c("interaction", "interaction_lrt")
}

# Whether the test or measure needs a high and a low group.
compares_groups <- function(rows) {
  rows$test %in% c(unadjusted_tests, group_measures)
}

# Whether the test or measure comes from a model that holds the covariates.
is_adjusted <- function(rows) {
  (is_test(rows) & !rows$test %in% unadjusted_tests) | rows$test %in% c("log_hr", gain_measures)
}

# Whether a gain is that of the pilot's two locked models, and not of the study's own fits.
has_locked_models <- function(rows) {
  resamples(rows) & numeric_column(rows, "pilot_risks") %in% 2
}

needs_risks <- function(rows) {
  test_kind(rows$test) %in% risk_measures
}

is_fitted_gain <- function(rows) {
  rows$test %in% gain_measures & !has_locked_models(rows)
}

# The ratio that a search for an effect turns.
marker_effect <- function(rows) {
  ifelse(is_interaction(rows), "hr_interaction", "hr")
}

# The name of a row's measure, to follow "the".
measure_name <- function(test) {
  kind <- test_kind(test)
  threshold <- if (kind == "net_benefit") as.double(gsub("^.*[(]|[)]$", "", test))
  paste0(
    marker_measure_names[[kind]], sprintf(" at a risk threshold of %s", format_percent(threshold))
  )
}

criterion_name <- function(test) {
  if (test %in% names(marker_test_names)) marker_test_names[[test]] else measure_name(test)
}

rival_labels <- c(
  cox = "the Cox test", lrt = "the likelihood ratio test", logrank = "the log-rank test",
  interaction = "the Wald test of interaction",
  interaction_lrt = "the likelihood ratio test of interaction", fine_gray = "the Fine-Gray test",
  gray = "Gray's test", cif = "the test of the cumulative incidences"
)
