# A marker that is stated as a hazard ratio, described for the shared layer.

study_marker <- function() {
  view <- function(...) {
    power_view(text = marker_finding_text, ..., plots = list(assays = plot_assays))
  }
  warning <- function(compute) {
    warning_of_small_pilot(compute, "Assume a smaller `hr`, or use assurance_marker().")
  }
  new_study(
    "marker", "a biomarker validation", marker_parameters(),
    verbs = list(
      power = power_verb(
        marker_size_variable, view = view(), check = warn_of_confounding,
        wrong_way = marker_wrong_way, compute = warning(marker_powers)
      ),
      samplesize = size_verb(
        marker_size_variable,
        function(rows) if (is_given(rows, "n_cohort")[1]) "subcohort" else "n",
        view = view(plot = plot_marker_sizes), check = check_marker_size,
        wrong_way = marker_wrong_way, compute = warning(marker_sizes),
        parameters = list(n = shared_parameter(
          "n", label = "Size of the cohort", meaning = "patients in the cohort", column = "n_cohort"
        ))
      ),
      detectable = effect_verb(
        marker_effect_variable, function(rows) marker_effect(rows)[1],
        view = view(), check = check_marker_effect, compute = warning(marker_effects),
        parameters = list(hr = replace(marker_parameters()$hr, "default", 1))
      ),
      # An assurance averages over effects on both sides, so it is not bounded by alpha.
      assurance = power_verb(
        marker_size_variable, heading = "Assurance of %s", chance_word = "assurance", view = view(),
        check = warn_of_confounding, wrong_way = marker_wrong_way, wrong_way_remedy = NULL,
        compute = marker_assurances, also_needed = c(names(neutral_marker), "resample")
      )
    ),
    form = marker_form,
    words = marker_words(),
    complete = complete_marker,
    job = marker_job(),
    verification = marker_verification(),
    plot_data = plot_marker_data,
    analysis_plots = list(
      calibration = plot_calibration, decision = plot_decision, roc = plot_roc
    ),
    report_analysis = marker_analysis_blocks
  )
}
