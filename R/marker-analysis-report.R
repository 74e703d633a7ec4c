# The report of a marker's analysis. It has tables and curves, and no patient's row.

marker_analysis_blocks <- function(analysis) {
  if (is.null(analysis[["ratios"]])) {
    refuse("This analysis is from a version that had no report.", "Analyse the data again.", "x")
  }
  level <- paste0("Brackets hold ", format_percent(analysis$conf_level), " confidence intervals.")
  # A plot that these data do not allow is left out.
  figure <- function(draw, height = 2.6, caption = NULL) {
    plot <- tryCatch(draw(analysis), trialpower_error = function(error) NULL)
    if (!is.null(plot)) figure_block(plot, caption %||% plot$labels$alt, height)
  }
  curves <- function(analysis) {
    plot <- plot_marker_data(analysis$data, analysis)
    plot + ggplot2::labs(subtitle = wrap_labels(plot$labels$subtitle %||% "", 65))
  }
  ratios <- analysis$ratios
  c(
    section_blocks("The patients", text_blocks(gsub("`", "", caption_of(analysis$reading)))),
    section_blocks("Hazard ratios", table_block(
      ratio_columns(ratios, !is.null(analysis$hr_name)),
      caption_of(
        paste0(
          "Hazard ratios of the Cox model", cited("cox1972", if (is_sampled(analysis)) "lin1993"),
          "."
        ),
        level, "Each p-value is two-sided.",
        if (!is.null(analysis$hr_name)) "An unadjusted ratio is that of the variable alone.",
        if (!all(is.na(ratios$p_ph))) "p (PH) tests the assumption of proportional hazards."
      )
    )),
    section_blocks("Risk groups", c(
      if (!is.null(analysis[["groups"]])) {
        table_block(group_columns(analysis$groups), caption_of(
          if (is.finite(analysis$horizon)) {
            paste0(
              "The risk of each group ", within_horizon(analysis), cited("aalen1978"), ". ", level
            )
          } else {
            "The size of each group."
          },
          if (is_sampled(analysis)) "The counts are of the patients who were assayed."
        ))
      },
      figure(curves, 3.2, "The outcome of each group over time, with the numbers at risk.")
    )),
    section_blocks("Tests", marker_test_block(analysis)),
    section_blocks("Performance", c(
      marker_measure_block(analysis, level), figure(plot_calibration), figure(plot_decision),
      if ("auc" %in% analysis$estimates$term) figure(plot_roc)
    ))
  )
}

is_sampled <- function(analysis) {
  any(analysis$data[["subcohort"]] == 0)
}

marker_test_block <- function(analysis) {
  tests <- analysis$tests
  columns <- list(
    Test = capitalise(marker_tests[tests$test]), z = figure_cells(tests$statistic),
    p = p_value_cells(tests$p_value),
    `Not computed, because` = replace(tests$note, is.na(tests$note), no_value)
  )
  table_block(
    filled_columns(columns), paste0("The ", sided(analysis$sides), " tests of the marker.")
  )
}

marker_measure_block <- function(analysis, level) {
  estimates <- analysis$estimates
  estimates <- estimates[!startsWith(estimates$term, "log_") & !is.na(estimates$estimate), ]
  halves <- c(
    c_model = "concordance of the full model", c_clinical = "concordance of the clinical model"
  )
  names <- vapply(estimates$term, function(term) {
    if (term %in% names(halves)) halves[[term]] else measure_name(term)
  }, "")
  sources <- unique(stats::na.omit(measure_sources[test_kind(estimates$term)]))
  if (nrow(estimates) > 0) {
    cells <- interval_cells(
      estimates$estimate, estimates$conf_low, estimates$conf_high, format_fixed
    )
    table_block(list(Measure = capitalise(names), Estimate = cells), caption_of(
      paste0("Measures of the marker and the model", cited(sources), "."), level,
      if ("c_gain" %in% estimates$term && length(analysis[["risk"]]) < 2) {
        "The gains are those of models that were fitted to these patients, and so are optimistic."
      },
      sprintf("Note that %s.", stats::na.omit(analysis$notes["c_gain"]))
    ))
  }
}
