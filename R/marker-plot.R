# Plots of a marker study: its power against its cost, and its data.

plot_marker_sizes <- function(result, target) {
  if (result$solved == "subcohort" && nrow(result$rows) <= 6 && !any(lacks_pilot(result$rows))) {
    plot_assays(result)
  } else {
    default_plot(result, target)
  }
}

# Each row, marked on the curve that its cohort gives as the subcohort grows.
plot_assays <- function(result) {
  rows <- result$rows
  refuse_rows(
    rows, any_criterion(rows, function(own) !own$test %in% sampled_tests) | rows$n < 4,
    "This plot needs a cohort to sample, and a test that allows a subcohort.",
    "Use \"cox\", \"interaction\", \"cif\" or a measure.", "type"
  )
  rows$.colour <- plain_row_labels(
    result, setdiff(varying_inputs(result), c("subcohort", "target_power"))
  )
  rows <- droplevels(rows[as.integer(rows$.colour) <= 6, , drop = FALSE])
  curves <- do.call(rbind, lapply(split(rows, rows$.colour), function(marked) {
    least <- max(min(marked$subcohort / 3, marked$recur_rate[1] / 2), 2 / marked$n[1])
    curve <- marked[rep(1, 12), , drop = FALSE]
    curve$subcohort <- c(least^seq(1, 0.1, length.out = 11), 1)
    curve$nsim <- sketch_nsim(result$study$job, curve[1, ])
    with_outputs(curve, simulate_power(result$study$job, curve))
  }))
  curves <- with_band(curves, "power")
  marks <- with_band(rows, "power")
  ggplot2::ggplot(curves, ggplot2::aes(.data$mean_assays, .data$.y, colour = .data$.colour)) +
    band_layers(curves) +
    ggplot2::geom_point(data = marks, size = 2.5) +
    ggplot2::geom_text(
      ggplot2::aes(label = round(.data$mean_assays)), marks, hjust = -0.25, vjust = 1.6,
      check_overlap = TRUE, size = 3.2, show.legend = FALSE
    ) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(c(0.05, 0.1))) +
    power_axis(result, target_of(result$verb, rows)) +
    ggplot2::labs(
      title = "Power against the number of assays", x = "Patients assayed", colour = NULL,
      caption = fixed_caption(result, "subcohort")
    ) +
    plot_style(nlevels(rows$.colour), legend_columns(levels(rows$.colour)))
}

# Kaplan-Meier curves, or the cumulative incidence where there are deaths or a subcohort.
plot_marker_data <- function(data, analysis) {
  check_plot_columns(data, c("time", "event", "marker"))
  is_binary <- all(data$marker %in% c(0, 1, NA))
  # All cases are assayed, so only the subcohort shows the marker's distribution.
  typical <- data$marker[(data[["subcohort"]] %||% 1) == 1]
  cutoffs <- if (is_binary) 0.5 else marker_cutoffs(analysis)
  cutoffs <- cutoffs %||% stats::median(typical, na.rm = TRUE)
  labels <- if (is_binary) c("Low", "High") else paste(c("At most", "Above"), signif(cutoffs, 3))
  labels <- analysis[["group_labels"]] %||% analysis[["labels"]] %||% labels
  group <- findInterval(data$marker, cutoffs, left.open = TRUE)
  group <- factor(group, seq_along(labels) - 1, labels)
  if (!is.null(data[["death"]]) || !is.null(data[["subcohort"]])) {
    return(plot_incidence(data, group, analysis))
  }
  if (!is_binary || is.null(analysis)) {
    # The ratio in the subtitle must be that of the curves, and not one per unit of a score.
    analysis$estimates <- group_estimates(data, group, analysis[["horizon"]] %||% Inf, analysis)
    analysis$hr_name <- per_group("Unadjusted hazard ratio", group)
  }
  plot_survival(
    data$time, data$event, group, "Kaplan-Meier curves by marker group", analysis,
    y_title = "Recurrence-free survival"
  )
}

per_group <- function(name, group) {
  paste0(name, if (nlevels(group) > 2) " per group")
}

# The unadjusted estimates for the levels of `group`, with follow-up to `horizon`.
group_estimates <- function(data, group, horizon, analysis) {
  patients <- as.list(data)[intersect(c("time", "event", "death", "subcohort"), names(data))]
  patients$marker <- as.integer(group) - 1
  settings <- list(horizon = horizon, conf_level = analysis[["conf_level"]] %||% 0.95)
  list2DF(from_rust(rs_marker_analyze(patients, settings))$estimates)
}

# Each group's risk by a `time`.
group_risks <- function(time, data, group, analysis) {
  cutoffs <- seq_len(nlevels(group) - 1)
  risks <- risk_groups(data, as.integer(group), cutoffs, time, analysis[["conf_level"]] %||% 0.95)
  data.frame(
    time, .colour = factor(levels(group), levels(group)), .y = risks$risk, .low = risks$conf_low,
    .high = risks$conf_high, note = risks$note
  )
}

plot_incidence <- function(data, group, analysis) {
  horizon <- min(analysis[["horizon"]], max(data$time))
  risks <- do.call(rbind, lapply(horizon * seq_len(48) / 48, group_risks, data, group, analysis))
  if (all(is.na(risks$.y))) {
    refuse(paste0("There are no risks to plot: ", risks$note[1], "."), argument = "x")
  }
  cut_short <- risks$note[is.na(risks$.y) & risks$time == horizon]
  origin <- replace(risks[seq_len(nlevels(group)), ], c("time", ".y", ".low", ".high"), 0)
  risks <- rbind(origin, risks[!is.na(risks$.y), ])
  legend <- group_legend(data$event == 1 & data$time <= horizon, group)
  levels(risks$.colour) <- legend
  heights <- pretty(c(0, max(risks$.y, risks$.high, 0.05, na.rm = TRUE)))
  conf_level <- analysis[["conf_level"]] %||% 0.95
  ggplot2::ggplot(risks, ggplot2::aes(.data$time, .data$.y, colour = .data$.colour)) +
    band_layers(risks) +
    at_risk_layers(data$time, group, legend, heights, horizon) +
    ggplot2::labs(
      title = "Cumulative incidence by marker group", x = time_title(analysis),
      subtitle = incidence_ratio_text(data, group, horizon, analysis, conf_level),
      y = "Risk of recurrence", colour = NULL,
      caption = paste0(
        "Aalen-Johansen estimates with ", format_percent(conf_level), " intervals",
        if (!is.null(data[["subcohort"]])) {
          ", weighted for the case-cohort sample.\nThe counts are of the patients who were assayed"
        },
        ".", if (length(cut_short) > 0) paste0("\nA curve stops early: ", cut_short[1], ".")
      )
    ) +
    plot_style(nlevels(group), legend_columns(legend))
}

# The subdistribution's ratio is the one that these curves show, but a subcohort does not give it.
incidence_ratio_text <- function(data, group, horizon, analysis, conf_level) {
  estimates <- group_estimates(data, group, horizon, analysis)
  of <- function(term, name) {
    ratio_subtitle(per_group(name, group), estimates[estimates$term == term, ], conf_level)
  }
  cox <- if (is.null(data[["death"]])) "Hazard ratio" else "Cause-specific hazard ratio"
  of("log_shr", "Subdistribution hazard ratio") %||% of("log_hr", cox)
}
