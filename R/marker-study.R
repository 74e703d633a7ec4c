# A marker that is stated as a hazard ratio, described for the shared layer.

study_marker <- function() {
  view <- function(...) {
    power_view(text = marker_finding_text, ..., plots = list(assays = plot_assays))
  }
  new_study(
    "marker", "a biomarker validation", marker_parameters(),
    verbs = list(
      power = power_verb(
        marker_size_variable, view = view(), check = warn_of_confounding,
        wrong_way = marker_wrong_way, compute = marker_powers
      ),
      samplesize = size_verb(
        marker_size_variable,
        function(rows) if (is_given(rows, "n_cohort")[1]) "subcohort" else "n",
        view = view(plot = plot_marker_sizes), check = check_marker_size,
        wrong_way = marker_wrong_way, compute = marker_sizes,
        parameters = list(n = shared_parameter(
          "n", label = "Size of the cohort", meaning = "patients in the cohort", column = "n_cohort"
        ))
      ),
      detectable = effect_verb(
        marker_effect_variable, function(rows) marker_effect(rows)[1],
        view = view(),
        check = check_marker_effect,
        parameters = list(hr = replace(marker_parameters()$hr, "default", 1))
      )
    ),
    form = marker_form,
    words = marker_words(),
    complete = complete_marker,
    job = new_job(rs_marker_job, marker_measures, cost = marker_cost, remedy = marker_remedy),
    null = marker_null,
    verification = new_verification(
      route = function(rows) ifelse(is_measure(rows), "none", "simulation"),
      reason = function(row) {
        if (is_measure(row)) "An interval tests no hypothesis, so its coverage is what is checked."
      },
      alternatives = marker_alternatives
    ),
    plot_data = plot_marker_data
  )
}

# The tests of the same hypothesis that this design allows.
marker_alternatives <- function(row) {
  rivals <- if (is_interaction(row)) {
    c("interaction", "interaction_lrt")
  } else if (row$test %in% incidence_tests && row$death_rate > 0) {
    c("gray", "fine_gray")
  } else {
    c("cox", "lrt")
  }
  if (row$subcohort < 1) {
    rivals <- intersect(rivals, sampled_tests)
  }
  other_choices(row, "test", rivals)
}

marker_cost <- function(rows) {
  is_plain <- !rows$continuous & is.na(rows$hr_covariate) & is.na(rows$hr_treatment) &
    rows$subcohort == 1 & rows$test %in% c("cox", "lrt", "logrank")
  terms <- 1 + (!is.na(rows$hr_covariate)) + 2 * (!is.na(rows$hr_treatment))
  fits <- ifelse(endsWith(rows$test, "lrt"), 1.5, 1)
  fitted <- (0.04 + 0.12 * rows$recur_rate) * terms * fits
  1 + rows$n * ifelse(is_plain, 0.05 * rows$recur_rate, fitted)
}

# The marker plays no part. For an interaction, it only does not change the treatment's effect.
marker_null <- function(rows) {
  main <- !is_interaction(rows)
  rows$hr_interaction <- 1
  rows[main, c("hr", "hr_death")] <- 1
  rows$correlation[rows$test %in% unadjusted_tests] <- 0
  rows
}

marker_measures <- function(means) {
  columns <- mean_columns(means)
  stats::setNames(columns, sub("mean_coverage", "coverage", names(columns)))
}
